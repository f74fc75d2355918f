//! Type schemes, against a model that keeps its own solutions and levels.

use ln_runtime::prelude::*;
use ln_runtime::{Countable, MetaScope, Subterms, Unifier};
use ln_tests::{assert_panics, check};
use proptest::prelude::*;

use crate::counted::{Counted, Counter, assert_linear};

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
enum Ty {
    #[meta]
    Var(Name<Ty>),
    Fun(#[ln(via = Counted)] Counter<Ty>, Node<Ty>, Node<Ty>),
    All(#[binder] Node<Ty>),
    Record(Node<Row>),
    Family(Countable<Name<Ty>>),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
enum Row {
    #[meta]
    Var(Name<Row>),
    Only(Ty),
}

fn var(name: impl Into<Name<Ty>>) -> Node<Ty> {
    Ty::Var(name.into()).into()
}

fn fun(from: Node<Ty>, to: Node<Ty>) -> Node<Ty> {
    Ty::Fun(Counter::new(), from, to).into()
}

fn all(body: Node<Ty>) -> Node<Ty> {
    Ty::All(body).into()
}

const METAS: usize = 14;

/// Whether a metavariable is made outside the `let`. If it is solved, then as `a -> b`, where these are
/// so many places after it, and `b` may lie under a binder.
type Plan = (bool, Option<(usize, usize, bool)>);

struct Model<'a> {
    plans: &'a [Plan],
    atoms: Vec<Atom<Ty>>,
    is_outer: Vec<bool>,
    own: Vec<usize>,
}

impl Model<'_> {
    fn solution(&self, meta: usize) -> Option<(usize, usize, bool)> {
        let (a, b, binds) = self.plans[meta].1?;
        (meta + a.max(b) < METAS).then_some((meta + a, meta + b, binds))
    }

    fn body(&mut self, meta: usize, depth: u32) -> Node<Ty> {
        match self.solution(meta) {
            Some((a, b, false)) => fun(self.body(a, depth), self.body(b, depth)),
            Some((a, b, true)) => fun(self.body(a, depth), all(self.body(b, depth + 1))),
            None if self.is_outer[meta] => var(self.atoms[meta]),
            None => {
                if !self.own.contains(&meta) {
                    self.own.push(meta);
                }
                let index = self.own.iter().position(|&it| it == meta).unwrap();
                var(Name::Bound(depth + index as u32))
            }
        }
    }
}

#[test]
fn a_scheme_binds_the_unsolved_metavariables_that_the_outside_cannot_see() {
    let solution = prop::option::weighted(0.8, (1..4_usize, 1..4_usize, any::<bool>()));
    let plans = prop::collection::vec((prop::bool::weighted(0.05), solution), METAS);
    check(128, plans, |plans| {
        let (mut unifier, outer, inner) =
            (Unifier::<Ty>::new(), MetaScope::now(), MetaScope::now());
        let is_outer = Vec::from_iter(plans.iter().map(|plan| plan.0));
        let mut fresh = |meta: usize| {
            unifier.fresh(&format!("t{meta}"), if is_outer[meta] { &outer } else { &inner })
        };
        let atoms = Vec::from_iter((0..METAS).map(&mut fresh));
        let mut model = Model { plans: &plans, atoms: atoms.clone(), is_outer, own: Vec::new() };
        for meta in 0..METAS {
            let Some((a, b, binds)) = model.solution(meta) else { continue };
            let to = if binds { all(var(atoms[b])) } else { var(atoms[b]) };
            unifier.unify(&var(atoms[meta]), &fun(var(atoms[a]), to)).unwrap();
            if model.is_outer[meta] {
                (model.is_outer[a], model.is_outer[b]) = (true, true);
            }
        }
        // One large node, at two depths.
        let shared = all(all(all(var(atoms[0]))));
        let scheme = unifier.generalise(&fun(shared.clone(), all(shared)), &outer);
        let mut expected = |depth: u32| all(all(all(model.body(0, depth + 3))));
        assert_eq!(*scheme.closed_body(), fun(expected(0), all(expected(1))));
        let spellings = model.own.iter().rev().map(|meta| format!("t{meta}"));
        assert!(scheme.pattern().iter().map(|hint| hint.fresh().to_string()).eq(spellings));
        Ok(())
    });
}

#[test]
fn other_kinds_are_filled_at_each_depth_and_stay_free() {
    let (mut unifier, outer, inner) = (Unifier::<Ty>::new(), MetaScope::now(), MetaScope::now());
    let a = unifier.fresh("a", &inner);
    let [solved, open] = ["r", "s"].map(|it| Row::Var(unifier.fresh_of::<Row>(it, &inner).into()));
    let record = |row: &Row| Node::new(Ty::Record(row.clone().into()));
    let only = |name| record(&Row::Only(Ty::Var(name)));
    unifier.unify(&record(&solved), &only(a.into())).unwrap();
    let ty = fun(record(&solved), all(fun(record(&solved), record(&open))));
    let body = fun(only(Name::Bound(0)), all(fun(only(Name::Bound(1)), record(&open))));
    assert_eq!(unifier.generalise(&ty, &outer), Bind::from_closed(vec![a.into()], body));
}

#[test]
fn a_metavariable_in_a_generated_family_is_bound_too() {
    let (mut unifier, outer, inner) = (Unifier::<Ty>::new(), MetaScope::now(), MetaScope::now());
    let [a, b] = ["a", "b"].map(|it| unifier.fresh(it, &inner));
    let ty =
        fun(all(Ty::Family(Countable::from_fn_any([a.into()], move |_| a.into())).into()), var(b));
    let scheme = unifier.generalise(&ty, &outer);
    assert!(!scheme.has_free_atoms() && scheme == Bind::many(&[b, a], ty));

    let nth = |k| Name::Free(Atom::nth_of(k));
    let endless = Ty::Family(Countable::unbounded_of::<Ty>([], Some, nth));
    assert_panics!(unifier.generalise(&endless, &outer), "infinitely many metavariables");
}

#[test]
fn a_dropped_argument_is_not_bound() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
    enum Term {
        #[var]
        Var(Name),
        #[meta]
        Hole(Name<Term>, Vec<Term>),
        Pair(Box<Term>, Box<Term>),
    }

    let (mut unifier, outer, inner) = (Unifier::<Term>::new(), MetaScope::now(), MetaScope::now());
    let [constant, dropped, kept] = ["c", "d", "k"].map(|it| unifier.fresh(it, &inner));
    let hole = |meta: Atom<Term>, arguments: &[Term]| Term::Hole(meta.into(), arguments.to_vec());
    let x = Term::Var(Atom::fresh("x").into());
    let both = Term::Pair(hole(kept, &[]).into(), hole(kept, &[]).into());
    unifier.unify(&hole(constant, &[x]), &both).unwrap();
    let scheme = unifier.generalise(&hole(constant, &[hole(dropped, &[])]), &outer);
    assert_eq!(scheme, Bind::many(&[kept], both));
}

#[test]
fn a_variable_of_the_same_sort_is_not_bound() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
    enum Term {
        #[var]
        Var(Name),
        #[meta]
        Hole(Name),
        Family(Countable<Node<Term>>),
        Unit,
    }

    let (mut unifier, outer) = (Unifier::<Term>::new(), MetaScope::now());
    let (x, a) = (Atom::fresh("x"), unifier.fresh("a", &MetaScope::now()));
    let family = Term::Family(Countable::from_fn([], |_| Term::Unit.into()));
    let all = [Term::Var(x.into()), Term::Hole(a.into()), family];
    assert_eq!(unifier.generalise(&all, &outer), Bind::many(&[a], all));
}

#[test]
fn a_chain_of_doublings_and_a_long_list_are_generalised_in_linear_time() {
    for is_doubled in [true, false] {
        assert_linear(|n| {
            let (mut unifier, outer) = (Unifier::<Ty>::new(), MetaScope::now());
            let inner = MetaScope::now();
            let last = (0..n).fold(var(unifier.fresh("t", &inner)), |last, _| {
                let [next, other] = [(); 2].map(|()| var(unifier.fresh("t", &inner)));
                let other = if is_doubled { last.clone() } else { other };
                unifier.unify(&next, &fun(last, other)).unwrap();
                next
            });
            let names = unifier.generalise(&last, &outer).pattern().len();
            assert_eq!(names, if is_doubled { 1 } else { n + 1 });
        });
    }
}

#[test]
fn a_part_with_nothing_to_bind_is_filled_once_for_all_depths() {
    for is_shared_by_solving in [true, false] {
        assert_linear(|n| {
            let (mut unifier, outer) = (Unifier::<Ty>::new(), MetaScope::now());
            let [solved, open] = [(); 2].map(|()| var(unifier.fresh("t", &outer)));
            unifier.unify(&solved, &fun(open.clone(), open)).unwrap();
            let last = (0..n).fold(solved, |last, _| {
                let both = fun(last.clone(), all(last));
                if !is_shared_by_solving {
                    return both;
                }
                let next = var(unifier.fresh("t", &outer));
                unifier.unify(&next, &both).unwrap();
                next
            });
            assert!(unifier.generalise(&last, &outer).pattern().is_empty());
        });
    }
}
