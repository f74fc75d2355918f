//! The stored format, version 1. `data/format-v1.json` pins it and must never change.

use std::process::Command;

use ln_runtime::prelude::*;
use serde::{Deserialize, Serialize};

struct Ty;

#[derive(Debug, PartialEq, PermType, LocallyNameless, Serialize, Deserialize)]
enum Term {
    Var(Name),
    TypeVar(Name<Ty>),
    Lam(Hint, #[binder] Node<Term>),
    At(Ignore<(u32, u32)>, Node<Term>),
    Let(Bind<Telescope<(Hint, Embed<Term>)>, Node<Term>>),
    Sum(Countable<Term>),
}

const STORED: &str = include_str!("../../data/format-v1.json");

fn var(atom: Atom) -> Term {
    Term::Var(atom.into())
}

fn samples() -> Vec<Term> {
    let (x, a, b) = (Atom::named("x"), Atom::fresh("a"), Atom::fresh("b"));
    let entries = Telescope(vec![(a.into(), Embed(var(x))), (b.into(), Embed(var(a)))]);
    let index = |i| Term::Var(Name::Bound(i));
    vec![
        var(x),
        var(Atom::named("a \"long\" spelling, with λ")),
        var(Atom::nth(u64::MAX)),
        index(3),
        Term::Lam(Hint::new("width"), Node::new(var(a)).close(a)),
        Term::TypeVar(Atom::named_of("x").into()),
        Term::At(Ignore((4, 9)), Node::new(var(Atom::nth(0)))),
        Term::Let(Bind::new(entries, &[a, b], Node::new(var(a)))),
        Term::Sum(Countable::periodic(vec![index(0)], vec![var(x), index(1)])),
    ]
}

#[test]
fn the_stored_file_reads_back_whole() {
    let read: Vec<Term> = serde_json::from_str(STORED).unwrap();
    assert_eq!(read, samples());
    // `==` does not see hints or ignored data.
    assert_eq!(format!("{read:?}"), format!("{:?}", samples()));
}

#[test]
fn we_write_what_the_stored_file_holds() {
    assert_eq!(
        serde_json::to_value(samples()).unwrap(),
        serde_json::from_str::<serde_json::Value>(STORED).unwrap()
    );
}

/// Binary formats store the positions of variants and fields, which JSON does not pin.
#[test]
fn the_positions_of_variants_and_fields_are_pinned() {
    let x = Atom::named("x");
    let value = (
        Name::Free(x),
        Name::Free(Atom::nth(5)),
        Countable::periodic(vec![7_u8], vec![8, 9]),
        Bind::one(x, Name::Free(x)),
    );
    let bytes = [0, 0, 1, b'x', 0, 1, 5, 0, 1, 7, 2, 8, 9, 1, b'x', 1, 0];
    assert_eq!(postcard::to_allocvec(&value).unwrap(), bytes);
    assert_eq!(postcard::from_bytes(&bytes), Ok(value));
}

#[test]
fn another_process_reads_back_equal_terms() {
    const TEXT: &str = "LN_TEST_STORED_TERMS";
    if let Ok(text) = std::env::var(TEXT) {
        // This process numbers its long spellings differently.
        assert_ne!(Atom::named("some other long spelling"), Atom::named("and one more of them"));
        assert_eq!(serde_json::from_str::<Vec<Term>>(&text).unwrap(), samples());
        return;
    }
    let mut child = Command::new(std::env::current_exe().unwrap());
    child
        .args(["--exact", "store::another_process_reads_back_equal_terms"])
        .env(TEXT, serde_json::to_string(&samples()).unwrap());
    let report = String::from_utf8(child.output().unwrap().stdout).unwrap();
    assert!(report.contains("1 passed"), "{report}");
}

#[test]
fn what_cannot_be_stored_says_why() {
    let error = |term: Term| serde_json::to_string(&term).unwrap_err().to_string();
    assert!(error(var(Atom::fresh("tmp"))).contains("fresh atom `tmp`"));
    let x = Atom::named("x");
    assert!(
        error(Term::Sum(Countable::from_fn([x], move |_| var(x)))).contains("generated family")
    );
}

#[test]
fn bad_input_is_an_error() {
    let error = |text| serde_json::from_str::<Term>(text).unwrap_err().to_string();
    assert!(
        error(r#"{"Sum": {"periodic": {"prefix": [], "cycle": []}}}"#)
            .contains("at least one element")
    );
    assert!(error(r#"{"Var": {"free": {"fresh": "x"}}}"#).contains("unknown variant `fresh`"));
    assert!(error(r#"{"Var": {"bound": -1}}"#).contains("expected u32"));
}

#[test]
fn a_deep_term_is_stored_and_read() {
    ln_tests::on_small_stack(|| {
        let deep = (0..100_000)
            .fold(Term::Var(Name::Bound(0)), |body, _| Term::Lam(Hint::default(), body.into()));
        assert!(
            postcard::from_bytes::<Term>(&postcard::to_allocvec(&deep).unwrap()).unwrap() == deep
        );
    });
}
