//! The transition rules copied from the figures, as a relation that is given its action, against
//! the library's search.

use std::collections::HashSet;

use ln_runtime::prelude::*;
use pi_example::{Action, Environment, Process};

use crate::random::{BRANCHES, cases, limits, universe};

struct Reference {
    /// The spelling of the names that the cofinite premises are tried with.
    supply: &'static str,
}

fn atom(name: &Name) -> Atom {
    name.atom().unwrap()
}

impl Reference {
    /// A name that nothing around holds, since each depth of a derivation has its own.
    fn fresh(&self, depth: usize) -> Atom {
        Atom::named(&format!("{}{depth}", self.supply))
    }

    fn after(&self, env: &Environment, p: &Process, action: Action, depth: usize) -> Vec<Process> {
        let after = |p: &Process| self.after(env, p, action, depth + 1);
        let extrudes_into =
            |q: &Node<Process>| matches!(action, Action::BoundOutput(_, n) if n.occurs_in(q));
        let beside =
            |p: &Process, q: &Node<Process>| if extrudes_into(q) { vec![] } else { after(p) };
        match (p, action) {
            (Process::Output(c, n, next), Action::Output(d, m))
                if (atom(c), atom(n)) == (d, m) && env.contains(d) =>
            {
                vec![Process::clone(next)]
            }
            (Process::Input(c, _, body), Action::Input(d, n))
                if atom(c) == d && env.contains(d) =>
            {
                vec![Process::open(body, n)]
            }
            (Process::New(_, body), _) => {
                let n = self.fresh(depth);
                let inside = after(&body.open(n));
                let mut results: Vec<_> =
                    inside.into_iter().map(|q| Process::restrict(n, q)).collect();
                if let Action::BoundOutput(c, n) = action
                    && !env.contains(n)
                    && !n.occurs_in(body)
                {
                    results.extend(self.after(env, &body.open(n), Action::Output(c, n), depth + 1));
                }
                results
            }
            (Process::Par(p, q), _) => {
                let left = beside(p, q).into_iter().map(|p| Process::par(p, q.clone()));
                let right = beside(q, p).into_iter().map(|q| Process::par(p.clone(), q));
                let mut results: Vec<_> = left.chain(right).collect();
                if action == Action::Tau {
                    results.extend(self.talk(env, p, q, depth, Process::par));
                    results.extend(self.talk(env, q, p, depth, |q, p| Process::par(p, q)));
                }
                results
            }
            (Process::Rep(body), _) => {
                let mut results = beside(body, body);
                if action == Action::Tau {
                    results.extend(self.talk(env, body, body, depth, Process::par));
                }
                results.into_iter().map(|q| Process::par(p.clone(), q)).collect()
            }
            (Process::Sum(branches), _) => {
                let count = branches.as_periodic().map_or(BRANCHES, |(a, b)| a.len() + b.len());
                branches.iter().take(count).flat_map(|branch| after(&branch)).collect()
            }
            (Process::Match(a, b, p), _) if a == b => after(p),
            (Process::Mismatch(a, b, p), _) if a != b => after(p),
            (Process::Call(_, names), _) => {
                let (x, b, y) = (atom(&names[0]), atom(&names[1]), Atom::fresh("y"));
                let answer = Process::input(b, y, Process::output(y, x, Process::Nil));
                after(&Process::choice(vec![Process::output(x, b, p.clone()), answer]))
            }
            _ => vec![],
        }
    }

    /// Comm and Close, on any channel.
    fn talk(
        &self,
        env: &Environment,
        sender: &Process,
        receiver: &Process,
        depth: usize,
        join: fn(Process, Process) -> Process,
    ) -> Vec<Process> {
        let mut names = universe();
        names.push(Atom::nth(2));
        names.extend((0..depth).map(|depth| self.fresh(depth)));
        names.retain(|name| name.occurs_in(sender));
        let (new, mut results) = (self.fresh(depth), Vec::new());
        for &c in &names {
            let env = env.clone().with([c]);
            for &n in names.iter().chain([&new]) {
                let output =
                    if n == new { Action::BoundOutput(c, n) } else { Action::Output(c, n) };
                for p in self.after(&env, sender, output, depth + 1) {
                    for q in self.after(&env, receiver, Action::Input(c, n), depth + 1) {
                        let both = join(p.clone(), q);
                        results.push(if n == new { Process::restrict(n, both) } else { both });
                    }
                }
            }
        }
        results
    }
}

fn actions() -> Vec<Action> {
    let pairs = universe().into_iter().flat_map(|c| universe().into_iter().map(move |n| (c, n)));
    let visible = pairs.flat_map(|(c, n)| {
        [Action::Input, Action::Output, Action::BoundOutput].map(|kind| kind(c, n))
    });
    visible.chain([Action::Tau]).collect()
}

fn set(processes: impl IntoIterator<Item = Process>) -> HashSet<Process> {
    processes.into_iter().collect()
}

#[test]
fn successors_are_those_of_the_figures() {
    for case in cases(120) {
        let (env, process) = (&case.source.env, &case.source.process);
        for action in actions() {
            let expected = Reference { supply: "u" }.after(env, process, action, 0);
            let found = case.model.successors(&case.source, action, limits()).flatten();
            let found = found.map(|step| {
                assert_eq!(
                    (step.action, step.target.env),
                    (action, env.clone().with(action.object()))
                );
                step.target.process
            });
            assert!(set(found) == set(expected), "{} after {action}", case.source);
        }
    }
}

#[test]
fn the_listing_has_every_action_but_for_the_choice_of_a_new_name() {
    for case in cases(120) {
        let (env, process) = (&case.source.env, &case.source.process);
        let is_new = |name: Atom| !name.occurs_in(&case.source);
        let new = Atom::named("new");
        let actions = actions().into_iter().filter(|action| {
            !matches!(action, Action::BoundOutput(..)) && !action.object().is_some_and(is_new)
        });
        let with_new = universe()
            .into_iter()
            .flat_map(|c| [Action::Input(c, new), Action::BoundOutput(c, new)]);
        for action in actions.chain(with_new) {
            let renamed = case.transitions.iter().map(|step| match step.action.object() {
                Some(name) if is_new(name) => step.swap(name, new),
                _ => step.clone(),
            });
            let listed =
                renamed.filter(|step| step.action == action).map(|step| step.target.process);
            let expected = Reference { supply: "u" }.after(env, process, action, 0);
            assert!(set(listed) == set(expected), "{} after {action}", case.source);
        }
    }
}

/// Lemma 13, which is why the library may try the cofinite premises with one name.
#[test]
fn res_and_close_give_the_same_result_for_any_fresh_name() {
    let mut checked = 0;
    for case in cases(150) {
        let (env, process) = (&case.source.env, &case.source.process);
        let binds = |text: String| text.contains("Res") || text.contains("Close");
        let steps = case.transitions.iter().filter(|step| binds(step.derivation.to_string()));
        for step in steps.take(3) {
            let [u, v] = ["u", "v"]
                .map(|supply| set(Reference { supply }.after(env, process, step.action, 0)));
            assert!(u == v && u.contains(&step.target.process), "{}", case.source);
            checked += 1;
        }
    }
    assert!(checked > 50, "{checked}");
}
