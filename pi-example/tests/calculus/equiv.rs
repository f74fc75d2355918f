//! Bisimilarity: known pairs, laws, limits, and the text of the reasons.

use ln_runtime::prelude::*;
use pi_example::Bisimilarity::{self, Strong, Weak};
use pi_example::{Action, Cutoff, Formula, Limits, Verdict};

use crate::checker::assert_tells_apart;
use crate::random::Random;
use crate::{fixpoint, model};

/// Checks the reason for a difference, and that the order of the two does not matter.
#[track_caller]
pub fn are_bisimilar(p: &str, q: &str, kind: Bisimilarity) -> bool {
    let (a, b) = (model(p), model(q));
    let [forth, back] = [(&a, &b), (&b, &a)].map(|(first, second)| {
        match first.compare(second, kind, Limits::default()) {
            Verdict::Equivalent => return true,
            Verdict::Different(why) => assert_tells_apart(&why, first, second, kind),
            Verdict::Unknown(cutoff) => panic!("{p} and {q}: {cutoff}"),
        }
        false
    });
    assert_eq!(forth, back, "{p} and {q}");
    forth
}

fn limited(p: &str, q: &str, kind: Bisimilarity, set: fn(&mut Limits)) -> Verdict {
    let mut limits = Limits::default();
    set(&mut limits);
    model(p).compare(&model(q), kind, limits)
}

fn reason(p: &str, q: &str, kind: Bisimilarity) -> String {
    match limited(p, q, kind, |_| {}) {
        Verdict::Different(why) => why.to_string(),
        verdict => panic!("{verdict:?}"),
    }
}

#[test]
fn the_textbook_pairs_have_their_verdicts() {
    for (p, q, strongly, weakly) in [
        ("a!.(b! + c!)", "a!.b! + a!.c!", false, false),
        ("a! | b?", "a!.b? + b?.a!", true, true),
        ("a! | a?", "a!.a? + a?.a!", false, false),
        ("a! | a?", "a!.a? + a?.a! + tau", true, true),
        // Milner's three laws for τ, and the one that fails.
        ("a!.tau.b!", "a!.b!", false, true),
        ("a! + tau.a!", "tau.a!", false, true),
        ("a!.(b! + tau.c!) + a!.c!", "a!.(b! + tau.c!)", false, true),
        ("tau.a! + b!", "a! + b!", false, false),
        ("A = tau.A  A", "nil", false, true),
        // Early, but not late.
        ("a?x.b! + a?x", "a?x.b! + a?x + a?x.[x=c]b!", true, true),
        // A received name may make two channels one.
        ("c?a.(a! | b?)", "c?a.(a!.b? + b?.a!)", false, false),
        // The observer knows the names that only the other holds.
        ("a?x.nil", "a?x.[x=b]a!", false, false),
        ("a?x.a?y.[x=y]b!", "a?x.a?y.b!", false, false),
        ("new n.a!n", "a!n", false, false),
        ("new n.a!n.a!n", "new n.a!n.new m.a!m", false, false),
        ("new n.a!n.a?x.[x=n]b!", "new n.a!n.a?x", false, false),
        ("new m, n.a!m.a!n.m!", "new m, n.a!m.a!n.n!", false, false),
        ("a?_0._0!_1", "a?x.x!_1", true, true),
        ("a?x.x!@3", "a?x.(([x=@3]@3!x) + ([x!=@3]x!@3))", true, true),
        ("a?", "a?x", false, false),
        ("A = new n.a!n.A  A", "*new n.a!n", true, true),
        // One name for two definitions.
        ("A = a!.A  A", "A = b!.A  A", false, false),
    ] {
        let verdicts = [Strong, Weak].map(|kind| are_bisimilar(p, q, kind));
        assert_eq!(verdicts, [strongly, weakly], "{p} and {q}");
    }
}

#[test]
fn structurally_congruent_processes_are_bisimilar() {
    let laws = [
        ("P | nil", "P"),
        ("P | Q", "Q | P"),
        ("P | (Q | R)", "(P | Q) | R"),
        ("P + nil", "P"),
        ("P + Q", "Q + P"),
        ("P + (Q + R)", "(P + Q) + R"),
        ("[a=a]P", "P"),
        ("new z.P", "P"),
        ("new a.new b.P", "new b.new a.P"),
        ("new z.(P | a!z.z?y.Q)", "P | new z.a!z.z?y.Q"),
        ("*a!b | P", "a!b | *a!b | P"),
    ];
    let mut random = Random::new(1);
    for (left, right) in laws.into_iter().cycle().take(5 * laws.len()) {
        let [p, q, r] =
            [1, 1, 0].map(|depth| format!("({})", fixpoint::twins(&mut random, depth).0));
        // Under a sum, where the tidying of states cannot do the work.
        let [left, right] = [left, right].map(|law| {
            let process = law.replace('P', &p).replace('Q', &q).replace('R', &r);
            format!("{} ({process}) + nil", fixpoint::DEFINITIONS)
        });
        assert!(are_bisimilar(&left, &right, Strong), "{left} and {right}");
    }
}

/// With no step allowed, only the laws can find two models equivalent.
pub fn are_equal_by_laws(p: &str, q: &str) -> bool {
    limited(p, q, Strong, |limits| limits.depth = 0) == Verdict::Equivalent
}

#[test]
fn the_laws_need_no_step_even_under_a_prefix() {
    for (p, q) in [
        ("*c?y.y!x", "c?z.z!x | *c?y.y!x"),
        ("*(x! | c?y.y!)", "*c?y.y! | *x!"),
        ("**x!.c! | *nil | *x!.c!", "*x!.c!"),
        ("*new n.(c!n | n?.x!)", "new m.(m?.x! | *new n.(c!n | n?.x!) | c!m)"),
        ("new n.(c!n | *n!x)", "new n.(n!x | *n!x | c!n)"),
        ("new m, n.(c!.(m! | n!) | m?.x! | n?)", "new m, n.(m? | c!.(m! | n!) | n?.x!)"),
        ("(x! + nil) + (c! + ([x=x]c?))", "c? + c! + x!"),
        ("sum y.(y!x | c!) | c!x^*.(x! | nil)", "c!x^*.x! | sum z.(c! | z!x)"),
        ("S(x) | *S(x)", "*S(x)"),
    ] {
        for prefix in ["", "c?x.", "*c?x.tau."] {
            let p = format!("S(s) = s?y.(g! | h!y | S(s))  {prefix}({p})");
            let q = format!("U = nil  S(t) = t?z.(S(t) | h!z | g!)  {prefix}({q})");
            assert!(are_equal_by_laws(&p, &q), "{p} and {q}");
        }
    }
}

#[test]
fn the_laws_apply_wherever_two_states_meet() {
    let (up, down) = ("*c?x.x!c", "*c?x.c!x");
    let (p, q) = (format!("a!.{up} + a!.{down}"), format!("a!.{down} + a!.{up} + a!.{up}"));
    assert!(are_bisimilar(&p, &q, Strong));
    assert!(are_bisimilar("a?c.(*c?x.x! + *c?x.x!)", "a?c.(c?y.y! | *c?x.x!)", Strong));
    assert!(are_bisimilar("tau.*a!.b!", "*a!.b!", Weak));
    assert!(are_bisimilar("P = P | a!.nil  P", "P = P | a!.nil  P", Strong));
}

#[test]
fn what_only_looks_like_a_law_is_none() {
    for (p, q) in [
        ("A = a!.B  B = b!.A  c!.A", "A = a!.B  B = b?.A  c!.A"),
        ("A(x, y) = x!y  c!.A(a, b)", "A(y, x) = x!y  c!.A(a, b)"),
        ("A = a!.b!.nil  c!.A", "A = b!.a!.nil  c!.A"),
        ("a?x.[x!=b]c!", "a?x.c!"),
        ("*new n.a!n", "new n.*a!n"),
        ("new n.*(n! | n?.a!)", "*new n.n! | *new n.n?.a!"),
        ("new n.(a!n | n! | *new m.m!)", "new n.(a!n | *new m.m!)"),
        ("new n.(a!n | b!n | *new m.a!m)", "new n.(b!n | *new m.a!m)"),
        ("new m.a!.new n.(b!m.b!n | m!)", "new m.a!.new n.(b!n.b!m | m!)"),
        ("a?x.a?y.*x!y", "a?x.a?y.*y!x"),
        ("a! | a!", "a!"),
    ] {
        assert!(!are_bisimilar(p, q, Strong), "{p} and {q}");
    }
}

#[test]
fn a_limit_is_no_verdict() {
    let (three, four) = ("a!.a!.a!", "a!.a!.a!.a!");
    let unlimited: fn(&mut Limits) = |_| {};
    for kind in [Strong, Weak] {
        for (p, q, set, cutoff) in [
            (three, four, (|limits| limits.states = 3) as fn(&mut Limits), Cutoff::States),
            (three, four, |limits| limits.depth = 3, Cutoff::Depth),
            (three, four, |limits| limits.pairs = 3, Cutoff::Pairs),
            ("a! | b!", "a!.b! + b!.a!", |limits| limits.work = 1, Cutoff::Work),
            ("*a!.b!", "*a!.(b! + b!)", |limits| limits.growth = 3, Cutoff::Growth),
            // The answer is in a branch that is not tried.
            ("sum x.x!", "sum x.x! + @20!", unlimited, Cutoff::Branches),
            ("P = P | a!.nil  P", "*a!", unlimited, Cutoff::Unfoldings),
            ("a?y.sum x.x!y", "a?y.nil", unlimited, Cutoff::Names),
        ] {
            assert_eq!(limited(p, q, kind, set), Verdict::Unknown(cutoff), "{p} and {q}");
        }
    }
    // The weak answer lies past the limit.
    let verdict = limited("a!", "tau.tau.tau.tau.a!", Weak, |limits| limits.states = 3);
    assert_eq!(verdict, Verdict::Unknown(Cutoff::States));
}

#[test]
fn a_difference_is_found_beside_what_is_cut_off() {
    assert!(!are_bisimilar("*a!.b!", "*a!.c!", Strong));
    assert_eq!(reason("a!.b!b^* + c!.d!", "a!.b!b^* + c!", Weak), "<c!><d!>true");
}

#[test]
fn a_reason_is_short_and_in_the_names_of_the_models() {
    assert_eq!(reason("coin?.(tea! + coffee!)", "coin?.tea!", Strong), "<coin?><coffee!>true");
    assert_eq!(reason("nil", "tau.tau.go!.tau", Weak), "[go!]false");
    assert_eq!(reason("new n._0!n.n!", "new n._0!n", Strong), "<(_1)_0!_1><_1!>true");
}

#[test]
fn a_reason_may_be_deep() {
    let chain: String = (0..1_900).map(|k| format!("A{k} = a!.A{} ", k + 1)).collect();
    let [p, q] = ["b!.nil", "nil"].map(|last| format!("{chain} A1900 = {last}  A0"));
    assert_eq!(reason(&p, &q, Strong), "<a!>".repeat(1_900) + "<b!>true");
}

#[test]
fn a_formula_that_doubles_is_written_once() {
    let a = Action::signal(Atom::named("a"));
    let double = |part: Node<Formula>, _| {
        let other = Formula::Necessarily(Action::Tau, vec![part.clone()]);
        Node::new(Formula::Possibly(a, vec![part, other.into()]))
    };
    let text = |levels| (0..levels).fold(Formula::Possibly(a, vec![]).into(), double).to_string();
    assert_eq!(text(1), "<a!>(<a!>true and [τ]<a!>true)");
    assert_eq!(text(3), format!("<a!>(F1 and [τ]F1)\nwhere F1 = {}", text(2)));
    assert_eq!(text(100).lines().count(), 99);
}

#[test]
fn the_laws_unfold_a_long_chain_of_calls_each_time_it_is_met() {
    let chain = String::from_iter((0..20_000).map(|k| format!("A{k} = A{}\n", k + 1)));
    // The sum is never fully expanded, so only the laws can give the verdict.
    let called = model(&format!("{chain}A20000 = sum x.x!a\nA0 | A0"));
    let written = model("sum x.x!a | sum y.y!a");
    let verdict = called.compare(&written, Strong, Limits::default());
    assert!(matches!(verdict, Verdict::Equivalent));
}
