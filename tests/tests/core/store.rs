//! The stored format, version 1. The files `data/format-v1.*` pin it and must never change.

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

/// A value of each stored type, and of each variant and kind of spelling.
type EachType = (Vec<Term>, [Atom; 4], Atom<Ty>, Hint<Ty>, Bind<(Hint, Hint<Ty>), Name>);

fn each_type() -> EachType {
    let (x, a) = (Atom::named("x"), Atom::named_of::<Ty>("a"));
    let atoms = [Atom::named(""), Atom::named("x300"), Atom::nth(300), Atom::named("eight888")];
    let bind = Bind::new((x.into(), a.into()), &[AnyAtom::from(x), a.into()], x.into());
    (samples(), atoms, a, Hint::new_of("a long hint"), bind)
}

/// Commit d10ac33 wrote these bytes, from `each_type`.
#[test]
fn the_released_binary_form_is_read_and_written() {
    let stored = include_bytes!("../../data/format-v1.postcard");
    let (read, rest) = postcard::take_from_bytes::<EachType>(stored).unwrap();
    assert!(read == each_type() && rest.is_empty());
    assert_eq!(format!("{read:?}"), format!("{:?}", each_type()));
    assert_eq!(postcard::to_allocvec(&each_type()).unwrap(), stored);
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
    let text = serde_json::to_string(&samples()).unwrap();
    rerun("store::another_process_reads_back_equal_terms", TEXT, &text);
}

/// Runs one test in a new process, with a variable set.
fn rerun(test: &str, variable: &str, value: &str) {
    let mut child = Command::new(std::env::current_exe().unwrap());
    child.args(["--exact", test]).env(variable, value);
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

/// The limit holds for a whole process, so this takes one of its own.
#[test]
fn refused_input_keeps_no_more_spellings_than_the_limit() {
    const ALONE: &str = "LN_TEST_ALONE";
    if std::env::var_os(ALONE).is_none() {
        return rerun("store::refused_input_keeps_no_more_spellings_than_the_limit", ALONE, "1");
    }
    let read = |text: &str| serde_json::from_str::<Term>(text).map_err(|error| error.to_string());
    let named = |spelling: &str| format!(r#"{{"Var": {{"free": {{"named": "{spelling}"}}}}}}"#);
    let known = Atom::named("known before");
    let limit = ln_runtime::spelling_bytes() + 3 * (1000 + 64);
    ln_runtime::set_spelling_limit(limit);
    for i in 0..10 {
        let error = read(&format!(r#"{{"Lam": ["{i:01000}", oops"#)).unwrap_err();
        assert_eq!(error.contains("`set_spelling_limit`"), i >= 3, "{error}");
    }
    assert!(read(&named("one too many")).unwrap_err().contains("a new spelling of 12 bytes"));
    assert_eq!(ln_runtime::spelling_bytes(), limit);
    assert_eq!(read(&named("known before")), Ok(var(known)));
    assert_eq!(read(&named("short")), Ok(var(Atom::named("short"))));
    assert_eq!(Atom::named("made by the program").to_string(), "made by the program");
}
