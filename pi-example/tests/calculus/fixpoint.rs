//! Bisimilarity as the definition has it, on the plain transitions of small random processes.

use foldhash::HashMap;
use ln_runtime::prelude::*;
use pi_example::Bisimilarity::{self, Strong, Weak};
use pi_example::{Action, Configuration, Limits, Model, Process};

use crate::equiv::{are_bisimilar, are_equal_by_laws};
use crate::model;
use crate::random::Random;

/// Neither restricts nor spawns, so that there are finitely many plain processes.
pub const DEFINITIONS: &str = "A(x) = x!b.A(x) + tau  B(x) = x!b.(x!b.B(x) + tau) + tau.nil";

/// Two processes that are much alike, so that both verdicts are common.
pub fn twins(random: &mut Random, depth: u32) -> (String, String) {
    let (c, n) = (random.of(&["a", "a", "b", "x"]), random.of(&["a", "b", "x", "x"]));
    if depth == 0 {
        let leaves = ["nil".into(), format!("{c}!{n}"), format!("{c}?x.x!"), format!("{c}?")];
        return match random.below(12) {
            0 => (format!("A({c})"), format!("B({c})")),
            1 => (leaves[random.below(4)].clone(), leaves[random.below(4)].clone()),
            k => (leaves[k % 4].clone(), leaves[k % 4].clone()),
        };
    }
    let ((p, q), (r, s)) = (twins(random, depth - 1), twins(random, depth / 3));
    let both = |prefix: String| (format!("({prefix}{p})"), format!("({prefix}{q})"));
    match random.below(14) {
        0 => both(format!("{c}!{n}.")),
        1 | 2 => both(format!("{c}?x.")),
        3 => both(format!("new {n}.")),
        4 => both("new x.a!x.".into()),
        5 => both(format!("[{c}{}{n}]", random.of(&["=", "!="]))),
        6 | 7 => (format!("({p} | {r})"), format!("({s} | {q})")),
        8 | 9 => (format!("({p} + {r})"), format!("({s} + {q})")),
        10 => (format!("a!.({p} + {r})"), format!("(a!.{q} + a!.{s})")),
        11 => (format!("(a!.{p} + a!.{r} + a!)"), format!("(a!.{s} + a!.{q} + a!)")),
        12 => (format!("new z.(z!{n} | z?x.{p})"), format!("new z.(z?x.{q} | z!{n}.tau)")),
        _ => (p, format!("tau.{q}")),
    }
}

type IndexSet<T> = indexmap::IndexSet<T, foldhash::fast::RandomState>;
/// Two processes, by their numbers in a [`Graph`].
type Pair = [usize; 2];

/// The plain transitions, each found once. Processes are one only if they are `==`.
struct Graph {
    model: Model,
    processes: IndexSet<Process>,
    names: Vec<Vec<Atom>>,
    labels: HashMap<usize, Vec<Action>>,
    steps: HashMap<(usize, Action), Vec<usize>>,
}

impl Graph {
    fn number(&mut self, process: Process) -> usize {
        let (number, is_new) = self.processes.insert_full(process);
        self.names.extend(is_new.then(|| self.processes[number].free_atoms()));
        number
    }

    fn source(&self, p: usize) -> Configuration {
        let env = self.names[p].iter().copied().collect();
        Configuration { env, process: self.processes[p].clone() }
    }

    /// What `p` can do, with each of `known` and `new` for an input, and `new` for a bound output.
    fn labels(&mut self, p: usize, known: &[Atom], new: Atom) -> IndexSet<Action> {
        if !self.labels.contains_key(&p) {
            let steps = self.model.transitions(&self.source(p), Limits::default());
            self.labels.insert(p, steps.map(|step| step.unwrap().action).collect());
        }
        let instances = |&action: &Action| match action {
            Action::Input(c, _) if action.object().is_some() => {
                known.iter().chain([&new]).map(|&name| Action::Input(c, name)).collect()
            }
            Action::BoundOutput(c, _) => vec![Action::BoundOutput(c, new)],
            _ => vec![action],
        };
        self.labels[&p].iter().flat_map(instances).collect()
    }

    fn step(&mut self, p: usize, action: Action) -> Vec<usize> {
        if !self.steps.contains_key(&(p, action)) {
            let steps = self.model.successors(&self.source(p), action, Limits::default());
            let targets = Vec::from_iter(steps.map(|step| step.unwrap().target.process));
            let targets = targets.into_iter().map(|target| self.number(target)).collect();
            self.steps.insert((p, action), targets);
        }
        self.steps[&(p, action)].clone()
    }

    fn silently(&mut self, from: Vec<usize>) -> Vec<usize> {
        let (mut reached, mut done) = (IndexSet::<_>::from_iter(from), 0);
        while let Some(&p) = reached.get_index(done) {
            reached.extend(self.step(p, Action::Tau));
            done += 1;
        }
        Vec::from_iter(reached)
    }

    fn answers(&mut self, p: usize, action: Action, kind: Bisimilarity) -> Vec<usize> {
        if kind == Strong {
            return self.step(p, action);
        }
        let before = self.silently(vec![p]);
        if action == Action::Tau {
            return before;
        }
        let moved = before.into_iter().flat_map(|p| self.step(p, action)).collect();
        self.silently(moved)
    }

    /// For each move of either side, the pairs that its answers lead to.
    fn demands(&mut self, pair: Pair, kind: Bisimilarity) -> Vec<Vec<Pair>> {
        let known = [&self.names[pair[0]][..], &self.names[pair[1]]].concat();
        let mut spare = (0..).map(|k| Atom::named(&format!("n{k}")));
        let new = spare.find(|name| !known.contains(name)).unwrap();
        let mut demands = Vec::new();
        for side in [0, 1] {
            for action in self.labels(pair[side], &known, new) {
                let answers = self.answers(pair[1 - side], action, kind);
                for moved in self.step(pair[side], action) {
                    let next = |&answer| if side == 0 { [moved, answer] } else { [answer, moved] };
                    demands.push(answers.iter().map(next).collect());
                }
            }
        }
        demands
    }

    /// Strong bisimilarity for so many steps, which is finite for a replication too.
    fn agree_for(&mut self, steps: u32, pair: Pair) -> bool {
        steps == 0
            || self
                .demands(pair, Strong)
                .into_iter()
                .all(|answers| answers.into_iter().any(|next| self.agree_for(steps - 1, next)))
    }

    fn is_in_the_greatest_fixpoint(&mut self, start: Pair, kind: Bisimilarity) -> bool {
        let (mut relation, mut pending) = (HashMap::default(), vec![start]);
        while let Some(pair) = pending.pop() {
            relation.entry(pair).or_insert_with(|| {
                let demands = self.demands(pair, kind);
                pending.extend(demands.iter().flatten());
                demands
            });
        }
        loop {
            let is_met = |answers: &Vec<Pair>| answers.iter().any(|it| relation.contains_key(it));
            let failing = relation.iter().filter(|(_, demands)| !demands.iter().all(is_met));
            let failing = Vec::from_iter(failing.map(|(&pair, _)| pair));
            if failing.is_empty() {
                return relation.contains_key(&start);
            }
            for pair in failing {
                relation.remove(&pair);
            }
        }
    }
}

#[test]
fn verdicts_are_those_of_the_naive_fixpoint() {
    let (processes, names, labels, steps) = Default::default();
    let mut graph =
        Graph { model: model(&format!("{DEFINITIONS} nil")), processes, names, labels, steps };
    let mut counts = HashMap::default();
    for seed in 0..300 {
        let (p, q) = twins(&mut Random::new(seed), 2 + u32::from(seed % 4 == 0));
        let start = [&p, &q].map(|text| graph.number(graph.model.process(text).unwrap()));
        let [p, q] = [p, q].map(|text| format!("{DEFINITIONS} ({text} | nil)"));
        let verdicts = [Strong, Weak].map(|kind| {
            let expected = graph.is_in_the_greatest_fixpoint(start, kind);
            assert_eq!(are_bisimilar(&p, &q, kind), expected, "{kind:?}: {p} and {q}");
            expected
        });
        *counts.entry(verdicts).or_insert(0) += 1;
    }
    assert!(counts.len() == 3 && counts.values().all(|&count| count >= 25), "{counts:?}");
}

#[test]
fn what_the_laws_equate_the_naive_checker_cannot_tell_apart() {
    let (processes, names, labels, steps) = Default::default();
    let mut graph =
        Graph { model: model(&format!("{DEFINITIONS} nil")), processes, names, labels, steps };
    // The first six are laws, and the others only for some P and Q.
    let shapes = [
        ("*P", "P | *P"),
        ("*(P | Q)", "*Q | *P"),
        ("**P | *nil", "*P | *P"),
        ("new x.(a!x | *P)", "new x.(P | a!x | *P)"),
        ("*new x.(P | Q)", "new x.(Q | P) | *new x.(P | Q)"),
        ("([x=x]P) + (Q + ([x!=x]P))", "Q + P"),
        ("*P", "Q | *P"),
        ("*new x.(P | Q)", "*new x.P | *new x.Q"),
        ("new x.(P | Q)", "P | new x.Q"),
        ("new x.*P", "*new x.P"),
        ("[x!=b]P", "P"),
        ("[x=b]P", "nil"),
    ];
    let mut counts = [0, 0];
    for (seed, (at, shape)) in (0..360).zip(shapes.into_iter().enumerate().cycle()) {
        let mut random = Random::new(seed);
        let [p, q] = [0, 0].map(|depth| format!("({})", twins(&mut random, depth).0));
        let prefix = random.of(&["", "a?x."]);
        let texts = <[_; 2]>::from(shape)
            .map(|side| format!("({prefix}({}) | nil)", side.replace('P', &p).replace('Q', &q)));
        let [p, q] = texts.each_ref().map(|text| format!("{DEFINITIONS} {text}"));
        let is_equal = are_equal_by_laws(&p, &q);
        let start = texts.map(|text| graph.number(graph.model.process(&text).unwrap()));
        let steps = 2 + u32::from(!prefix.is_empty());
        assert!(if is_equal { graph.agree_for(steps, start) } else { at >= 6 }, "{p} and {q}");
        counts[usize::from(is_equal)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 50), "{counts:?}");
}
