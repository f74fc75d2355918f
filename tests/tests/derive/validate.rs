//! `validate_scopes` finds each index that opening would panic at.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ln_runtime::prelude::*;
use ln_runtime::testing::locally_closed;
use ln_runtime::{ScopeError, Sort};
use proptest::strategy::{Strategy, ValueTree};
use serde::{Deserialize, Serialize};

type Entry = (Result<Hint, Hint<Ty>>, Embed<Term>);

#[derive(Debug, PermType, LocallyNameless, Generate, Serialize, Deserialize)]
enum Term {
    Var(Name),
    Ty(Name<Ty>),
    App(Node<Term>, Node<Term>),
    Lam(Hint, #[binder] Node<Term>),
    Unpack(Hint<Ty>, Hint, #[binder(count = 2)] Node<Term>),
    Pi(Bind<Telescope<Entry>, Node<Term>>),
}

struct Ty;

/// The oracle: opens each binder at the sorts of its hints, and meets no index.
fn opens(term: &Term) -> bool {
    match term {
        Term::Var(name) => name.atom().is_some(),
        Term::Ty(name) => name.atom().is_some(),
        Term::App(left, right) => opens(left) && opens(right),
        Term::Lam(hint, body) => opens(&hint.unbind(body).1),
        Term::Unpack(ty, term, body) => {
            opens(&body.open_many::<AnyAtom>(&[ty.fresh().into(), term.fresh().into()]))
        }
        Term::Pi(bind) => {
            let (_, entries, body) = bind.unbind_any();
            entries.iter().all(|(_, embedded)| opens(embedded)) && opens(&body)
        }
    }
}

#[test]
fn it_accepts_just_the_stored_terms_that_open() {
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    let (mut accepted, mut of_wrong_sort, mut dangling) = (0, 0, 0);
    for _ in 0..150 {
        let term: Term = locally_closed().new_tree(&mut runner).unwrap().current();
        assert_eq!(term.validate_scopes(), Ok(()));
        let text = serde_json::to_string(&term.name_fresh_atoms()).unwrap();
        let edits = [(r#"{"Var":"#, r#"{"Ty":"#), (r#"{"Ty":"#, r#"{"Var":"#), (":0}", ":1}")];
        for (old, new) in edits {
            let Some(at) = text.rfind(old) else { continue };
            let edited = [&text[..at], new, &text[at + old.len()..]].concat();
            let loaded: Term = serde_json::from_str(&edited).unwrap();
            let verdict = loaded.validate_scopes();
            let opened = catch_unwind(AssertUnwindSafe(|| opens(&loaded))).unwrap_or(false);
            assert_eq!(verdict.is_ok(), opened, "{edited}");
            *match verdict {
                Ok(()) => &mut accepted,
                Err(ScopeError::Dangling { .. }) => &mut dangling,
                Err(_) => &mut of_wrong_sort,
            } += 1;
        }
    }
    assert!(
        accepted > 5 && of_wrong_sort > 5 && dangling > 5,
        "{accepted} {of_wrong_sort} {dangling}"
    );
}

#[test]
fn the_error_says_what_is_wrong() {
    #[derive(PermType, LocallyNameless)]
    struct Hintless(#[binder] (Name, Name<Ty>), #[binder] Name<Ty>);

    let (term, ty) = (Sort::of::<()>(), Sort::of::<Ty>());
    let lam = |body| Term::Lam(Hint::new("x"), Node::new(body));
    let error = lam(Term::Var(Name::Bound(1))).validate_scopes().unwrap_err();
    assert_eq!(error.to_string(), "the index 1 has no binder: it lies under 1 binder(s)");
    assert_eq!(
        lam(Term::Ty(Name::Bound(0))).validate_scopes(),
        Err(ScopeError::WrongSort { index: 0, found: ty, declared: term })
    );
    let hintless = |name| Hintless((Name::Bound(0), name), Name::Bound(0)).validate_scopes();
    assert_eq!(hintless(Atom::named_of("a").into()), Ok(()));
    assert_eq!(
        hintless(Name::Bound(0)),
        Err(ScopeError::MixedSorts { index: 0, found: ty, earlier: term })
    );
}

#[test]
fn it_looks_into_families() {
    let family = |last| Countable::periodic(vec![Term::Var(Name::Bound(0))], vec![last]);
    let scope = |last| Bind::<Hint, _>::from_closed(Hint::new("x"), family(last));
    assert_eq!(scope(Term::Var(Name::Bound(0))).validate_scopes(), Ok(()));
    assert!(matches!(
        scope(Term::Ty(Name::Bound(0))).validate_scopes(),
        Err(ScopeError::WrongSort { .. })
    ));
}

#[test]
fn a_shared_node_is_checked_under_each_binder_and_not_along_each_path() {
    let doubled = (0..60).fold(Node::new(Term::Var(Name::Bound(0))), |term, _| {
        Node::new(Term::App(term.clone(), term))
    });
    let lam = Node::new(Term::Lam(Hint::new("x"), doubled.clone()));
    assert_eq!(lam.validate_scopes(), Ok(()));
    let inner = Node::new(Term::Unpack(Hint::new_of("a"), Hint::new("x"), doubled.clone()));
    assert_eq!(Term::App(lam.clone(), inner).validate_scopes(), Ok(()));
    let as_type = Bind::<Hint<Ty>, _>::from_closed(Hint::new_of("a"), doubled);
    assert!((lam, as_type).validate_scopes().is_err());
}
