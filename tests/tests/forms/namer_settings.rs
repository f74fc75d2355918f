//! The settings of `Namer`, globals, and printing at length.

use std::collections::HashSet;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ln_runtime::Sort;
use ln_runtime::prelude::*;
use ln_tests::assert_panics;

use crate::lambda::{Named, terms};
use crate::namer::{build, lambdas, print, spell};
use crate::property::check;

struct Ty;

fn bound(index: u32) -> Name {
    Name::Bound(index)
}

/// The spellings of one pattern, whose body is `body`.
fn pattern(namer: &Namer, hints: &[&str], body: impl Fn(&mut NameScope) -> String) -> String {
    namer.print(|scope| {
        let xs = scope.binders(&Vec::from_iter(hints.iter().map(|hint| Hint::new(hint))));
        let list: Vec<_> = xs.iter().map(ToString::to_string).collect();
        format!("|{}| {}", list.join(", "), scope.under(&xs, &body))
    })
}

fn shadows(term: &Named) -> bool {
    let is_bound_in = |x: &str, body| lambdas(body).iter().any(|&(y, _)| x == y);
    let free = term.free();
    lambdas(term).into_iter().any(|(x, body)| is_bound_in(x, body) || free.iter().any(|y| x == y))
}

#[test]
fn without_shadowing_a_term_reads_back_equal_and_hides_nothing() {
    check(1000, 200, terms(), |original| {
        let term = build(&original);
        let printed = Namer::new().no_shadowing().print(|scope| print(&term, scope));
        assert!(printed.alpha_eq(&original) && !shadows(&printed), "{printed:?}");
        let plain = Namer::new().print(|scope| print(&term, scope));
        assert!(shadows(&plain) || printed == plain, "{printed:?} has a needless renaming");
        shadows(&plain)
    });
}

#[test]
fn the_wildcard_stands_at_just_the_unused_binders() {
    check(1000, 200, terms(), |original| {
        let printed = Namer::new().wildcard("_").print(|scope| print(&build(&original), scope));
        assert!(printed.alpha_eq(&original), "{printed:?}");
        let binders = lambdas(&printed);
        assert!(binders.iter().all(|&(x, body)| (x == "_") != body.free().iter().any(|y| x == y)));
        binders.iter().any(|&(x, _)| x == "_")
    });
}

#[test]
fn an_unused_binder_forces_no_renaming() {
    let namer = Namer::new().wildcard("_").no_shadowing();
    assert_eq!(pattern(&namer, &["x", "x", "x"], |scope| scope.name(bound(1))), "|_, x, _| x");
}

#[test]
fn a_binder_knows_whether_it_is_used() {
    let used = Namer::new().print(|scope| {
        let xs = scope.binders(&[Hint::new("x"); 2]);
        scope.under(&xs, |scope| scope.name(bound(1)));
        [xs[0].is_used(), xs[1].is_used()]
    });
    assert_eq!(used, [true, false]);
}

#[test]
fn the_binders_of_a_pattern_differ_however_they_are_declared() {
    let (namer, x) = (Namer::new().distinct_in_patterns(), Hint::new("x"));
    assert_eq!(pattern(&Namer::new(), &["x", "x"], |scope| scope.name(bound(0))), "|x, x| x");
    assert_eq!(pattern(&namer, &["x", "x"], |scope| scope.name(bound(0))), "|x, x1| x1");
    let spellings = namer.print(|scope| {
        let without_scope = scope.binders(&[x; 3]);
        let scoped_apart = scope.binders(&[x; 3]);
        scoped_apart.iter().for_each(|x| scope.under(x, |_| ()));
        let declared_apart = vec![scope.binder(x), scope.binder(x), scope.binder(x)];
        scope.under(&declared_apart, |_| ());
        let (opened, ..) = scope.unbind(&Bind::many(&["x"; 3].map(Atom::fresh), ()));
        [without_scope, scoped_apart, declared_apart, opened]
    });
    for xs in spellings {
        assert_eq!(xs[0].to_string(), "x");
        assert_eq!(xs.iter().map(ToString::to_string).collect::<HashSet<_>>().len(), 3, "{xs:?}");
    }
}

#[test]
fn a_binder_gives_way_to_a_global_that_is_used_under_it() {
    let both = |scope: &mut NameScope| scope.global("pi") + " " + &scope.global("pi1");
    assert_eq!(pattern(&Namer::new(), &["pi"], both), "|pi2| pi pi1");
    assert_eq!(pattern(&Namer::new().separate_sorts(), &["pi"], both), "|pi2| pi pi1");
    let beside = |namer: Namer| {
        namer.print(|scope| {
            let x = scope.binder(Hint::new("pi"));
            format!(
                "{} |{x}| {}",
                scope.global("pi"),
                scope.under(&x, |scope| scope.name(bound(0)))
            )
        })
    };
    assert_eq!(beside(Namer::new()), "pi |pi| pi");
    assert_eq!(beside(Namer::new().no_shadowing()), "pi |pi1| pi1");
}

#[test]
fn mangling_comes_last_and_leaves_no_clash() {
    let free = |spelling| move |scope: &mut NameScope| scope.name(Atom::named(spelling));
    let quoted = Namer::new().mangle(|word, _| format!("<{word}>"));
    assert_eq!(pattern(&quoted, &["a b"], free("a b")), "|<a b1>| <a b>");
    let letters = Namer::new().mangle(|word, _| word.replace(['\'', '+'], "")).reserve(["in"]);
    assert_eq!(pattern(&letters, &["a'", "in'"], free("a")), "|a1, in1| a");
    assert_eq!(pattern(&letters, &["+"], free("x")), "|x1| x");
    let ticked = Namer::new().mangle(|word, sort| match sort == Sort::of::<Ty>() {
        true => format!("'{word}"),
        false => word.into(),
    });
    let atoms = [Atom::named_of::<Ty>("a").into(), Atom::named("a").into()];
    assert_eq!(spell(&ticked, &atoms), ["'a", "a"]);
}

#[test]
fn rules_that_run_out_of_spellings_panic() {
    let atoms = ["x"; 3].map(|x| Atom::fresh(x).into());
    assert_panics!(spell(&Namer::new().vary(|x, _| format!("{x}'")), &atoms), "`x`", "vary");
    assert_panics!(spell(&Namer::new().mangle(|x, _| x[..1].into()), &atoms), "`x`", "mangle");
}

#[test]
fn each_named_atom_that_loses_its_spelling_is_reported() {
    let namer = Namer::new().reserve(["in"]).mangle(|word, _| word.replace('-', "_"));
    let [keyword, empty, dashed, pi, a] =
        ["in", "", "b-c", "pi", "a"].map(|x| Atom::named(x).into());
    let (other_a, fresh) = (Atom::named_of::<Ty>("a").into(), Atom::fresh("a").into());
    let print = |atoms: &[AnyAtom]| {
        namer.try_print(|scope| {
            scope.global("pi");
            atoms.iter().map(|&atom| scope.name(atom)).collect::<Vec<_>>()
        })
    };
    assert_eq!(print(&[fresh, a]).unwrap(), ["a1", "a"]);
    let error = print(&[keyword, empty, dashed, pi, a, other_a]).unwrap_err();
    let expected = [(keyword, "in1"), (empty, "x"), (dashed, "b_c"), (pi, "pi1"), (other_a, "a1")];
    assert_eq!(error.atoms(), expected.map(|(atom, spelling)| (atom, spelling.to_owned())));
    assert!(error.to_string().contains("`in1`, and 4 more"), "{error}");
}

#[test]
fn spellings_that_vary_alike_are_not_tried_again_and_again() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let namer = Namer::new().vary(move |_, n| {
        counter.fetch_add(1, Ordering::Relaxed);
        format!("v{n}")
    });
    let atoms: Vec<_> = (0..2000).map(|k| Atom::fresh(&format!("v{}", k / 2)).into()).collect();
    assert_eq!(HashSet::<_>::from_iter(spell(&namer, &atoms)).len(), atoms.len());
    assert!(calls.load(Ordering::Relaxed) <= 2 * atoms.len());
}

#[test]
fn a_long_telescope_keeps_its_distant_variables_apart() {
    // Entry i uses entry i / 2, and the first uses a free x.
    let value = |i: u32| if i == 0 { Atom::named("x").into() } else { bound(i - 1 - i / 2) };
    let lets: Telescope<_> = (0..30_000).map(|i| (Hint::new("x"), Embed(value(i)))).collect();
    let lines = Namer::new().no_shadowing().print(|scope| {
        let xs = scope.binders(&lets);
        scope
            .entries(&lets, &xs, |scope, (_, value), own| (own[0].to_string(), scope.name(**value)))
    });
    assert!(lines.iter().enumerate().all(|(i, (x, _))| *x == format!("x{}", i + 1)));
    assert!((1..lines.len()).all(|i| lines[i].1 == lines[i / 2].0));
}

#[test]
fn entries_need_one_binder_for_each_hint() {
    let print = |scope: &mut NameScope| scope.entries(&[Hint::new("x")], &[], |_, _, _| ());
    assert_panics!(Namer::new().print(print), "bind 1", "given 0");
}

const _: fn() = || {
    fn has_auto_traits<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    has_auto_traits::<(Namer, NameScope, ln_runtime::Binder)>();
};
