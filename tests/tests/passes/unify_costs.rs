//! The work of unification, counted in steps.

use ln_runtime::prelude::*;
use ln_runtime::{Blocked, MetaScope, Subterms, Unifier};

use crate::counted::{Counted, Counter, assert_linear, work_of};
use crate::lambda::Unknown;

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
enum Term {
    #[var]
    Var(Name),
    #[meta]
    Hole(Name<Unknown>, Vec<Term>),
    Pair(#[ln(via = Counted)] Counter<Term>, Node<Term>, Node<Term>),
    Lam(#[binder] Node<Term>),
}

fn pair(left: Term, right: Term) -> Term {
    Term::Pair(Counter::new(), left.into(), right.into())
}

fn lam(body: Term) -> Term {
    Term::Lam(body.into())
}

/// The hole, at the variables with these indices.
fn at(meta: Atom<Unknown>, indices: &[u32]) -> Term {
    Term::Hole(meta.into(), indices.iter().map(|&index| Term::Var(Name::Bound(index))).collect())
}

fn constant() -> Term {
    lam(Term::Var(Name::Bound(0)))
}

#[test]
fn a_chain_over_two_levels_is_linear() {
    for (indices, reduces) in [(&[][..], false), (&[0], false), (&[], true), (&[0], true)] {
        assert_linear(|n| {
            let (mut unifier, outer, inner) =
                (Unifier::<Term>::new(), MetaScope::now(), MetaScope::now());
            (0..n).fold(constant(), |last, _| {
                let (a, b) = (unifier.fresh("a", &outer), unifier.fresh("b", &inner));
                let (left, right) = (lam(at(a, indices)), lam(pair(last, at(b, &[]))));
                match reduces {
                    true => unifier.unify_with(&left, &right, |_, it| Ok::<_, Blocked>(it.clone())),
                    false => unifier.unify(&left, &right),
                }
                .unwrap();
                assert!(unifier.scope(b).is_subset(&outer));
                at(a, indices)
            });
        });
    }
}

#[test]
fn a_solution_that_occurs_twice_under_binders_is_filled_once() {
    assert_linear(|n| {
        let mut unifier = Unifier::<Term>::new();
        let last = (0..n).fold(unifier.fresh("m", &MetaScope::none()), |below, _| {
            let (meta, half) = (unifier.fresh("m", &MetaScope::none()), lam(at(below, &[0])));
            let both = pair(pair(half.clone(), half), pair(at(below, &[0]), at(below, &[0])));
            unifier.unify(&lam(at(meta, &[0])), &lam(both)).unwrap();
            meta
        });
        assert_eq!(unifier.fill(&lam(at(last, &[0]))).free_atoms_of::<Unknown>().len(), 1);
    });
}

#[test]
fn a_clash_at_the_root_takes_constant_time() {
    let steps = |n| {
        let mut unifier = Unifier::<Term>::new();
        let list = (0..n).fold(constant(), |rest, _| {
            let item = at(unifier.fresh("a", &MetaScope::all()), &[]);
            unifier.unify(&item, &constant()).unwrap();
            pair(item, rest)
        });
        work_of(|| assert!(unifier.try_unify(&list, &constant()).is_err()))
    };
    assert_eq!(steps(10), steps(1000));
}

#[test]
fn a_tree_of_vectors_is_unified_in_linear_time() {
    #[derive(Clone, Debug, PermType, LocallyNameless, Subterms)]
    enum Ty {
        #[meta]
        Hole(Name<Unknown>),
        Con(u8, Vec<Ty>),
    }

    /// It counts, since a copy of the children would be made only to be compared.
    impl PartialEq for Ty {
        fn eq(&self, other: &Self) -> bool {
            Counter::<Self>::new() == Counter::new()
                && match (self, other) {
                    (Self::Hole(a), Self::Hole(b)) => a == b,
                    (Self::Con(a, xs), Self::Con(b, ys)) => (a, xs) == (b, ys),
                    _ => false,
                }
        }
    }

    assert_linear(|n| {
        let nest = |leaf| (0..n).fold(leaf, |it, _| Ty::Con(0, vec![it]));
        let (open, leaf) = (Ty::Hole(Atom::named_of("m").into()), Ty::Con(1, vec![]));
        let mut unifier = Unifier::<Ty>::new();
        unifier.unify(&nest(open.clone()), &nest(leaf.clone())).unwrap();
        assert_eq!(unifier.fill(&open), leaf);
    });
}

#[test]
fn terms_that_differ_at_the_bottom_are_reduced_in_linear_time() {
    assert_linear(|n| {
        let mut unifier = Unifier::<Term>::new();
        let hole = at(unifier.fresh("m", &MetaScope::none()), &[]);
        let [left, right] =
            [hole, constant()].map(|end| (0..n).fold(end, |rest, _| pair(constant(), rest)));
        unifier.unify_with(&left, &right, |_, it| Ok(it.clone())).unwrap();
    });
}

#[test]
fn a_few_definitions_that_differ_in_no_name_are_remembered() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Ty {
        #[meta]
        Hole(Name<Ty>),
        Alias(u32),
        Pair(Vec<Ty>),
    }
    let mut unfolded = 0;
    let unfold = |_: &mut Unifier<Ty>, ty: &Ty| {
        let &Ty::Alias(n) = ty else { return Ok(ty.clone()) };
        unfolded += 1;
        Ok(Ty::Pair(n.checked_sub(2).map_or(vec![], |below| vec![Ty::Alias(below); 2])))
    };
    Unifier::new().unify_with(&Ty::Alias(14), &Ty::Alias(15), unfold).unwrap();
    // As a tree, each side has 255 aliases.
    assert!(unfolded < 255, "{unfolded}");
}

#[test]
fn only_the_first_stuck_equation_of_another_kind_is_filled() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Row {
        #[meta]
        Hole(Name<Row>),
        Endless(Countable<Term>, Term),
    }
    assert_linear(|n| {
        let (mut unifier, scope) = (Unifier::<Term>::new(), MetaScope::none());
        let _ = unifier.fresh_of::<Row>("r", &scope);
        let [solved, unsolved] = [(); 2].map(|()| at(unifier.fresh("m", &scope), &[]));
        unifier.unify(&solved, &constant()).unwrap();
        let large = (0..n).fold(constant(), |rest, _| pair(solved.clone(), rest));
        let row = |term: &Term| Row::Endless(Countable::from_fn([], |_| constant()), term.clone());
        let error = unifier.unify(&vec![row(&large); n], &vec![row(&unsolved); n]).unwrap_err();
        assert!(error.to_string().contains("outside the pattern fragment"), "{error}");
    });
}
