//! From the record of a printer's run to a spelling for each variable.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::Namer;
use super::record::{Event, Printed, Record};
use crate::atoms::{AnyAtom, AtomKind, Sort};

/// What the second run knows of a variable.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    pub(super) spelling: String,
    pub(super) is_used: bool,
}

#[track_caller]
pub(super) fn choices(namer: &Namer, record: &mut Record) -> Vec<Choice> {
    let ids = 0..record.variables.len();
    let groups = ids.map(|id| if namer.distinct { record.pattern_of(id) } else { id }).collect();
    let variables = &record.variables;
    let wishes: Vec<_> = variables.iter().map(|v| namer.style.plain(&v.wish, v.sort)).collect();
    // A free variable enters first and never leaves.
    let mut free: Vec<_> =
        (0..variables.len()).filter(|&id| variables[id].free.is_some()).collect();
    free.sort_by_key(|&id| match variables[id].free.map(AnyAtom::kind) {
        Some(AtomKind::Named) if wishes[id] == variables[id].wish => 0,
        Some(AtomKind::Named) => 1,
        Some(AtomKind::Numbered(_)) => 2,
        _ => 3,
    });
    let steps = free.into_iter().map(Event::Enter).chain(record.steps.iter().copied()).collect();
    let chooser = Chooser { namer, record, wishes, steps, groups };
    let spares = chooser.spares(&chooser.renamed());
    let choices = variables.iter().zip(chooser.wishes).zip(spares);
    let choose = |((variable, wish), spare): ((&Printed, _), Option<_>)| Choice {
        spelling: wildcard(namer, variable).cloned().or(spare).unwrap_or(wish),
        is_used: variable.uses.any(),
    };
    choices.map(choose).collect()
}

/// The spelling of a binder that needs no name. Such a binder clashes with nothing.
fn wildcard<'a>(namer: &'a Namer, variable: &Printed) -> Option<&'a String> {
    namer.wildcard.as_ref().filter(|_| !variable.uses.any())
}

struct Chooser<'a> {
    namer: &'a Namer,
    record: &'a Record,
    /// Each variable's wish, mangled.
    wishes: Vec<String>,
    steps: Vec<Event>,
    /// Variables of one group get distinct spellings, even if they are never in scope together.
    groups: Vec<usize>,
}

impl Chooser<'_> {
    fn is_named(&self, id: usize) -> bool {
        wildcard(self.namer, &self.record.variables[id]).is_none()
    }

    /// The name space and the spelling that a variable asks for.
    fn claim(&self, id: usize) -> (Option<Sort>, &str) {
        (self.namer.separate_sorts.then_some(self.record.variables[id].sort), &self.wishes[id])
    }

    /// Which variables cannot have their wish. A binder may have other neighbours in each of its
    /// scopes, so each scope is checked.
    fn renamed(&self) -> Vec<bool> {
        let Record { variables, globals, .. } = self.record;
        let mut claimed = HashSet::default();
        let is_refused = |id| {
            self.is_named(id)
                && (self.namer.reserved.contains(&self.wishes[id])
                    || self.namer.distinct && !claimed.insert((self.groups[id], self.claim(id))))
        };
        let mut renamed: Vec<_> = (0..variables.len()).map(is_refused).collect();
        // The variables in scope that have their wish, innermost last.
        let mut visible: HashMap<_, Vec<usize>> = HashMap::default();
        let mut scopes_done = vec![0; variables.len()];
        for &step in &self.steps {
            let (Event::Enter(id) | Event::Leave(id)) = step;
            let Printed { free, scopes, .. } = &variables[id];
            let holders = visible.entry(self.claim(id)).or_default();
            if let Event::Leave(_) = step {
                holders.pop_if(|holder| *holder == id);
                scopes_done[id] += 1;
            } else if holders.last() != Some(&id) && self.is_named(id) {
                // Only the innermost holder matters: it shadows the others, so they are not used here.
                let holder = holders.last().map(|&holder| &variables[holder].uses);
                renamed[id] |=
                    holder.into_iter().chain(globals.get(&self.wishes[id])).any(|uses| {
                        free.is_some()
                            || self.namer.no_shadowing
                            || uses.any_in(&scopes[scopes_done[id]])
                    });
                holders.extend((!renamed[id]).then_some(id));
            }
        }
        renamed
    }

    /// A spare spelling for each renamed variable. A group holds its spares from its first scope to
    /// the end of its last.
    #[track_caller]
    fn spares(&self, renamed: &[bool]) -> Vec<Option<String>> {
        let Record { variables, globals, .. } = self.record;
        // No spare spelling is a wish, so one renaming never forces another.
        let taken = self.wishes.iter().chain(&self.namer.reserved).chain(globals.keys());
        let mut pool = Pool { taken: taken.cloned().collect(), series: HashMap::default() };
        let mut groups: HashMap<usize, Group> = HashMap::default();
        for id in (0..variables.len()).filter(|&id| renamed[id]) {
            let group = groups.entry(self.groups[id]).or_default();
            group.waiting.push(id);
            group.scopes_to_come += variables[id].scopes.len();
        }
        let mut spellings = vec![None; variables.len()];
        // A binder with no scope at all must still avoid the reserved words.
        for step in self.steps.iter().copied().chain((0..variables.len()).map(Event::Enter)) {
            let (Event::Enter(id) | Event::Leave(id)) = step;
            let Some(group) = groups.get_mut(&self.groups[id]).filter(|_| renamed[id]) else {
                continue;
            };
            for id in group.waiting.drain(..) {
                let spare = pool.take(self.namer, &variables[id]);
                spellings[id] = Some(spare.spelling.clone());
                group.held.push(spare);
            }
            if let Event::Leave(_) = step {
                group.scopes_to_come -= 1;
                if group.scopes_to_come == 0 {
                    group.held.drain(..).for_each(|spare| pool.release(spare));
                }
            }
        }
        spellings
    }
}

/// The renamed variables of one group.
#[derive(Default)]
struct Group {
    waiting: Vec<usize>,
    held: Vec<Spare>,
    scopes_to_come: usize,
}

struct Spare {
    series: String,
    number: usize,
    spelling: String,
}

struct Pool {
    taken: HashSet<String>,
    /// By their first variation. Wishes that vary alike, such as `x1` and `x2`, share a series, or
    /// else each would have to pass all that the others took.
    series: HashMap<String, Series>,
}

#[derive(Default)]
struct Series {
    last: usize,
    released: BTreeMap<usize, String>,
}

/// How many variations may repeat earlier ones before the rules count as having run dry.
const PATIENCE: usize = 1000;

impl Pool {
    #[track_caller]
    fn take(&mut self, namer: &Namer, Printed { wish, sort, .. }: &Printed) -> Spare {
        let key = namer.style.varied(wish, *sort, 1);
        let series = self.series.entry(key.clone()).or_default();
        if let Some((number, spelling)) = series.released.pop_first() {
            return Spare { series: key, number, spelling };
        }
        for _ in 0..self.taken.len() + PATIENCE {
            series.last += 1;
            let spelling = namer.style.varied(wish, *sort, series.last);
            if self.taken.insert(spelling.clone()) {
                return Spare { series: key, number: series.last, spelling };
            }
        }
        panic!(
            "no new spelling for `{wish}`: `Namer::vary` must give another for each number, and `Namer::mangle` must keep them apart"
        )
    }

    fn release(&mut self, Spare { series, number, spelling }: Spare) {
        self.series.entry(series).or_default().released.insert(number, spelling);
    }
}
