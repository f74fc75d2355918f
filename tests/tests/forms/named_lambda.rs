//! Derived substitution and `==` against the textbook's, over each kind of pointer.

use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;
use std::sync::Arc;

use crate::lambda::{Named, spellings, terms};
use crate::property::check;
use ln_runtime::prelude::*;
use proptest::prelude::*;

/// Respells the binder that `path` leads to, with or without its occurrences, and with no care for
/// capture. The result is close to the original, and may or may not be equivalent.
fn respell(term: &Named, path: u32, to: &str) -> Named {
    let (turn, rest) = (path % 4, path / 4);
    match term {
        Named::Var(_) => Named::Var(to.into()),
        Named::Lam(_, body) if turn == 0 => Named::Lam(to.into(), body.clone()),
        Named::Lam(x, body) if turn == 1 => {
            Named::Lam(to.into(), body.subst(x, &Named::Var(to.into())).into())
        }
        Named::Lam(x, body) => Named::Lam(x.clone(), respell(body, rest, to).into()),
        Named::App(f, a) if turn < 2 => Named::App(respell(f, rest, to).into(), a.clone()),
        Named::App(f, a) => Named::App(f.clone(), respell(a, rest, to).into()),
    }
}

fn neighbours() -> impl Strategy<Value = (Named, Named)> {
    (terms(), any::<u32>(), spellings())
        .prop_map(|(term, path, to)| (respell(&term, path, &to), term))
}

/// Whether the textbook had to rename a binder to get this result.
fn renamed(result: &Named) -> bool {
    match result {
        Named::Var(_) => false,
        Named::Lam(x, body) => x.ends_with('\'') || renamed(body),
        Named::App(f, a) => renamed(f) || renamed(a),
    }
}

macro_rules! over {
    ($($module:ident: $pointer:ident),*) => {$(mod $module {
        use super::*;

        #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, PermType, LocallyNameless, Subst)]
        enum Term {
            #[var]
            Var(Name),
            Lam(Hint, #[binder] $pointer<Term>),
            App($pointer<Term>, $pointer<Term>),
        }

        fn build(term: &Named) -> $pointer<Term> {
            $pointer::new(match term {
                Named::Var(x) => Term::Var(Atom::named(x).into()),
                Named::Lam(x, body) => Term::Lam(Hint::new(x), build(body).close(Atom::named(x))),
                Named::App(f, a) => Term::App(build(f), build(a)),
            })
        }

        /// Reads the indices itself, so that a fault in `close` cannot hide one in `open`.
        fn read(term: &Term, depth: u32) -> Named {
            match term {
                Term::Var(Name::Free(x)) => Named::Var(x.to_string()),
                Term::Var(Name::Bound(index)) => Named::Var(format!("b{}", depth - 1 - index)),
                Term::Lam(_, body) => Named::Lam(format!("b{depth}"), read(body, depth + 1).into()),
                Term::App(f, a) => Named::App(read(f, depth).into(), read(a, depth).into()),
            }
        }

        #[track_caller]
        fn assert_is(term: &Term, expected: &Named) {
            assert!(read(term, 0).alpha_eq(expected), "{term:?} is not {expected:?}");
            assert_eq!(*term, *build(expected));
        }

        #[test]
        fn equality_hash_and_order_are_those_of_alpha_equivalence() {
            let hasher = RandomState::new();
            let agree = |(s, t): &(Named, Named)| {
                let (left, right, equivalent) = (build(s), build(t), s.alpha_eq(t));
                assert_eq!(left == right, equivalent);
                assert_eq!(hasher.hash_one(&left) == hasher.hash_one(&right), equivalent);
                assert_eq!(left.cmp(&right).is_eq(), equivalent);
                assert_eq!(left.partial_cmp(&right), Some(right.cmp(&left).reverse()));
                equivalent
            };
            check(400, 60, neighbours(), |pair| agree(&pair) && pair.0 != pair.1);
            check(400, 100, neighbours(), |pair| !agree(&pair));
        }

        #[test]
        fn the_order_is_transitive() {
            check(100, 80, prop::collection::vec(terms(), 6), |terms| {
                let mut terms: Vec<_> = terms.iter().map(build).collect();
                terms.sort();
                assert!((0..6).all(|j| (0..j).all(|i| terms[i] <= terms[j])));
                terms[0] < terms[5]
            });
        }

        #[test]
        fn free_atoms_are_the_free_variables() {
            check(300, 100, terms(), |term| {
                let expected: Vec<_> = term.free().iter().map(|x| Atom::named(x)).collect();
                assert_eq!(build(&term).free_atoms(), expected);
                expected.len() > 1
            });
        }

        #[test]
        fn subst_instantiate_and_open_are_substitution() {
            check(400, 60, (terms(), spellings(), terms(), spellings()), |(term, x, value, y)| {
                let (expected, atom) = (term.subst(&x, &value), Atom::named(&x));
                let body = build(&term).close(atom);
                assert_is(&build(&term).subst(atom, &build(&value)), &expected);
                assert_is(&build(&term).subst(atom, &*build(&value)), &expected);
                assert_is(&body.instantiate(&build(&value)), &expected);
                assert_is(&body.open(Atom::named(&y)), &term.subst(&x, &Named::Var(y)));
                renamed(&expected)
            });
        }

        #[test]
        fn the_many_forms_are_simultaneous() {
            let pairs = prop::collection::vec((spellings(), terms()), 0..4);
            check(300, 30, (terms(), pairs), |(term, pairs)| {
                // By way of new variables. The last pair goes first, so it shadows.
                let marked = pairs.iter().enumerate().rfold(term.clone(), |term, (i, (x, _))| {
                    term.subst(x, &Named::Var(format!("m{i}")))
                });
                let expected = (pairs.iter().enumerate())
                    .fold(marked, |term, (i, (_, value))| term.subst(&format!("m{i}"), value));

                let built: Vec<_> = pairs.iter().map(|(x, v)| (Atom::named(x), build(v))).collect();
                assert_is(&build(&term).subst_many(&built), &expected);
                let (atoms, values): (Vec<_>, Vec<_>) = built.into_iter().unzip();
                assert_is(&build(&term).close_many(&atoms).instantiate_many(&values), &expected);
                !pairs.iter().rfold(term, |term, (x, v)| term.subst(x, v)).alpha_eq(&expected)
            });
        }

        /// Each substitution shares its value, so the later ones meet a graph, not a tree.
        #[test]
        fn a_chain_of_substitutions_agrees() {
            let pairs = prop::collection::vec((spellings(), terms()), 3);
            check(100, 30, (terms(), pairs), |(mut expected, pairs)| {
                let mut term = build(&expected);
                for (x, value) in &pairs {
                    term = term.subst(Atom::named(x), &build(value));
                    expected = expected.subst(x, value);
                }
                assert_eq!(term, build(&expected));
                renamed(&expected)
            });
        }
    })*};
}

over!(node: Node, boxed: Box, rc: Rc, arc: Arc);
