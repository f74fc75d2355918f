//! What the commands write.

use std::io::{Result, Write};

use ln_runtime::AtomKind;
use ln_runtime::prelude::Atom;
use pi_example::{
    Action, Configuration, Cutoff, Edge, Limits, Run, StateSpace, Transitions, Verdict,
};
use serde_json::{Value, json};

use crate::args::explain;

pub(crate) fn steps(
    out: &mut impl Write,
    start: &Configuration,
    transitions: Transitions,
) -> Result<Vec<Cutoff>> {
    writeln!(out, "{start}")?;
    let (mut cutoffs, mut is_stuck) = (Vec::new(), true);
    for found in transitions {
        match found {
            Ok(step) => {
                writeln!(out, "  --{}--> {}   by {}", step.action, step.target, step.derivation)?;
                is_stuck = false;
            }
            Err(cutoff) => cutoffs.push(cutoff),
        }
    }
    if is_stuck {
        stuck(out, cutoffs.is_empty())?;
    }
    Ok(cutoffs)
}

pub(crate) fn run(
    out: &mut impl Write,
    start: &Configuration,
    mut run: Run,
    length: usize,
) -> Result<Vec<Cutoff>> {
    writeln!(out, "{start}")?;
    for _ in 0..length {
        let Some(step) = run.next() else {
            stuck(out, run.cutoffs().next().is_none())?;
            break;
        };
        writeln!(out, "  --{}--> {}", step.action, step.target)?;
    }
    Ok(run.cutoffs().collect())
}

fn stuck(out: &mut impl Write, is_certain: bool) -> Result<()> {
    writeln!(out, "  no transitions{}", if is_certain { "" } else { " within the limits" })
}

pub(crate) fn text(out: &mut impl Write, space: &StateSpace) -> Result<()> {
    let mut edges = space.edges().iter().peekable();
    for (number, state) in space.states().enumerate() {
        writeln!(out, "s{number} = {state}")?;
        while let Some(Edge { to, action, .. }) = edges.next_if(|edge| edge.from == number) {
            writeln!(out, "  --{action}--> s{to}")?;
        }
        if let Some(cutoff) = space.cutoff_at(number) {
            writeln!(out, "  not fully expanded: {cutoff}")?;
        }
    }
    let count = |n: usize, what| format!("{n} {what}{}", if n == 1 { "" } else { "s" });
    let (states, edges) = (space.states().len(), space.edges().len());
    let verdict = if space.is_complete() { "complete" } else { "cut off" };
    writeln!(out, "{}, {}, {verdict}", count(states, "state"), count(edges, "transition"))
}

/// One line for each state and transition, written as it comes.
pub(crate) fn json(out: &mut impl Write, space: &StateSpace) -> Result<()> {
    let separator = |position| if position == 0 { "\n  " } else { ",\n  " };
    write!(out, "{{\"complete\": {},\n \"states\": [", space.is_complete())?;
    for (number, state) in space.states().enumerate() {
        write!(out, "{}{}", separator(number), Value::from(state.to_string()))?;
    }
    let unexpanded = (0..space.states().len()).filter(|&state| space.cutoff_at(state).is_some());
    write!(out, "],\n \"unexpanded\": {},\n \"transitions\": [", Value::from_iter(unexpanded))?;
    for (position, &Edge { from, to, action, .. }) in space.edges().iter().enumerate() {
        let kind = match action {
            Action::Tau => "tau",
            Action::Input(..) => "input",
            Action::Output(..) => "output",
            Action::BoundOutput(..) => "bound-output",
        };
        let [channel, object] =
            [action.channel(), action.object()].map(|name| Value::from(name.map(spelling)));
        write!(out, "{}", separator(position))?;
        write!(out, r#"{{"from": {from}, "to": {to}, "kind": "{kind}", "#)?;
        write!(out, r#""channel": {channel}, "object": {object}}}"#)?;
    }
    writeln!(out, "]}}")
}

pub(crate) fn verdict(
    out: &mut impl Write,
    verdict: &Verdict,
    [first, second]: [String; 2],
    weak: bool,
    limits: Limits,
) -> Result<()> {
    let kind = if weak { "weakly" } else { "strongly" };
    match verdict {
        Verdict::Equivalent => writeln!(out, "equivalent: {kind} bisimilar"),
        Verdict::Different(formula) => {
            let unseen = if weak { "with τ steps unseen, " } else { "" };
            writeln!(out, "different: not {kind} bisimilar")?;
            writeln!(out, "{unseen}this holds of {first} and not of {second}:")?;
            writeln!(out, "  {}", formula.to_string().replace('\n', "\n  "))
        }
        Verdict::Unknown(cutoff) => writeln!(out, "unknown: {}", explain(*cutoff, limits)),
    }
}

pub(crate) fn verdict_json(
    out: &mut impl Write,
    verdict: &Verdict,
    weak: bool,
    limits: Limits,
) -> Result<()> {
    let (verdict, formula, limit) = match verdict {
        Verdict::Equivalent => ("equivalent", None, None),
        Verdict::Different(formula) => ("different", Some(formula.to_string()), None),
        Verdict::Unknown(cutoff) => ("unknown", None, Some(explain(*cutoff, limits))),
    };
    writeln!(
        out,
        "{}",
        json!({"verdict": verdict, "weak": weak, "formula": formula, "limit": limit})
    )
}

fn spelling(name: Atom) -> String {
    match name.kind() {
        AtomKind::Numbered(k) => format!("@{k}"),
        _ => name.to_string(),
    }
}
