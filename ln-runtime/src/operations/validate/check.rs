//! The walk that checks each index.
//!
//! A shared node may lie under other binders at each place. So in a second scope the walk lists the node's
//! loose indices, and from then on it checks only those. But n nodes can have n indices each, or 2ⁿ under
//! shared patterns. So a node whose list finds no room is entered again, once for each [`Surrounding`].

use std::ops::Range;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::enclosing::{ENTRY, Enclosing, Surrounding};
use super::{Census, ScopeError};
use crate::atoms::{AnyName, Sort};
use crate::traversal::{AddSorts, InfiniteAtoms, Route, Subtree, Summary, Visitor, under};

/// A list always has room for so many uses.
const FEW: usize = 32;
/// The room for further uses, in all lists together. Each step of the census adds one.
const ROOM: u64 = 1 << 20;
/// The steps that a stored graph may take: the first figure, and the second for each step of the census.
const LIMIT: (u64, u64) = (1 << 24, 64);

#[derive(Default)]
pub(super) struct Check {
    has_one_sort: bool,
    around: Enclosing,
    limit: u64,
    pub(super) error: Option<ScopeError>,
    /// By the id of a node.
    met: HashMap<u64, Met>,
    /// Where the nodes without a short list have been checked.
    checked: HashSet<(u64, Surrounding)>,
    /// While a node is being listed, its depth and its loose uses so far.
    listing: Option<(u32, Vec<Use>)>,
    room: u64,
}

#[derive(Clone)]
enum Met {
    /// Only at this [place](Enclosing::place).
    At((u64, u32)),
    Listed(Rc<[Use]>),
    Unlisted,
}

/// An index, and the number of binders between it and the top of the node.
#[derive(Clone, Copy)]
struct Use {
    index: u32,
    sort: Sort,
    depth: u32,
}

impl Check {
    pub(super) fn after(census: Census) -> Self {
        Self {
            has_one_sort: !census.has_several_sorts,
            around: Enclosing::new(census.declared),
            limit: if census.is_stored { LIMIT.0 + LIMIT.1 * census.steps } else { u64::MAX },
            room: ROOM + census.steps,
            ..Self::default()
        }
    }

    /// Counts a step, and tells whether to go on.
    fn step(&mut self) -> bool {
        self.around.steps += 1;
        if self.around.steps > self.limit {
            self.error.get_or_insert(ScopeError::TooCostly);
        }
        self.error.is_none()
    }

    /// Checks a node, and lists the first use of each loose index at each sort. If there is no room for that, the
    /// nodes that are being listed around it stay unlisted too.
    fn list(&mut self, node: &impl Subtree, depth: u32) -> Met {
        let outer = self.listing.replace((depth, Vec::new()));
        node.enter(self, depth);
        self.end_list(outer)
    }

    /// Apart, so that it is compiled once.
    fn end_list(&mut self, outer: Option<(u32, Vec<Use>)>) -> Met {
        let Some((depth, mut uses)) = self.listing.take() else { return Met::Unlisted };
        let (mut seen, before) = (HashSet::default(), uses.len());
        uses.retain(|it| seen.insert((it.index - it.depth, it.sort)));
        self.room += before.saturating_sub(uses.len().max(FEW)) as u64;
        self.listing = outer;
        uses.iter().for_each(|it| self.add_to_list(it.index, it.sort, depth + it.depth));
        Met::Listed(uses.into())
    }

    fn add_to_list(&mut self, index: u32, sort: Sort, depth: u32) {
        let Some((top, uses)) = &mut self.listing else { return };
        let Some(depth) = depth.checked_sub(*top).filter(|&inside| index >= inside) else { return };
        if uses.len() >= FEW {
            if self.room == 0 {
                self.listing = None;
                return;
            }
            self.room -= 1;
        }
        uses.push(Use { index, sort, depth });
    }

    /// Whether a node comes in its [`Surrounding`] for the first time.
    fn is_new(&mut self, id: u64, node: Summary, depth: u32) -> bool {
        let is_new = self.checked.insert((id, self.around.surrounding(node, depth)));
        self.around.steps += ENTRY * u64::from(is_new);
        is_new
    }

    fn check_list(&mut self, uses: &[Use], depth: u32) {
        for it in uses {
            self.name(AnyName::Bound(it.index, it.sort), under(depth, it.depth as usize));
        }
    }
}

impl Visitor for Check {
    const __MINDS_BINDERS: bool = true;

    fn name(&mut self, name: AnyName, depth: u32) {
        if let (true, AnyName::Bound(index, sort)) = (self.step(), name) {
            self.error = self.around.fault_of(index, sort, depth);
            self.add_to_list(index, sort, depth);
        }
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __binders(&mut self, depths: Range<u32>, sorts: AddSorts<'_>) {
        self.around.change(depths, sorts);
    }

    fn __bulk(&mut self, entries: usize) {
        self.around.steps += entries as u64;
    }

    fn __route(&mut self, node: Summary, depth: u32) -> Route<'_> {
        let is_sound = self.has_one_sort && node.closed_at(depth.into()) == Some(true);
        if self.step() && !is_sound { Route::by_size(node) } else { Route::Skip }
    }

    fn __subtree(&mut self, node: &impl Subtree, depth: u32) {
        if !node.is_shared() {
            return node.enter(self, depth);
        }
        let (id, summary, place) = (node.id(), node.summary(), self.around.place(depth));
        match self.met.get(&id).cloned() {
            None => {
                node.enter(self, depth);
                let is_closed = summary.closed_at(0) == Some(true);
                self.met.insert(
                    id,
                    if is_closed { Met::Listed(Rc::default()) } else { Met::At(place) },
                );
            }
            Some(Met::At(first)) if first == place && self.listing.is_none() => {}
            Some(Met::At(_)) => {
                let met = self.list(node, depth);
                self.met.insert(id, met);
            }
            Some(Met::Listed(uses)) => {
                if uses.len() <= FEW || self.listing.is_some() || self.is_new(id, summary, depth) {
                    self.check_list(&uses, depth);
                }
            }
            Some(Met::Unlisted) => {
                self.listing = None;
                if self.is_new(id, summary, depth) {
                    node.enter(self, depth);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use ln_macros::PermType;

    use super::*;
    use crate::atoms::{Hint, Name};
    use crate::node::Node;
    use crate::operations::PermType;

    #[derive(PermType)]
    enum Term {
        /// Each is repeated, so that a list of them needs room.
        Vars(Vec<Name>),
        TyVars(Vec<Name<u8>>),
        App(Node<Self>, Node<Self>),
        Lam(Hint, #[binder] Node<Self>),
        TyLam(Hint<u8>, #[binder] Node<Self>),
        Hintless(#[binder] Node<Self>),
    }

    /// For each binder from the outermost, whether it has a hint, and its sort once that is known.
    type Stack = Vec<(bool, Option<Sort>)>;

    /// The oracle, which follows each path.
    fn naive(term: &Term, stack: &mut Stack) -> Result<(), ScopeError> {
        let (terms, types) = (Sort::of::<()>(), Sort::of::<u8>());
        let (name, (sort, body)) = match term {
            Term::App(left, right) => return naive(left, stack).and_then(|()| naive(right, stack)),
            Term::Vars(names) => (Some(names[0].into()), (None, None)),
            Term::TyVars(names) => (Some(names[0].into()), (None, None)),
            Term::Lam(_, body) => (None, (Some(terms), Some(body))),
            Term::TyLam(_, body) => (None, (Some(types), Some(body))),
            Term::Hintless(body) => (None, (None, Some(body))),
        };
        let Some(AnyName::Bound(index, found)) = name else {
            stack.push((sort.is_some(), sort));
            return (naive(body.unwrap(), stack), stack.pop()).0;
        };
        let binders = stack.len() as u32;
        let binder = stack.iter_mut().rev().nth(index as usize);
        let (has_hint, sort) = binder.ok_or(ScopeError::Dangling { index, binders })?;
        match *sort.get_or_insert(found) {
            sort if sort == found => Ok(()),
            declared if *has_hint => Err(ScopeError::WrongSort { index, found, declared }),
            earlier => Err(ScopeError::MixedSorts { index, found, earlier }),
        }
    }

    struct Random {
        state: u64,
        earlier: Vec<Node<Term>>,
    }

    impl Random {
        fn below(&mut self, bound: usize) -> usize {
            self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (self.state >> 33) as usize % bound
        }

        /// A term that is seldom wrong under these binders, and is often an earlier one.
        fn term(&mut self, height: u32, stack: &Stack) -> Node<Term> {
            let under = |sort: Option<Sort>| [stack.clone(), vec![(sort.is_some(), sort)]].concat();
            let term = match self.below(if height == 0 { 5 } else { 14 }) {
                0 => Term::Vars(vec![Name::Bound(self.below(4) as u32); FEW + 1]).into(),
                1 => Term::TyVars(vec![Name::Bound(self.below(4) as u32); FEW + 1]).into(),
                2..5 if !self.earlier.is_empty() => {
                    let back = self.below(self.earlier.len().min(6));
                    self.earlier[self.earlier.len() - 1 - back].clone()
                }
                2..5 => return self.term(height, stack),
                5 | 6 => {
                    let body = self.term(height - 1, &under(Some(Sort::of::<()>())));
                    Term::Lam(Hint::default(), body).into()
                }
                7 => {
                    let body = self.term(height - 1, &under(Some(Sort::of::<u8>())));
                    Term::TyLam(Hint::default(), body).into()
                }
                8 => Term::Hintless(self.term(height - 1, &under(None))).into(),
                _ => Term::App(self.term(height - 1, stack), self.term(height - 1, stack)).into(),
            };
            if naive(&term, &mut stack.clone()).is_err() && self.below(30) > 0 {
                return self.term(height, stack);
            }
            self.earlier.push(Node::clone(&term));
            term
        }
    }

    #[test]
    fn the_first_error_is_that_of_the_tree_however_little_room_there_is() {
        let (mut verdicts, mut unlisted) = (HashSet::default(), 0);
        for seed in 0..1500 {
            let mut random = Random { state: seed, earlier: Vec::new() };
            let outer = vec![(true, Some(Sort::of::<()>())), (false, None)];
            let body = Term::App(random.term(5, &outer), random.term(5, &outer));
            let term = Term::Lam(Hint::default(), Term::Hintless(body.into()).into());
            let wanted = naive(&term, &mut Vec::new()).err();
            verdicts.insert(wanted.as_ref().map(std::mem::discriminant));
            for room in [0, 40, ROOM] {
                let mut check = Check { limit: u64::MAX, room, ..Check::default() };
                term.visit_names(&mut check, 0);
                assert_eq!(check.error, wanted, "seed {seed}, room {room}");
                unlisted += check.checked.len();
            }
        }
        assert!(verdicts.len() == 4 && unlisted > 1500, "{verdicts:?}, {unlisted}");
    }
}
