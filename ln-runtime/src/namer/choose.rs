//! From the record of a printer's run to a spelling for each variable.

use foldhash::{HashMap, HashSet};

use super::Namer;
use super::scope::{Record, Step, Variable};
use crate::raw_atom::AtomKind;
use crate::sort::Sort;

pub(super) fn spellings(namer: &Namer, record: &Record) -> Vec<String> {
    let variables = &record.variables;
    let wishes = variables.iter().map(|variable| &variable.wish);
    let mut chooser = Chooser {
        namer,
        variables,
        chosen: vec![None; variables.len()],
        visible: HashMap::default(),
        spares: HashMap::default(),
        wished: wishes.chain(&namer.reserved).map(String::as_str).collect(),
        invented: HashSet::default(),
    };
    let mut free: Vec<_> =
        (0..variables.len()).filter(|&id| variables[id].free.is_some()).collect();
    free.sort_by_key(|&id| match variables[id].free {
        Some(AtomKind::Named) => 0,
        Some(AtomKind::Numbered(_)) => 1,
        _ => 2,
    });
    free.into_iter().for_each(|id| chooser.enter(id));
    for &step in &record.steps {
        match step {
            Step::Enter(id) => chooser.enter(id),
            Step::Leave(id) => chooser.leave(id),
        }
    }
    // A binder with no scope at all must still avoid the reserved words.
    (0..variables.len()).map(|id| chooser.choose(id).to_owned()).collect()
}

struct Chooser<'a> {
    namer: &'a Namer,
    variables: &'a [Variable],
    chosen: Vec<Option<String>>,
    /// The variables in scope that got their wish, by name space and spelling, innermost last.
    visible: HashMap<(Option<Sort>, &'a str), Vec<usize>>,
    spares: HashMap<&'a str, Spares>,
    /// No spare spelling is among these, so one renaming never forces another.
    wished: HashSet<&'a str>,
    invented: HashSet<String>,
}

/// The numbered spellings for one wish. Those in scope are always the first `in_use`.
#[derive(Default)]
struct Spares {
    spellings: Vec<String>,
    last_number: usize,
    in_use: usize,
}

impl<'a> Chooser<'a> {
    fn key(&self, id: usize) -> (Option<Sort>, &'a str) {
        let variable = &self.variables[id];
        (self.namer.separate_sorts.then_some(variable.sort), &variable.wish)
    }

    fn enter(&mut self, id: usize) {
        let key @ (_, wish) = self.key(id);
        if self.choose(id) == wish {
            self.visible.entry(key).or_default().push(id);
        } else {
            self.spares.entry(wish).or_default().in_use += 1;
        }
    }

    fn leave(&mut self, id: usize) {
        let key @ (_, wish) = self.key(id);
        if self.choose(id) == wish {
            self.visible.entry(key).or_default().pop();
        } else {
            self.spares.entry(wish).or_default().in_use -= 1;
        }
    }

    fn choose(&mut self, id: usize) -> &str {
        let spelling = self.chosen[id].take().unwrap_or_else(|| {
            let wish = self.key(id).1;
            if self.clashes(id) { self.spare(wish) } else { wish.to_owned() }
        });
        self.chosen[id].insert(spelling)
    }

    /// Only the innermost holder of the spelling matters: it shadows the others, so they are not
    /// used here.
    fn clashes(&self, id: usize) -> bool {
        let variable = &self.variables[id];
        let holder = self.visible.get(&self.key(id)).and_then(|holders| holders.last());
        let captures = |uses: &[usize]| {
            let first_from = |time| uses.get(uses.partition_point(|&used| used < time));
            variable
                .scopes
                .iter()
                .any(|scope| first_from(scope.start).is_some_and(|used| scope.contains(used)))
        };
        self.namer.reserved.contains(&variable.wish)
            || holder.is_some_and(|&holder| {
                variable.free.is_some() || captures(&self.variables[holder].uses)
            })
    }

    fn spare(&mut self, wish: &'a str) -> String {
        let spares = self.spares.entry(wish).or_default();
        while spares.spellings.len() <= spares.in_use {
            spares.last_number += 1;
            let spelling = format!("{wish}{}", spares.last_number);
            if !self.wished.contains(spelling.as_str()) && self.invented.insert(spelling.clone()) {
                spares.spellings.push(spelling);
            }
        }
        spares.spellings[spares.in_use].clone()
    }
}
