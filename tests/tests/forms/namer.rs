//! The spellings that `Namer` chooses, judged by the textbook's rules for named terms.

use std::collections::HashSet;

use crate::lambda::{Named, terms};
use crate::property::check;
use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless)]
pub enum Term {
    Var(Name),
    Lam(Hint, #[binder] Node<Term>),
    App(Node<Term>, Node<Term>),
}

/// Several spellings share a hint, so the hints alone would capture.
fn hint_for(spelling: &str) -> &str {
    spelling.strip_suffix("_at_length").unwrap_or(spelling)
}

pub fn build(term: &Named) -> Node<Term> {
    Node::new(match term {
        Named::Var(x) => Term::Var(Atom::named(x).into()),
        Named::Lam(x, body) => Term::Lam(Hint::new(hint_for(x)), build(body).close(Atom::named(x))),
        Named::App(f, a) => Term::App(build(f), build(a)),
    })
}

pub fn print(term: &Term, scope: &mut NameScope) -> Named {
    match term {
        Term::Var(name) => Named::Var(scope.name(*name)),
        Term::Lam(hint, body) => {
            let x = scope.binder(*hint);
            Named::Lam(x.to_string(), scope.under(&x, |scope| print(body, scope)).into())
        }
        Term::App(f, a) => Named::App(print(f, scope).into(), print(a, scope).into()),
    }
}

/// Prints by opening each binder.
fn print_by_opening(term: &Term, scope: &mut NameScope) -> Named {
    match term {
        Term::Var(_) => print(term, scope),
        Term::Lam(hint, body) => {
            let atom = hint.fresh();
            let x = scope.opened_binder(atom);
            let body = scope.under(&x, |scope| print_by_opening(&body.open(atom), scope));
            Named::Lam(x.to_string(), body.into())
        }
        Term::App(f, a) => {
            Named::App(print_by_opening(f, scope).into(), print_by_opening(a, scope).into())
        }
    }
}

/// The spelling and the body of each lambda, from left to right.
pub fn lambdas(term: &Named) -> Vec<(&str, &Named)> {
    match term {
        Named::Var(_) => Vec::new(),
        Named::Lam(x, body) => [vec![(x.as_str(), &**body)], lambdas(body)].concat(),
        Named::App(f, a) => [lambdas(f), lambdas(a)].concat(),
    }
}

pub fn spell(namer: &Namer, atoms: &[AnyAtom]) -> Vec<String> {
    namer.print(|scope| atoms.iter().map(|&atom| scope.name(atom)).collect())
}

#[test]
fn a_term_reads_back_equal_and_a_binder_is_renamed_only_where_it_would_capture() {
    check(2000, 200, terms(), |original| {
        let term = build(&original);
        let printed = Namer::new().print(|scope| print(&term, scope));
        assert!(printed.alpha_eq(&original), "{printed:?}");
        assert_eq!(Namer::new().print(|scope| print_by_opening(&term, scope)), printed);

        let mut renamed = false;
        for ((before, _), (after, body)) in lambdas(&original).into_iter().zip(lambdas(&printed)) {
            if after != hint_for(before) {
                assert!(body.free().iter().any(|x| x == hint_for(before)), "{printed:?}");
                renamed = true;
            }
        }
        renamed
    });
}

#[test]
fn free_atoms_with_one_spelling_are_told_apart_and_never_captured() {
    check(500, 150, terms(), |original| {
        let free = original.free();
        let disguise = |term: Node<Term>, x: &String| term.swap(Atom::named(x), Atom::fresh("x"));
        let term = free.iter().fold(build(&original), disguise);
        let printed = Namer::new().print(|scope| print(&term, scope));
        let closure = |term: &Named| {
            term.free().into_iter().fold(term.clone(), |body, x| Named::Lam(x, body.into()))
        };
        assert!(closure(&printed).alpha_eq(&closure(&original)), "{printed:?}");
        free.len() > 1
    });
}

#[test]
fn a_named_atom_has_first_claim_to_its_spelling() {
    let (fresh, x, x1) = (Atom::fresh("x"), Atom::named("x"), Atom::named("x1"));
    let atoms = [fresh, Atom::nth(1), x, x1, fresh, Atom::fresh("x1"), Atom::fresh("y")];
    let spellings = spell(&Namer::new(), &atoms.map(AnyAtom::from));
    assert_eq!([&spellings[2], &spellings[3], &spellings[6]], ["x", "x1", "y"]);
    assert_eq!(spellings[0], spellings[4]);
    assert_eq!(spellings.iter().collect::<HashSet<_>>().len(), 6);
}

#[test]
fn no_variable_is_spelled_as_a_reserved_word() {
    let reserved = ["x", "x2", "y1"];
    let namer = Namer::new().reserve(reserved);
    check(500, 150, terms(), |body| {
        let original = body.free().into_iter().fold(body, |body, x| Named::Lam(x, body.into()));
        let printed = namer.print(|scope| print(&build(&original), scope));
        assert!(printed.alpha_eq(&original), "{printed:?}");
        assert!(lambdas(&printed).iter().all(|(x, _)| !reserved.contains(x)), "{printed:?}");
        lambdas(&original).iter().any(|(x, _)| reserved.contains(x))
    });
    assert_eq!(spell(&namer, &[Atom::named("x").into(), Atom::fresh("x").into()]), ["x1", "x3"]);
    assert_eq!(namer.print(|scope| scope.binder(Hint::new("x")).to_string()), "x1");
}

#[test]
fn sorts_share_a_spelling_only_if_they_are_separate() {
    struct Type;
    let (x, a) = (Atom::named("x"), Atom::named_of::<Type>("x"));
    let binder_over_x = |namer: &Namer| {
        namer.print(|scope| {
            let a = scope.binder(Hint::from(a));
            [a.to_string(), scope.under(&a, |scope| scope.name(x))]
        })
    };
    let (shared, separate) = (Namer::new(), Namer::new().separate_sorts());
    assert_eq!(spell(&shared, &[x.into(), a.into()]), ["x", "x1"]);
    assert_eq!(spell(&separate, &[x.into(), a.into()]), ["x", "x"]);
    assert_eq!(binder_over_x(&shared), ["x1", "x"]);
    assert_eq!(binder_over_x(&separate), ["x", "x"]);
}

#[test]
fn a_hundred_thousand_nested_binders_with_one_hint_stay_apart() {
    fn list(term: &Term, scope: &mut NameScope, binders: &mut Vec<String>, uses: &mut Vec<String>) {
        ln_runtime::grow_stack(|| match term {
            Term::Var(name) => uses.push(scope.name(*name)),
            Term::Lam(hint, body) => {
                let x = scope.binder(*hint);
                binders.push(x.to_string());
                scope.under(&x, |scope| list(body, scope, binders, uses));
            }
            Term::App(f, a) => [f, a].iter().for_each(|term| list(term, scope, binders, uses)),
        });
    }

    let atoms: Vec<_> = (0..100_000).map(|_| Atom::fresh("x")).collect();
    let variables = atoms.iter().map(|&x| Node::new(Term::Var(x.into())));
    let body = variables.reduce(|f, a| Term::App(f, a).into()).unwrap().close_many(&atoms);
    let term = atoms.iter().rfold(body, |body, &x| Term::Lam(x.into(), body).into());
    let (binders, uses) = Namer::new().print(|scope| {
        let (mut binders, mut uses) = (Vec::new(), Vec::new());
        list(&term, scope, &mut binders, &mut uses);
        (binders, uses)
    });
    assert!(binders == uses);
    assert_eq!(binders.iter().collect::<HashSet<_>>().len(), atoms.len());
    assert!(binders[0] == "x" && binders.iter().all(|x| x.len() <= "x99999".len()));
}

#[test]
#[should_panic(expected = "a printer must make the same calls each time")]
fn a_printer_that_changes_between_its_runs_is_refused() {
    let mut atoms = vec![Atom::named("x")];
    let _ = Namer::new().print(|scope| atoms.pop().map(|atom| scope.name(atom)));
}

/// As in the pattern `(a, (b, default))`, where the default sees `b` and the body sees both.
#[test]
fn a_binder_captures_nothing_in_a_later_scope_with_other_neighbours() {
    let (a, b) = Namer::new().print(|scope| {
        let both = scope.binders(&[Hint::new("x"); 2]);
        scope.under(&both[1], |_| ());
        (scope.under(&both, |scope| scope.name(Name::<()>::Bound(1))), both[1].to_string())
    });
    assert_ne!(a, b);
}

#[test]
fn two_renamed_binders_differ_if_they_ever_share_a_scope() {
    let [a, b] = Namer::new().reserve(["x"]).print(|scope| {
        let both = scope.binders(&[Hint::new("x"); 2]);
        scope.under(&both[1], |_| ());
        scope.under(&both, |scope| [1, 0].map(|index| scope.name(Name::<()>::Bound(index))))
    });
    assert_ne!(a, b);
}
