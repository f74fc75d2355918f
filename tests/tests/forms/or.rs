//! Or-patterns, against matching by spelling.

use std::collections::HashMap;

use ln_runtime::prelude::*;
use ln_runtime::testing::{all_closed, locally_closed};
use ln_runtime::{Binder, Or, OrMismatch, Subterms};
use ln_tests::assert_panics;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::or_named::{self as named, free_values, mix, terms};
use crate::property::check;

struct Ty;

#[derive(
    Clone,
    Debug,
    PartialEq,
    Eq,
    Hash,
    Serialize,
    Deserialize,
    PermType,
    LocallyNameless,
    Subst,
    Subterms,
    Generate,
)]
enum Term {
    #[var]
    Var(Name),
    Type(Name<Ty>),
    Num(u32),
    Mix(Node<Term>, Node<Term>),
    Match(Node<Term>, Node<Bind<Pat, Term>>),
}

#[derive(
    Clone,
    Debug,
    PartialEq,
    Eq,
    Hash,
    Serialize,
    Deserialize,
    PermType,
    LocallyNameless,
    Subst,
    Pattern,
    Subterms,
    Generate,
)]
enum Pat {
    Var(Hint),
    Type(Hint<Ty>),
    Guard(Embed<Term>),
    Parts(Vec<Pat>),
    Telescope(Telescope<Pat>),
    Or(Or<Pat>),
}

ln_runtime::axiom_tests!(mod axioms for Term, cases = 100);
ln_runtime::axiom_tests!(mod substitution for Term: Subst, cases = 64);
ln_runtime::axiom_tests!(mod contexts for Term: Context, cases = 64);
ln_runtime::axiom_tests!(mod subterms for Term: Subterms, cases = 64);
ln_runtime::axiom_tests!(mod alone for Bind<Or<Pat>, Term>, cases = 32);

fn is_type(spelling: &str) -> bool {
    spelling.starts_with(char::is_uppercase)
}

fn atom(x: &str) -> AnyAtom {
    if is_type(x) { Atom::named_of::<Ty>(x).into() } else { Atom::named(x).into() }
}

fn encode(term: &named::Term) -> Term {
    match term {
        named::Term::Var(x) if is_type(x) => Term::Type(Atom::named_of(x).into()),
        named::Term::Var(x) => Term::Var(Atom::named(x).into()),
        named::Term::Mix(a, b) => Term::Mix(encode(a).into(), encode(b).into()),
        named::Term::Match(subject, pat, body) => {
            let (pat, atoms) = encode_pat(pat);
            Term::Match(encode(subject).into(), Bind::new(pat, &atoms, encode(body)).into())
        }
    }
}

/// All hints of a sort are alike, so that nothing can go by their spelling.
fn encode_pat(pat: &named::Pat) -> (Pat, Vec<AnyAtom>) {
    match pat {
        named::Pat::Var(x) if is_type(x) => (Pat::Type(Hint::new_of("T")), vec![atom(x)]),
        named::Pat::Var(x) => (Pat::Var(Hint::new("x")), vec![atom(x)]),
        named::Pat::Guard(term) => (Pat::Guard(Embed(encode(term))), Vec::new()),
        named::Pat::Parts(sees_earlier, parts) => {
            let (parts, atoms): (Vec<_>, Vec<_>) = parts.iter().map(encode_pat).unzip();
            let pat = if *sees_earlier { Pat::Telescope(parts.into()) } else { Pat::Parts(parts) };
            (pat, atoms.concat())
        }
        named::Pat::Or(sides) => {
            let sides: Vec<_> = sides.iter().map(encode_pat).collect();
            let atoms = sides[0].1.clone();
            (Pat::Or(Or::new(sides).unwrap()), atoms)
        }
    }
}

/// Names each variable after its atom, which is fresh if it was bound.
fn open_all(term: &Term) -> named::Term {
    fn spell(atom: impl Into<AnyAtom>) -> String {
        let atom = atom.into();
        if atom == self::atom(&atom.to_string()) { atom.to_string() } else { format!("{atom:?}") }
    }
    fn pat(opened: &Pat, atoms: &[AnyAtom]) -> named::Pat {
        let parts = |parts: &[Pat]| {
            let mut rest = atoms;
            parts
                .iter()
                .map(|part| pat(part, rest.split_off(..part.binder_count()).unwrap()))
                .collect()
        };
        match opened {
            Pat::Var(_) | Pat::Type(_) => named::Pat::Var(spell(atoms[0])),
            Pat::Guard(term) => named::Pat::Guard(open_all(term).into()),
            Pat::Parts(list) => named::Pat::Parts(false, parts(list)),
            Pat::Telescope(list) => named::Pat::Parts(true, parts(list)),
            Pat::Or(or) => named::Pat::Or(
                or.alternatives_with(atoms).map(|(side, own)| pat(side, &own)).collect(),
            ),
        }
    }
    match term {
        Term::Var(x) => named::Term::Var(spell(x.atom().unwrap())),
        Term::Type(a) => named::Term::Var(spell(a.atom().unwrap())),
        Term::Num(n) => named::Term::Var(n.to_string()),
        Term::Mix(a, b) => named::Term::Mix(open_all(a).into(), open_all(b).into()),
        Term::Match(subject, arm) => {
            let (atoms, opened, body) = arm.unbind_any();
            named::Term::Match(
                open_all(subject).into(),
                pat(&opened, &atoms),
                open_all(&body).into(),
            )
        }
    }
}

fn print(term: &Term, scope: &mut NameScope) -> Box<named::Term> {
    Box::new(match term {
        Term::Var(x) => named::Term::Var(scope.name(*x)),
        Term::Type(a) => named::Term::Var(scope.name(*a)),
        Term::Num(_) => unreachable!("no named term has a number"),
        Term::Mix(a, b) => named::Term::Mix(print(a, scope), print(b, scope)),
        Term::Match(subject, arm) => {
            let (subject, xs) = (print(subject, scope), scope.binders(arm.pattern()));
            let pat = print_pat(arm.pattern(), &xs, scope);
            named::Term::Match(
                subject,
                pat,
                scope.under(&xs, |scope| print(arm.closed_body(), scope)),
            )
        }
    })
}

fn print_pat(pat: &Pat, mut xs: &[Binder], scope: &mut NameScope) -> named::Pat {
    match pat {
        Pat::Var(_) | Pat::Type(_) => named::Pat::Var(xs[0].to_string()),
        Pat::Guard(term) => named::Pat::Guard(print(term, scope)),
        Pat::Parts(parts) => {
            let part =
                |part: &Pat| print_pat(part, xs.split_off(..part.binder_count()).unwrap(), scope);
            named::Pat::Parts(false, parts.iter().map(part).collect())
        }
        Pat::Telescope(parts) => named::Pat::Parts(
            true,
            scope.entries(parts, xs, |scope, part, xs| print_pat(part, xs, scope)),
        ),
        Pat::Or(or) => {
            let sides = or.alternatives_with(xs).map(|(side, xs)| print_pat(side, &xs, scope));
            named::Pat::Or(sides.collect())
        }
    }
}

/// Whether `other` has the value of `original`. The case is telling if a later alternative matched.
#[track_caller]
fn agree(original: &named::Term, other: &named::Term) -> bool {
    let mut late = 0;
    let expected = original.eval(&free_values(), &mut late);
    assert_eq!(other.eval(&free_values(), &mut 0), expected, "{original:?}\nbecame\n{other:?}");
    late > 0
}

#[test]
fn closing_and_opening_keep_the_value() {
    check(500, 100, terms(), |term| agree(&term, &open_all(&encode(&term))));
}

#[test]
fn substitution_is_evaluation_with_another_value() {
    check(300, 60, terms(), |term| {
        let y = Term::Mix(Term::Var(Atom::named("y").into()).into(), Term::Num(7).into());
        let substituted = open_all(&encode(&term).subst(Atom::named("x"), &y));
        let (mut values, mut late): (HashMap<_, _>, _) = (free_values(), 0);
        values.insert("7".into(), 7);
        let found = substituted.eval(&values, &mut 0);
        values.insert("x".into(), mix(values["y"], 7));
        assert_eq!(found, term.eval(&values, &mut late));
        late > 0
    });
}

#[test]
fn a_transformation_reaches_into_each_alternative() {
    check(200, 40, terms(), |term| {
        let (term, x) = (encode(&term), Atom::named("x"));
        let seven = |term: &Term| (*term == Term::Var(x.into())).then_some(Term::Num(7));
        let transformed = term.transform(seven);
        assert_eq!(transformed, term.subst(x, &Term::Num(7)));
        transformed != term
    });
}

#[test]
fn a_transformation_cannot_take_a_name_from_one_alternative() {
    let sides = [Pat::Var(Hint::new("x")), Pat::Parts(vec![Pat::Var(Hint::new("x"))])];
    let pat = Pat::Or(Or::new(sides.map(|side| (side, [atom("x")]))).unwrap());
    let emptied = |pat: &Pat| matches!(pat, Pat::Parts(_)).then(|| Pat::Parts(Vec::new()));
    assert_panics!(pat.transform(emptied), "1 name(s) was replaced by one of 0");
}

#[test]
fn printed_alternatives_keep_the_value_and_read_back_equal() {
    check(300, 60, terms(), |original| {
        let term = encode(&original);
        let printed = Namer::new().distinct_in_patterns().print(|scope| print(&term, scope));
        assert_eq!(encode(&printed), term);
        agree(&original, &printed)
    });
}

#[test]
fn stored_alternatives_read_back_equal() {
    check(100, 50, terms(), |term| {
        let term = encode(&term);
        let text = serde_json::to_string(&term).unwrap();
        assert_eq!(serde_json::from_str::<Term>(&text).unwrap(), term);
        assert_eq!(
            postcard::from_bytes::<Term>(&postcard::to_allocvec(&term).unwrap()).unwrap(),
            term
        );
        text.contains("positions")
    });
}

#[test]
fn generated_alternatives_differ_in_order() {
    check(300, 10, locally_closed::<Or<Pat>>(), |or| {
        or.alternatives().any(|(_, positions)| !positions.is_sorted())
    });
}

#[test]
fn generated_alternatives_differ_in_shape() {
    check(300, 30, locally_closed::<Or<Pat>>(), |or| {
        or.alternatives().any(|(side, _)| side != or.alternatives().next().unwrap().0)
    });
}

#[test]
fn each_or_pattern_is_listed_once() {
    // With k names and m further alternatives, the size is k + m (k + 1), and there are (k!)^m.
    let counts: Vec<_> = (0..8).map(|size| all_closed::<Or<Vec<Hint>>>(size).count()).collect();
    assert_eq!(counts, [1, 2, 2, 3, 2, 5, 2, 9]);
}

/// The alternatives that bind these lists of variables.
fn or(sides: &[&[&str]]) -> Result<Or<Pat>, OrMismatch> {
    let vars = |side: &[&str]| side.iter().map(|&x| named::Pat::Var(x.into())).collect();
    Or::new(sides.iter().map(|side| encode_pat(&named::Pat::Parts(false, vars(side)))))
}

#[test]
fn equality_sees_which_hints_belong_together_but_not_their_spelling() {
    let crossed = or(&[&["x", "y"], &["y", "x"]]);
    assert_eq!(crossed, or(&[&["b", "a"], &["a", "b"]]));
    assert_ne!(crossed, or(&[&["x", "y"], &["x", "y"]]));
}

#[test]
fn values_reach_the_scopes_inside_each_alternative() {
    let [x, y] = ["x", "y"].map(Atom::named);
    let side = |first: Atom, second: Atom, guard| {
        let parts = vec![Pat::Var(first.into()), Pat::Guard(Embed(guard)), Pat::Var(second.into())];
        (Pat::Telescope(parts.into()), [first, second])
    };
    let both = |left, right| Or::new([side(x, y, left), side(y, x, right)]).unwrap();
    let arm =
        Bind::new(both(Term::Var(x.into()), Term::Var(y.into())), &[x, y], Term::Var(y.into()));
    let (one, two) = (Term::Num(1), Term::Num(2));
    assert_eq!(arm.instantiate_with(&[one.clone(), two.clone()]), (both(one, two.clone()), two));
}

#[test]
fn alternatives_that_bind_different_names_are_an_error() {
    let missing = |x, alternative| Err(OrMismatch::Missing { atom: atom(x), alternative });
    let repeated = |x, alternative| Err(OrMismatch::Repeated { atom: atom(x), alternative });
    assert_eq!(or(&[]), Err(OrMismatch::Empty));
    assert_eq!(or(&[&["x", "y"], &["y", "x"], &["y"]]), missing("x", 2));
    assert_eq!(or(&[&["x"], &["x", "y"]]), missing("y", 0));
    assert_eq!(or(&[&["x"], &["T"]]), missing("T", 0));
    assert_eq!(or(&[&["x", "x"], &["x", "x"]]), repeated("x", 0));
    assert_eq!(or(&[&["x", "y"], &["y", "y"]]), repeated("y", 1));
}

#[test]
fn a_list_of_the_wrong_length_panics() {
    assert_panics!(Or::new([(Hint::new("x"), [atom("x"), atom("y")])]), "binds 1", "given 2");
    assert_panics!(or(&[&["x"]]).unwrap().alternatives_with(&[1, 2]).count(), "binds 1", "given 2");
}

#[test]
fn stored_alternatives_that_bind_different_names_are_an_error() {
    let side =
        |parts, positions: &[u64]| json!({"pattern": {"Parts": parts}, "positions": positions});
    let (two, one) = (json!([{"Var": "x"}, {"Var": "y"}]), json!([{"Var": "x"}]));
    let read = |other| serde_json::from_value::<Or<Pat>>(json!([side(&two, &[0, 1]), other]));
    assert_eq!(read(side(&two, &[1, 0])).ok(), or(&[&["x", "y"], &["y", "x"]]).ok());
    for (result, words) in [
        (read(side(&two, &[0])), "2 hint(s), but 1 position(s)"),
        (read(side(&two, &[0, u32::MAX.into()])), "which the first lacks"),
        (read(side(&two, &[1, 1])), "twice in alternative 1"),
        (read(side(&one, &[0])), "not in alternative 1"),
        (read(side(&json!([{"Var": "x"}, {"Type": "y"}]), &[0, 1])), "at sort"),
        (serde_json::from_value(json!([side(&two, &[1, 0])])), "must be 0, 1"),
        (serde_json::from_value(json!([])), "at least one"),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn debug_shows_the_positions_as_plain_lists() {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    let alternative = |atoms: [Atom; 2]| (atoms.map(Hint::from).to_vec(), atoms);
    let or = Or::new([alternative([x, y]), alternative([y, x])]).unwrap();
    let text = format!("{or:?}");
    assert!(text.ends_with("positions: [[0, 1], [1, 0]] }"), "{text}");
}
