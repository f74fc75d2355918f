//! The walk that checks each index.
//!
//! A shared node may lie under other binders at each place. So in a second scope the walk lists the node's
//! loose indices, and from then on it checks only those. But n nodes can have n indices each, or 2ⁿ under
//! shared patterns. So once long lists have cost enough, each is cut short, and its node is entered again
//! in each new [`Surrounding`].

use std::mem::replace;
use std::ops::Range;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::enclosing::{Enclosing, Surrounding};
use super::uses::UseList;
use super::{Census, ScopeError};
use crate::atoms::AnyName;
use crate::traversal::{AddSorts, InfiniteAtoms, Route, Subtree, Summary, Visitor};

/// A list of more words than this is long.
const FEW: usize = 32;

/// The steps that entering a node again counts for, since it takes several lookups in large tables.
const AGAIN: u64 = 16;

/// The effort of the first try.
pub(super) const EFFORT: u64 = 1 << 18;

// Each of these is the first figure for each unit of effort, and the second for each step of the census.

/// The words that may go into long lists.
const ALLOWANCE: (u64, u64) = (8, 2);
/// The size at which the table of surroundings starts afresh.
const MOST_CHECKED: (u64, u64) = (1, 1);
/// The steps after which a try ends.
const LIMIT: (u64, u64) = (128, 64);

#[derive(Default)]
pub(super) struct Check {
    has_one_sort: bool,
    around: Enclosing,
    pub(super) error: Option<ScopeError>,
    /// By the id of a node.
    met: HashMap<u64, Met>,
    /// Where the nodes without a whole list have been checked.
    checked: HashSet<(u64, Surrounding)>,
    listing: Option<Listing>,
    few: usize,
    /// What is left of the [`ALLOWANCE`].
    allowance: u64,
    most_checked: u64,
    limit: u64,
}

#[derive(Default)]
struct Met {
    /// Its last [place](Enclosing::place), and the node that was being listed then.
    last: Option<((u64, u32), Option<u64>)>,
    list: Option<Rc<UseList>>,
}

/// The innermost node that is being listed.
struct Listing {
    id: u64,
    depth: u32,
    list: UseList,
}

impl Check {
    pub(super) fn after(census: Census, effort: u64) -> Self {
        let scaled = |(base, each): (u64, u64)| base * effort + each * census.steps;
        Self {
            has_one_sort: !census.has_several_sorts,
            few: FEW,
            allowance: scaled(ALLOWANCE),
            most_checked: scaled(MOST_CHECKED),
            limit: scaled(LIMIT),
            around: Enclosing::new(census.declared),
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

    /// Checks a node with several owners. It takes a `dyn`, so that it is compiled once.
    fn shared(&mut self, id: u64, node: Summary, depth: u32, enter: &dyn Fn(&mut Self)) {
        let here = (self.around.place(depth), self.listing.as_ref().map(|it| it.id));
        let met = self.met.entry(id).or_default();
        let Some(last) = met.last.replace(here) else { return enter(self) };
        if last == here || node.closed_at(0) == Some(true) {
            return;
        }
        let Some(list) = met.list.clone() else {
            let listing = Listing { id, depth, list: UseList::default() };
            let listed = self.while_listing(Some(listing), enter);
            let list = Rc::new(listed.map(|it| it.list.finish()).unwrap_or_default());
            self.met.entry(id).or_default().list = Some(list.clone());
            self.pass_on(id, list, depth);
            return;
        };
        self.pass_on(id, list.clone(), depth);
        if let Some(words) = list.whole() {
            if !words.iter().all(|&word| self.step() && self.around.suits(word, depth)) {
                // The list does not tell which wrong index comes first.
                self.while_listing(None, enter);
            }
            return;
        }
        let key = (id, self.around.surrounding(node, depth));
        if !self.checked.contains(&key) {
            self.around.steps += AGAIN;
            self.while_listing(None, enter);
            if self.checked.len() as u64 >= self.most_checked {
                self.checked.clear();
            }
            self.checked.insert(key);
        }
    }

    fn while_listing(
        &mut self,
        listing: Option<Listing>,
        enter: &dyn Fn(&mut Self),
    ) -> Option<Listing> {
        let outer = replace(&mut self.listing, listing);
        enter(self);
        replace(&mut self.listing, outer)
    }

    /// Adds a node's list to the one that is being made. A long one is first paid for, or else cut short for good.
    fn pass_on(&mut self, id: u64, mut list: Rc<UseList>, depth: u32) {
        let Some(outer) = &mut self.listing else { return };
        if list.len() > self.few {
            self.allowance = self.allowance.saturating_sub(list.len() as u64);
            if self.allowance == 0 {
                list = Rc::new(list.cut_short(self.few));
                self.met.entry(id).or_default().list = Some(list.clone());
            }
        }
        outer.list.add_all(&list, depth.saturating_sub(outer.depth));
    }
}

impl Visitor for Check {
    const __MINDS_BINDERS: bool = true;

    fn name(&mut self, name: AnyName, depth: u32) {
        let (true, AnyName::Bound(index, sort)) = (self.step(), name) else { return };
        self.error = self.around.fault_of(index, sort, depth);
        if let Some(outer) = &mut self.listing {
            outer.list.add(self.around.word(index, sort), depth.saturating_sub(outer.depth));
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
        if node.is_shared() {
            self.shared(node.id(), node.summary(), depth, &|check| node.enter(check, depth));
        } else {
            node.enter(self, depth);
        }
    }
}

#[cfg(test)]
mod tests {
    use ln_macros::PermType;

    use super::*;
    use crate::atoms::{Hint, Name, Sort};
    use crate::node::Node;
    use crate::operations::PermType;
    use crate::operations::validate::scopes_with;
    use crate::traversal::Mapper;

    #[derive(PermType)]
    enum Term {
        /// Each is repeated, so that its node is large.
        Vars(Vec<Name>),
        TyVars(Vec<Name<u8>>),
        App(Node<Self>, Node<Self>),
        Lam(Hint, #[binder] Node<Self>),
        TyLam(Hint<u8>, #[binder] Node<Self>),
        Hintless(#[binder] Node<Self>),
    }

    /// A binder that tells the walk nothing of itself.
    struct ByHand<T>(T);

    impl<T: PermType> PermType for ByHand<T> {
        fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
            self.0.visit_names(visitor, depth + 1);
        }

        fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
            Self(self.0.map_names(mapper, depth + 1))
        }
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
        /// How often each binder is repeated, so that indices cross from one word into another.
        width: usize,
        earlier: Vec<Node<Term>>,
    }

    impl Random {
        fn below(&mut self, bound: usize) -> usize {
            self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (self.state >> 33) as usize % bound
        }

        fn names<S: 'static>(&mut self) -> Vec<Name<S>> {
            vec![Name::Bound(self.below(4 * self.width) as u32); 4]
        }

        /// Binders of one kind around the `body`, which is told of them.
        fn scope(
            &mut self,
            kind: usize,
            stack: &Stack,
            body: impl FnOnce(&mut Self, &Stack) -> Node<Term>,
        ) -> Node<Term> {
            let sort = [Some(Sort::of::<()>()), Some(Sort::of::<u8>()), None][kind];
            let body =
                body(self, &[stack.clone(), vec![(sort.is_some(), sort); self.width]].concat());
            (0..self.width).fold(body, |body, _| match kind {
                0 => Term::Lam(Hint::default(), body).into(),
                1 => Term::TyLam(Hint::default(), body).into(),
                _ => Term::Hintless(body).into(),
            })
        }

        /// A term that is seldom wrong under these binders, and is often an earlier one.
        fn term(&mut self, height: u32, stack: &Stack) -> Node<Term> {
            let term = match self.below(if height == 0 { 5 } else { 14 }) {
                0 => Term::Vars(self.names()).into(),
                1 => Term::TyVars(self.names()).into(),
                2..5 if !self.earlier.is_empty() => {
                    let back = self.below(self.earlier.len().min(6));
                    self.earlier[self.earlier.len() - 1 - back].clone()
                }
                2..5 => return self.term(height, stack),
                kind @ 5..9 => {
                    self.scope(kind.max(6) - 6, stack, |it, stack| it.term(height - 1, stack))
                }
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
    fn the_first_error_is_that_of_the_tree_however_short_the_lists_are() {
        let (mut verdicts, mut entered_again) = (HashSet::default(), 0);
        for seed in 0..1500 {
            let width = [1, 1, 23, 37][seed as usize % 4];
            let mut random = Random { state: seed, width, earlier: Vec::new() };
            let body = |it: &mut Random, stack: &Stack| {
                Term::App(it.term(5, stack), it.term(5, stack)).into()
            };
            let term = random.scope(0, &Vec::new(), |it, stack| it.scope(2, stack, body));
            let wanted = naive(&term, &mut Vec::new()).err();
            verdicts.insert(wanted.as_ref().map(std::mem::discriminant));
            for (few, allowance, most_checked) in
                [(0, 0, 100), (1, 0, 2), (1, 9, 100), (2, 0, 100), (FEW, 0, 0)]
            {
                let mut check =
                    Check { few, allowance, most_checked, limit: u64::MAX, ..Check::default() };
                term.visit_names(&mut check, 0);
                assert_eq!(check.error, wanted, "seed {seed}, {few} words, allowance {allowance}");
                entered_again += check.checked.len();
            }
        }
        assert!(verdicts.len() == 4 && entered_again > 1500, "{verdicts:?}, {entered_again}");
    }

    #[test]
    fn the_first_use_decides_also_in_a_node_that_passed_under_a_hand_written_binder() {
        let term = || Node::new(Term::Vars(vec![Name::Bound(0); 4]));
        let ty = || Node::new(Term::TyVars(vec![Name::Bound(0); 4]));
        // This has the check list the sort of terms first.
        let body = term();
        let lams = [(); 2].map(|()| Term::Lam(Hint::default(), body.clone()));
        let both = Node::new(Term::App(ty(), term()));
        let value =
            (lams, ByHand(both.clone()), ByHand(ByHand(both.clone())), Term::Hintless(both));
        let (found, earlier) = (Sort::of::<()>(), Sort::of::<u8>());
        let wanted = ScopeError::MixedSorts { index: 0, found, earlier };
        assert_eq!(scopes_with(&value, EFFORT), Err(wanted));
    }

    /// It lies under 2^40 sequences of sorts, and only long lists can show that it is right in each.
    fn costly(root: fn(Term) -> Node<Term>) -> Node<Term> {
        let lam = |body| Node::new(Term::Lam(Hint::default(), body));
        let leaf = Node::new(Term::Vars((40..4040).map(Name::Bound).collect()));
        let large = (0..600).fold(leaf, |below, _| Term::App(below.clone(), below).into());
        let mixed = (0..40).fold(large, |below, _| {
            root(Term::App(lam(below.clone()), Term::TyLam(Hint::default(), below).into()))
        });
        (0..4000).fold(mixed, |body, _| lam(body))
    }

    #[test]
    fn a_value_that_was_not_stored_is_tried_again_with_longer_lists() {
        assert_eq!(scopes_with(&costly(Node::new), 1), Ok(()));
    }

    #[test]
    #[cfg(feature = "serde")]
    fn a_stored_value_has_one_try() {
        assert_eq!(scopes_with(&costly(Node::stored), 1), Err(ScopeError::TooCostly));
        assert_eq!(scopes_with(&costly(Node::stored), EFFORT), Ok(()));
    }
}
