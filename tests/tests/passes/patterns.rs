//! In a walk, each variable of a pattern has one atom, and keeps its position.

use std::collections::{HashMap, VecDeque};

use ln_runtime::prelude::*;
use ln_runtime::{Context, Descent, Or, Subterms};
use ln_tests::{assert_panics, panic_of};

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
enum Term {
    Var(Name),
    List(Vec<Term>),
    Where(#[binder(of = 1)] Node<Term>, Vec<Hint>, #[binder(of = 1)] Vec<Term>),
    Fix(Hint, #[binder] Node<Term>, #[binder] Node<Term>),
    Both(#[binder] (Node<Term>, Node<Term>)),
    Uneven(Hint, #[binder] Node<Term>, #[binder(count = 2)] Node<Term>),
    Arm(Bind<Pat, Node<Term>>),
    Foreign(#[ln(via = Queues)] VecDeque<Pat>, #[binder(of = 0)] Node<Term>),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms, Pattern)]
enum Pat {
    Var(Hint),
    Record(Vec<(char, Pat)>),
    Guarded(Node<Pat>, #[binder(of = 0)] Embed<Node<Term>>),
    /// A guard that comes before its pattern, with another pattern between them.
    View(#[binder(of = 2)] Embed<Node<Term>>, Node<Pat>, Node<Pat>),
    Sequence(Telescope<(Hint, Embed<Term>)>),
    Or(Or<Pat>),
}

ln_runtime::container! {
    Queues<T> for VecDeque<T>;
    items = |queue| queue.iter();
    build = |items| Some(items.into());
}

fn atoms(names: &str) -> Vec<Atom> {
    names.chars().map(|x| Atom::named(&x.to_string())).collect()
}

fn uses(names: &str) -> Node<Term> {
    Term::List(atoms(names).into_iter().map(|x| Term::Var(x.into())).collect()).into()
}

/// `{a = x, b = y}`, for "ab" and "xy".
fn record(labels: &str, names: &str) -> Pat {
    Pat::Record(labels.chars().zip(atoms(names).into_iter().map(|x| Pat::Var(x.into()))).collect())
}

fn or(alternatives: [(Pat, &str); 2]) -> Pat {
    Pat::Or(Or::new(alternatives.map(|(pat, names)| (pat, atoms(names)))).unwrap())
}

fn arm(pat: Pat, names: &str, body: &str) -> Term {
    Term::Arm(Bind::new(pat, &atoms(names), uses(body)))
}

/// The spelling of each distinct atom that one walk meets, once for each use.
fn counts(term: &Term) -> Vec<String> {
    let mut met = HashMap::<Atom, String>::new();
    term.subterms_in(&mut Context::new(), |part: &Term, context| {
        if let Term::Var(name) = part {
            let atom = context.atom(*name);
            *met.entry(atom).or_default() += &atom.to_string();
        }
    });
    let mut counts = Vec::from_iter(met.into_values());
    counts.sort();
    counts
}

#[test]
fn fields_under_one_binder_get_one_atom() {
    let (f, body) = (Hint::new("f"), || uses("f").close(Atom::named("f")));
    assert_eq!(counts(&Term::Where(body(), vec![f], vec![Term::clone(&body())])), ["ff"]);
    assert_eq!(counts(&Term::Fix(f, body(), body())), ["ff"]);
    assert_eq!(counts(&Term::Both((body(), body()))), ["xx"]);
}

#[test]
fn the_walk_and_validate_scopes_give_a_hint_to_the_same_binder() {
    #[derive(PermType, LocallyNameless)]
    struct Uneven(Hint<u8>, #[binder] Name, #[binder(count = 2)] Name);
    let (bound, free) = (Name::Bound(0), Name::Free(Atom::named("g")));
    assert!(Uneven(Hint::default(), bound, free).validate_scopes().is_err());
    assert!(Uneven(Hint::default(), free, bound).validate_scopes().is_ok());
    let body = || Node::new(Term::Var(bound));
    assert_eq!(counts(&Term::Uneven(Hint::new("f"), body(), body())), ["f", "x"]);
}

#[test]
fn scopes_inside_a_pattern_get_the_atoms_of_the_body() {
    let guarded = |names| Pat::Guarded(record("ab", names).into(), Embed(uses("xxy")));
    let view = |x, y| Pat::View(Embed(uses(y)), record("a", x).into(), record("b", y).into());
    let entry = |x, value| (Hint::new(x), Embed(Term::clone(&uses(value))));
    let sequence = Pat::Sequence(Telescope(vec![entry("y", ""), entry("x", "y")]));
    let plain = || (record("ab", "xy"), "xy");
    let nested = Pat::Record(vec![('c', or([plain(), (guarded("yx"), "yx")]))]);
    for (pat, expected) in [
        (or([(guarded("xy"), "xy"), plain()]), ["xxx", "yy"]),
        (or([plain(), (guarded("yx"), "yx")]), ["xxx", "yy"]),
        (view("x", "y"), ["x", "yy"]),
        (or([plain(), (view("y", "x"), "yx")]), ["xx", "y"]),
        (or([plain(), (sequence, "yx")]), ["x", "yy"]),
    ] {
        assert_eq!(counts(&arm(pat, "xy", "xy")), expected);
    }
    let later = or([(record("ab", "yx"), "yx"), (nested, "xy")]);
    assert_eq!(counts(&arm(later, "yx", "xy")), ["xxx", "yy"]);
}

#[test]
fn a_shared_node_in_a_pattern_binds_names_at_each_place() {
    let guarded = Pat::Guarded(record("a", "x").into(), Embed(uses("x").close(Atom::named("x"))));
    let tall = (0..5).fold(guarded, |pat, _| Pat::Guarded(pat.into(), Embed(uses(""))));
    let pat = Pat::Record(vec![('a', tall.clone()), ('b', tall)]);
    let term = Term::Arm(Bind::from_closed(pat, uses("xy").close_many(&atoms("xy"))));
    let mut met = Vec::new();
    let _ = term.transform_in(&mut Context::new(), |part: &Term, context| {
        met.extend(if let Term::Var(name) = part { Some(context.atom(*name)) } else { None });
        None
    });
    assert_eq!((met.len(), &met[..2]), (4, &met[2..]));
}

fn sorted(pat: &Pat) -> Option<Pat> {
    let Pat::Record(mut fields) = pat.clone() else { return None };
    fields.sort_by_key(|field| field.0);
    Some(Pat::Record(fields))
}

#[test]
fn a_pass_cannot_move_a_hint() {
    let term = arm(record("ba", "xy"), "xy", "x");
    let panic = panic_of(|| term.transform_of(sorted));
    assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
    assert!(panic.message.contains("`y` has changed its position"), "{panic:?}");

    let (from, to) = (&mut Context::new(), &mut Context::new());
    assert_panics!(term.transform_in(from, |pat, _| sorted(pat)), "position");
    assert_panics!(term.map_children_of(|pat: &Pat| Some(pat.transform(sorted))), "position");
    let between = |pat: &Pat, _: &mut Context, _: &mut Context| sorted(pat).unwrap();
    assert_panics!(term.map_children_between(from, to, between), "position");

    let alike = arm(record("ba", "xx"), "xy", "x");
    let later = arm(or([(record("ab", "xy"), "xy"), (record("dc", "xy"), "xy")]), "xy", "x");
    let foreign = Term::Foreign([record("ba", "xy")].into(), uses("x").close_many(&atoms("xy")));
    for term in [alike, later, foreign] {
        assert_panics!(term.transform_of(sorted), "position");
    }
}

#[test]
fn an_alternative_can_be_dropped_only_if_the_names_stay_in_order() {
    let last = |pat: &Pat| match pat {
        Pat::Or(or) => or.alternatives().last().map(|it| it.0.clone()),
        _ => None,
    };
    let before =
        |live| arm(or([(record("pq", "xy"), "xy"), (record("ab", live), live)]), "xy", "x");
    assert_panics!(before("yx").transform_of(last), "position");
    assert_eq!(before("xy").transform_of(last), arm(record("ab", "xy"), "xy", "x"));
}

#[test]
fn hints_that_are_spelled_alike_are_told_apart() {
    let ends_exchanged =
        Pat::Record(Vec::from_iter("pbcdefghijklmnoa".chars().map(|it| (it, record("a", "x")))));
    let term = Term::Arm(Bind::from_closed(ends_exchanged, uses("")));
    assert_panics!(term.transform_of(sorted), "position");
}

#[test]
fn a_pattern_may_be_replaced_by_an_equal_one_from_elsewhere() {
    let arms =
        ["xy", "yx"].into_iter().cycle().take(60).map(|names| arm(record("ab", names), names, "x"));
    let (term, mut first) = (Term::List(arms.collect()), None);
    assert_eq!(
        term.descend(|pat: &Pat| Descent::Replace(first.get_or_insert(pat.clone()).clone())),
        term
    );
}

#[test]
fn a_pass_may_respell_hints_and_change_all_else() {
    let term = arm(record("ab", "xy"), "xy", "xyy");
    let exchanged = term.transform_of(|pat| match pat {
        Pat::Var(hint) => {
            Some(Pat::Var(Hint::new(if hint.to_string() == "x" { "y" } else { "x" })))
        }
        _ => None,
    });
    assert_eq!((&exchanged, counts(&exchanged)), (&term, vec!["xx".into(), "y".into()]));

    let mut first = None;
    let all_alike = term.transform_of(|pat| match pat {
        Pat::Var(hint) => Some(Pat::Var(*first.get_or_insert(*hint))),
        _ => None,
    });
    assert_eq!(counts(&all_alike), ["x", "xx"]);
    assert_eq!(term.transform_of(sorted).transform_of(sorted), term);
}
