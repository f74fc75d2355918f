//! One equation without a reducer: every assignment of small ground terms is tried.

use ln_runtime::prelude::*;
use ln_runtime::{MetaScope, Unifier, UnifyError};
use ln_tests::check;
use proptest::prelude::*;

use crate::lambda::{Term, Unknown, app, lam, var};

/// The parameters and the scope of each metavariable. `b` is an argument of one that lacks it.
const METAS: [(&[&str], &[&str]); 3] = [(&[], &["a", "b"]), (&["p"], &["a"]), (&["p", "q"], &[])];

/// A term whose metavariables are numbered, and whose variables are spelled.
#[derive(Clone, Debug)]
enum Plain {
    Var(&'static str),
    Hole(usize, Vec<Plain>),
    Lam(&'static str, Box<Plain>),
    App(Box<Plain>, Box<Plain>),
}

fn plain() -> impl Strategy<Value = Plain> {
    let variable =
        || prop::sample::select(&["x", "y", "x", "y", "b", "a"][..]).prop_map(Plain::Var);
    let hole = |argument: BoxedStrategy<Plain>| {
        (0..3_usize, prop::collection::vec(argument, 2)).prop_map(|(meta, mut arguments)| {
            arguments.truncate(METAS[meta].0.len());
            Plain::Hole(meta, arguments)
        })
    };
    prop_oneof![1 => variable(), 2 => hole(variable().boxed())].prop_recursive(
        2,
        5,
        2,
        move |part| {
            prop_oneof![
                6 => (part.clone(), part.clone()).prop_map(|(f, a)| Plain::App(f.into(), a.into())),
                2 => part.clone().prop_map(|body| Plain::Lam("y", body.into())),
                1 => hole(part),
            ]
        },
    )
}

/// Builds the term, with `hole` for each metavariable and its arguments.
fn build(plain: &Plain, hole: &impl Fn(usize, Vec<Term>) -> Term) -> Term {
    match plain {
        Plain::Var(x) => var(x),
        Plain::Hole(meta, arguments) => {
            hole(*meta, arguments.iter().map(|it| build(it, hole)).collect())
        }
        Plain::Lam(x, body) => lam(x, build(body, hole)),
        Plain::App(function, argument) => app(build(function, hole), build(argument, hole)),
    }
}

/// The ground terms of up to three constructors that one metavariable may stand for.
fn candidates(meta: usize) -> Vec<Term> {
    let (parameters, scope) = METAS[meta];
    let leaves: Vec<_> = parameters.iter().chain(scope).map(|x| var(x)).collect();
    let apps = leaves.iter().flat_map(|f| leaves.iter().map(|a| app(f.clone(), a.clone())));
    let lams = leaves.iter().cloned().chain([var("z")]).map(|body| lam("z", body));
    leaves.iter().cloned().chain(apps).chain(lams).collect()
}

fn ground(plain: &Plain, solutions: [&Term; 3]) -> Term {
    build(plain, &|meta, arguments| {
        let parameters = METAS[meta].0.iter().map(|x| Atom::named(x));
        solutions[meta].subst_many(&Vec::from_iter(parameters.zip(arguments)))
    })
}

/// A unifier whose scopes are permuted, and its three metavariables.
fn unifier(perm: &Perm) -> (Unifier<Term>, [Atom<Unknown>; 3]) {
    let mut unifier = Unifier::<Term>::new();
    let metas = METAS.map(|(_, scope)| {
        let scope: Vec<_> = scope.iter().map(|x| perm.apply(Atom::named(x))).collect();
        unifier.fresh("m", &MetaScope::only(&scope))
    });
    (unifier, metas)
}

fn generic(metas: [Atom<Unknown>; 3]) -> Vec<Term> {
    let parameters = |meta: usize| METAS[meta].0.iter().map(|x| var(x)).collect();
    (0..3).map(|meta| Term::Hole(metas[meta].into(), parameters(meta))).collect()
}

/// Whether `ground` is an instance of `general`, by a matcher that shares nothing with the unifier.
/// `found` has a body for each metavariable so far.
fn matches(
    unifier: &Unifier<Term>,
    general: &Term,
    ground: &Term,
    found: &mut Vec<(Name<Unknown>, Term)>,
) -> bool {
    match (general, ground) {
        (Term::Hole(meta, arguments), _) => {
            let atoms: Option<Vec<_>> = arguments
                .iter()
                .map(|it| if let Term::Var(x) = it { x.atom() } else { None })
                .collect();
            let body = ground.close_many(&atoms.expect("patterns have patterns as solutions"));
            let scope = unifier.scope(meta.atom().unwrap());
            found.push((*meta, body.clone()));
            body.free_atoms().into_iter().all(|atom| scope.contains(atom))
                && found.iter().all(|(other, earlier)| other != meta || *earlier == body)
        }
        (Term::App(f, a), Term::App(g, b)) => {
            matches(unifier, f, g, found) && matches(unifier, a, b, found)
        }
        (Term::Lam(_, ours), Term::Lam(_, theirs)) => {
            let (x, ours) = ours.unbind();
            matches(unifier, &ours, &theirs.open(x), found)
        }
        _ => general == ground,
    }
}

fn is_pattern(plain: &Plain) -> bool {
    match plain {
        Plain::Var(_) => true,
        Plain::Hole(meta, arguments) => match &arguments[..] {
            [] => true,
            [Plain::Var(x)] => !METAS[*meta].1.contains(x),
            [Plain::Var(x), Plain::Var(y)] => x != y,
            _ => false,
        },
        Plain::Lam(_, body) => is_pattern(body),
        Plain::App(function, argument) => is_pattern(function) && is_pattern(argument),
    }
}

#[test]
fn it_agrees_with_brute_force() {
    let candidates = [0, 1, 2].map(candidates);
    let [solved, refused, stuck, instances] = [(); 4].map(|()| std::cell::Cell::new(0));
    check(400, (plain(), plain()), |(left, right)| {
        let sides = [left, right].map(|it| Plain::Lam("x", Plain::Lam("y", it.into()).into()));
        let solve = |perm: &Perm| {
            let (mut unifier, metas) = unifier(perm);
            let hole = |meta: usize, arguments| Term::Hole(metas[meta].into(), arguments);
            let [left, right] = sides.each_ref().map(|side| build(side, &hole).permute(perm));
            (unifier.unify(&left, &right), unifier, metas, [left, right])
        };
        let (outcome, unifier, metas, [left, right]) = solve(&Perm::identity());
        let general = unifier.fill(&generic(metas));

        let perm = Perm::swap(Atom::named("a"), Atom::named("c"));
        let (permuted_outcome, permuted, permuted_metas, _) = solve(&perm);
        let renamed = |terms: Vec<Term>| terms.canonical(|atom| atom.downcast::<()>().is_some()).0;
        let kind = |outcome: &Result<_, _>| outcome.as_ref().err().map(std::mem::discriminant);
        prop_assert_eq!(kind(&outcome), kind(&permuted_outcome));
        prop_assert_eq!(
            renamed(general.permute(&perm)),
            renamed(permuted.fill(&generic(permuted_metas)))
        );

        let are_patterns = sides.iter().all(is_pattern);
        if let Err(UnifyError::Stuck { .. }) = outcome {
            prop_assert!(!are_patterns);
            stuck.set(stuck.get() + 1);
            return Ok(());
        }
        if outcome.is_ok() {
            prop_assert_eq!(unifier.fill(&left), unifier.fill(&right));
            for (solution, (parameters, scope)) in general.iter().zip(METAS) {
                let is_allowed =
                    |atom: &Atom| parameters.iter().chain(scope).any(|x| Atom::named(x) == *atom);
                prop_assert!(solution.free_atoms().iter().all(is_allowed));
            }
        }
        let count = if outcome.is_ok() { &solved } else { &refused };
        count.set(count.get() + 1);

        // A metavariable that does not occur needs only one value.
        let choices = [0, 1, 2].map(|meta| {
            let occurs = metas[meta].occurs_in(&left) || metas[meta].occurs_in(&right);
            &candidates[meta][..if occurs { candidates[meta].len() } else { 1 }]
        });
        for (k, m, n) in choices[0].iter().flat_map(|k| {
            choices[1].iter().flat_map(move |m| choices[2].iter().map(move |n| (k, m, n)))
        }) {
            if ground(&sides[0], [k, m, n]) == ground(&sides[1], [k, m, n]) {
                prop_assert!(outcome.is_ok(), "{outcome:?}, but {k:?}, {m:?}, {n:?} solve it");
                if are_patterns {
                    let found = &mut Vec::new();
                    prop_assert!(
                        general
                            .iter()
                            .zip([k, m, n])
                            .all(|(it, ground)| matches(&unifier, it, ground, found))
                    );
                    instances.set(instances.get() + 1);
                }
            }
        }
        Ok(())
    });
    let counts = [solved, refused, stuck, instances].map(|count| count.get());
    assert!(counts.iter().all(|&count| count >= 30), "{counts:?}");
}
