//! From the record of a printer's run to a spelling for each variable.

use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::Namer;
use super::scope::{Record, Step, Variable};
use crate::atoms::AtomKind;

pub(super) fn spellings(namer: &Namer, record: &Record) -> Vec<String> {
    let variables = &record.variables;
    // A free variable enters first and never leaves.
    let mut free: Vec<_> =
        (0..variables.len()).filter(|&id| variables[id].free.is_some()).collect();
    free.sort_by_key(|&id| match variables[id].free {
        Some(AtomKind::Named) => 0,
        Some(AtomKind::Numbered(_)) => 1,
        _ => 2,
    });
    let steps: Vec<_> =
        free.into_iter().map(Step::Enter).chain(record.steps.iter().copied()).collect();
    number(namer, variables, &steps, &renamed(namer, variables, &steps))
}

/// Which variables cannot have their wish. A binder may have other neighbours in each of its
/// scopes, so each scope is checked.
fn renamed(namer: &Namer, variables: &[Variable], steps: &[Step]) -> Vec<bool> {
    let mut renamed: Vec<_> = variables.iter().map(|v| namer.reserved.contains(&v.wish)).collect();
    // The variables in scope that have their wish, by name space and spelling, innermost last.
    let mut visible: HashMap<_, Vec<usize>> = HashMap::default();
    let mut scopes_done = vec![0; variables.len()];
    for &step in steps {
        let (Step::Enter(id) | Step::Leave(id)) = step;
        let Variable { wish, sort, free, scopes, .. } = &variables[id];
        let holders = visible.entry((namer.separate_sorts.then_some(*sort), wish)).or_default();
        if let Step::Leave(_) = step {
            holders.pop_if(|holder| *holder == id);
            scopes_done[id] += 1;
        } else if holders.last() != Some(&id) {
            // Only the innermost holder matters: it shadows the others, so they are not used here.
            renamed[id] |= holders.last().is_some_and(|&holder| {
                free.is_some() || is_used_in(&variables[holder], &scopes[scopes_done[id]])
            });
            holders.extend((!renamed[id]).then_some(id));
        }
    }
    renamed
}

fn is_used_in(variable: &Variable, scope: &Range<usize>) -> bool {
    let first = variable.uses.partition_point(|&used| used < scope.start);
    variable.uses.get(first).is_some_and(|used| scope.contains(used))
}

/// A renamed variable keeps its spare spelling from its first scope to the end of its last.
fn number(namer: &Namer, variables: &[Variable], steps: &[Step], renamed: &[bool]) -> Vec<String> {
    let wishes = variables.iter().map(|variable| &variable.wish);
    // No spare spelling is a wish, so one renaming never forces another.
    let mut taken: HashSet<String> = wishes.clone().chain(&namer.reserved).cloned().collect();
    let mut spares: HashMap<&str, Spares> = HashMap::default();
    let mut numbers = vec![None; variables.len()];
    let mut scopes_to_come: Vec<_> = variables.iter().map(|v| v.scopes.len()).collect();
    // A binder with no scope at all must still avoid the reserved words.
    for step in steps.iter().copied().chain((0..variables.len()).map(Step::Enter)) {
        let (Step::Enter(id) | Step::Leave(id)) = step;
        if !renamed[id] {
            continue;
        }
        let stem = stem(&variables[id].wish);
        let spares = spares.entry(stem).or_default();
        let number = *numbers[id].get_or_insert_with(|| spares.take(stem, &mut taken));
        if let Step::Leave(_) = step {
            scopes_to_come[id] -= 1;
            spares.released.extend((scopes_to_come[id] == 0).then_some(number));
        }
    }
    let spell = |(wish, number): (&String, Option<usize>)| match number {
        Some(number) => format!("{}{number}", stem(wish)),
        None => wish.clone(),
    };
    wishes.zip(numbers).map(spell).collect()
}

/// A spelling without its number, so that `x0` is renamed to `x1` and not to `x01`.
fn stem(wish: &str) -> &str {
    let stem = wish.trim_end_matches(|letter: char| letter.is_ascii_digit());
    if stem.is_empty() { wish } else { stem }
}

/// The numbers that go after one stem.
#[derive(Default)]
struct Spares {
    last: usize,
    released: BTreeSet<usize>,
}

impl Spares {
    fn take(&mut self, stem: &str, taken: &mut HashSet<String>) -> usize {
        self.released.pop_first().unwrap_or_else(|| {
            self.last += 1;
            while !taken.insert(format!("{stem}{}", self.last)) {
                self.last += 1;
            }
            self.last
        })
    }
}
