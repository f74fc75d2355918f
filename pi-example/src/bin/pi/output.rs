//! What the commands write.

use std::io::{Result, Write};

use ln_runtime::AtomKind;
use ln_runtime::prelude::Atom;
use pi_example::{Action, Configuration, Cutoff, Edge, Run, StateSpace, Transitions};
use serde_json::Value;

/// The length past which a state's label is broken into lines, in a picture.
const LABEL_WIDTH: usize = 40;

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
    }
    let count = |n: usize, what| format!("{n} {what}{}", if n == 1 { "" } else { "s" });
    let (states, edges) = (space.states().len(), space.edges().len());
    let verdict = if space.is_complete() { "complete" } else { "cut off" };
    writeln!(out, "{}, {}, {verdict}", count(states, "state"), count(edges, "transition"))
}

/// No name holds a quote, a backslash or an ampersand, so labels need no escapes.
pub(crate) fn dot(out: &mut impl Write, space: &StateSpace) -> Result<()> {
    writeln!(out, "digraph {{")?;
    if !space.is_complete() {
        writeln!(out, "  label=\"cut off: this is not the whole state space\";")?;
    }
    writeln!(out, "  node [shape=box, style=rounded, fontname=Helvetica];")?;
    writeln!(out, "  edge [fontname=Helvetica];")?;
    for (number, state) in space.states().enumerate() {
        let mark = if number == 0 { ", peripheries=2" } else { "" };
        writeln!(out, "  s{number} [label=\"{}\"{mark}];", wrap(&state.to_string()))?;
    }
    for Edge { from, to, action, .. } in space.edges() {
        writeln!(out, "  s{from} -> s{to} [label=\" {action} \"];")?;
    }
    writeln!(out, "}}")
}

fn wrap(label: &str) -> String {
    let (mut wrapped, mut width) = (String::new(), 0);
    let pieces = label.split_inclusive(['|', '+']).flat_map(|part| {
        let is_long = part.len() > 2 * LABEL_WIDTH;
        part.split_inclusive(move |c| is_long && matches!(c, '.' | ','))
    });
    for piece in pieces {
        let length = piece.chars().count();
        if width > 0 && width + length > LABEL_WIDTH {
            wrapped.push_str("\\n");
            width = 0;
        }
        wrapped.push_str(piece);
        width += length;
    }
    wrapped
}

/// One line for each state and transition, written as it comes.
pub(crate) fn json(out: &mut impl Write, space: &StateSpace) -> Result<()> {
    let separator = |position| if position == 0 { "\n  " } else { ",\n  " };
    write!(out, "{{\"complete\": {},\n \"states\": [", space.is_complete())?;
    for (number, state) in space.states().enumerate() {
        write!(out, "{}{}", separator(number), Value::from(state.to_string()))?;
    }
    write!(out, "],\n \"transitions\": [")?;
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

fn spelling(name: Atom) -> String {
    match name.kind() {
        AtomKind::Numbered(k) => format!("@{k}"),
        _ => name.to_string(),
    }
}
