//! Rules that are two terms and no code.

use ln_runtime::prelude::*;
use ln_runtime::{Context, Metavariable, Rule, RuleError, Subterms};
use ln_tests::panic_of;
use ln_tests::work::{Step, steps};

use crate::lambda::{Term, Unknown, app, hole, lam, let_in, var};

fn meta(spelling: &str, arguments: &str) -> Term {
    hole(Atom::named_of(spelling), arguments)
}

fn beta() -> Rule<Term> {
    let applied = Term::Hole(Atom::named_of("b").into(), vec![meta("a", "")]);
    Rule::new(app(lam("x", meta("b", "x")), meta("a", "")), applied).unwrap()
}

/// Every closed term with `size` constructors, under `depth` binders.
fn terms(size: u32, depth: u32) -> Vec<Term> {
    if size == 1 {
        return (0..depth).map(|index| Term::Var(Name::Bound(index))).collect();
    }
    let lams =
        terms(size - 1, depth + 1).into_iter().map(|it| Term::Lam(Hint::default(), it.into()));
    let apps = (1..size - 1).flat_map(|left| {
        let rights = terms(size - 1 - left, depth);
        terms(left, depth)
            .into_iter()
            .flat_map(move |f| rights.clone().into_iter().map(move |a| app(f.clone(), a)))
    });
    lams.chain(apps).collect()
}

#[test]
fn beta_and_eta_agree_with_code() {
    let eta = Rule::new(lam("x", app(meta("f", ""), var("x"))), meta("f", "")).unwrap();
    let by_code = |term: &Term| match term {
        Term::App(function, argument) => match &**function {
            Term::Lam(_, body) => Some(Term::instantiate(body, argument)),
            _ => None,
        },
        Term::Lam(_, body) => match Term::unbind(body) {
            (x, Term::App(f, a)) if *a == Term::Var(x.into()) && x.is_fresh_for(&f) => {
                Some(Term::clone(&f))
            }
            _ => None,
        },
        _ => None,
    };
    let (beta, mut changed) = (beta(), 0);
    for term in (1..=8).flat_map(|size| terms(size, 0)) {
        let expected = term.transform(by_code);
        assert_eq!(term.transform(|it| beta.apply(it).or_else(|| eta.apply(it))), expected);
        let in_place =
            |it: &Term, at: &mut Context| beta.apply_in(it, at).or_else(|| eta.apply_in(it, at));
        assert_eq!(term.transform_in(&mut Context::new(), in_place), expected);
        changed += usize::from(expected != term);
    }
    assert!(changed > 100, "{changed}");
}

#[test]
fn a_let_floats_without_capture_and_keeps_its_spelling() {
    let left = app(let_in("x", meta("v", ""), meta("b", "x")), meta("a", ""));
    let float =
        Rule::new(left, let_in("x", meta("v", ""), app(meta("b", "x"), meta("a", "")))).unwrap();
    let floated = float.apply(&app(let_in("y", var("g"), var("y")), var("y"))).unwrap();
    assert_eq!(floated, let_in("z", var("g"), app(var("z"), var("y"))));
    assert!(matches!(floated, Term::Let(hint, ..) if hint.to_string() == "y"));
}

#[test]
fn scope_extrusion_needs_only_names() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Process {
        #[meta]
        Any(Name<Unknown>, Vec<Name>),
        Send(Name, Name),
        Par(Node<Process>, Node<Process>),
        New(Bind<Hint, Node<Process>>),
    }
    let [c, x, y] = ["c", "x", "y"].map(Atom::named);
    let any = |p, names: &[Atom]| {
        Process::Any(Atom::named_of(p).into(), names.iter().map(|&x| x.into()).collect())
    };
    let par = |p: Process, q: Process| Process::Par(p.into(), q.into());
    let new = |x, p: Process| Process::New(Bind::one(x, p.into()));
    let send = |x: Atom| Process::Send(c.into(), x.into());
    let (inside, outside) = (
        || par(new(x, any("P", &[x])), any("Q", &[])),
        || new(x, par(any("P", &[x]), any("Q", &[]))),
    );
    let (extrude, narrow) =
        (Rule::new(inside(), outside()).unwrap(), Rule::new(outside(), inside()).unwrap());

    assert_eq!(extrude.apply(&par(new(x, send(x)), send(x))), Some(new(y, par(send(y), send(x)))));
    assert_eq!(narrow.apply(&new(y, par(send(y), send(x)))), Some(par(new(x, send(x)), send(x))));
    assert_eq!(narrow.apply(&new(x, par(send(x), send(x)))), None);
}

#[test]
fn a_repeated_unknown_matches_equal_terms() {
    let twice =
        Rule::new(app(lam("x", meta("b", "x")), lam("x", meta("b", "x"))), var("same")).unwrap();
    assert_eq!(twice.apply(&app(lam("y", var("y")), lam("z", var("z")))), Some(var("same")));
    assert_eq!(twice.apply(&app(lam("y", var("y")), lam("z", var("y")))), None);
}

#[test]
fn the_unknowns_of_the_subject_are_constants() {
    let redex = app(lam("y", app(meta("a", ""), meta("b", "y"))), var("g"));
    assert_eq!(beta().apply(&redex), Some(app(meta("a", ""), meta("b", "g"))));
    assert_eq!(beta().apply(&meta("a", "")), None);
}

#[test]
fn a_rule_that_determines_no_result_is_refused() {
    let error = |left, right| Rule::new(left, right).unwrap_err();
    let m = AnyAtom::from(Atom::named_of::<Unknown>("m"));
    let nested = Term::Hole(Atom::named_of("a").into(), vec![meta("m", "")]);
    assert_eq!(error(meta("a", ""), meta("m", "")), RuleError::UnknownOnRight(m));
    assert_eq!(error(lam("x", meta("a", "x")), nested), RuleError::UnknownOnRight(m));
    assert_eq!(error(meta("m", "x"), var("g")), RuleError::NotAPattern(m));
    assert_eq!(error(lam("x", meta("m", "xx")), var("g")), RuleError::NotAPattern(m));
    assert_eq!(error(lam("x", meta("m", "x")), meta("m", "")), RuleError::Arguments(m));
    assert_eq!(error(Term::Var(Name::Bound(0)), var("g")), RuleError::NotClosed);
}

#[test]
fn the_derive_describes_the_meta_variant() {
    #[derive(PermType, LocallyNameless, Subterms)]
    enum Shared {
        #[var]
        Var(Name),
        #[meta]
        Hole(Name, Ignore<u8>, #[ln(skip)] u8),
    }
    #[derive(PermType, LocallyNameless, Subterms)]
    enum Both {
        #[var]
        #[meta]
        Var(Name),
    }
    #[derive(PermType, LocallyNameless, Subterms)]
    struct Spanned {
        span: Ignore<u8>,
        #[var]
        #[meta]
        kind: Box<Shared>,
    }
    fn facts<T: Metavariable>() -> (bool, bool) {
        (T::__shares_its_sort(), T::__TAKES_ARGUMENTS)
    }
    assert_eq!(facts::<Term>(), (false, true));
    assert_eq!(facts::<Shared>(), (true, false));
    assert_eq!(facts::<Spanned>(), (true, false));
    assert_eq!(facts::<Both>(), (false, false));
}

/// Opening the context first is the reference, for each way in which a piece can meet a binder.
#[test]
fn a_rule_in_a_context_agrees_with_the_rule_on_the_opened_term() {
    let (a, b) = (|| meta("a", ""), || meta("b", ""));
    let f = |argument| Term::Hole(Atom::named_of("f").into(), vec![argument]);
    let redex = || app(lam("x", meta("f", "x")), a());
    let rules = [
        (app(a(), b()), app(b(), a())),
        (app(a(), a()), a()),
        (app(a(), b()), app(a(), lam("x", app(a(), b())))),
        (app(a(), lam("x", a())), a()),
        (app(lam("x", a()), a()), lam("x", a())),
        (redex(), app(a(), f(f(a())))),
        (redex(), app(f(lam("y", a())), lam("y", f(app(a(), var("y")))))),
        (lam("x", lam("y", meta("f", "x"))), lam("x", meta("f", "x"))),
    ];
    let context = &mut Context::from_iter([Atom::fresh("p"), Atom::fresh("q")]);
    for (left, right) in rules {
        let (rule, mut matched) = (Rule::new(left, right).unwrap(), 0);
        for term in (1..=6).flat_map(|size| terms(size, 2)) {
            let expected = rule.apply(&context.open(&term)).map(|it| context.close(&it));
            assert_eq!(rule.apply_in(&term, context), expected, "{rule:?} on {term:?}");
            matched += usize::from(expected.is_some());
        }
        assert!(matched > 0, "{rule:?}");
    }
}

#[test]
fn a_fresh_atom_of_the_context_is_bound_in_a_matched_piece() {
    let y = Atom::fresh("y");
    let first = Rule::new(app(meta("a", ""), meta("b", "")), meta("a", "")).unwrap();
    let term = app(app(Term::Var(y.into()), var("z")), var("g"));
    let result = first.apply_in(&term, &mut Context::from_iter([y, Atom::named("z")]));
    assert_eq!(result, Some(app(Term::Var(Name::Bound(1)), var("z"))));
}

#[test]
fn a_rule_with_no_binders_is_linear_in_a_context() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Sum {
        #[meta]
        Any(Name<Unknown>),
        Var(Name),
        Num(usize),
        Add(Step, Node<Sum>, Node<Sum>),
    }
    let add = |left: Sum, right: Sum| Sum::Add(Step, left.into(), right.into());
    let [a, b] = ["a", "b"].map(|it| move || Sum::Any(Atom::named_of(it).into()));
    let rules = [
        ("unit", add(a(), Sum::Num(0)), a()),
        ("swap", add(a(), b()), add(b(), a())),
        ("never", add(a(), a()), Sum::Num(0)),
    ];
    let fresh = |count| Context::from_iter((0..count).map(|_| Atom::fresh("x")));
    let named = Context::from_iter((0..20).map(Atom::nth));
    let contexts = [fresh(1), fresh(20), named];
    for (name, left, right) in rules {
        let rule = Rule::new(left, right).unwrap();
        for (at, context) in contexts.iter().enumerate() {
            let [small, large] = [200, 2000].map(|n| {
                // The atom is newer than those of the context, so its age does not rule it out.
                let leaf = add(Sum::Var(Name::Bound(0)), Sum::Var(Atom::fresh("x").into()));
                let sum = (0..n).fold(leaf, |sum, i| add(sum, Sum::Num(i % 2)));
                steps(|| sum.transform_in(&mut context.clone(), |it, at| rule.apply_in(it, at)))
            });
            assert!(large <= 12 * small, "{name} in context {at}: {small} steps, then {large}");
        }
    }
}

#[test]
fn misuse_is_blamed_on_the_caller() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Sorted {
        #[meta]
        Any(Name<Unknown>, Vec<Name>),
        Other(Name<Sorted>),
        New(Bind<Hint, Node<Sorted>>),
    }
    let context = &mut Context::from_iter([Atom::fresh("y")]);
    let past = Term::Lam(Hint::default(), Term::Var(Name::Bound(2)).into());
    for left in [meta("a", ""), lam("x", meta("a", "x"))] {
        let rule = Rule::new(left, var("g")).unwrap();
        let panic = panic_of(|| rule.apply_in(&past, context));
        assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
        assert!(panic.message.contains("index 1 reaches past a context of 1"), "{panic:?}");
    }

    let new = |body: Sorted| Sorted::New(Bind::from_closed(Hint::default(), body.into()));
    let any = new(Sorted::Any(Atom::named_of("p").into(), vec![Name::Bound(0)]));
    let rule = Rule::new(any.clone(), any).unwrap();
    let panic = panic_of(|| rule.apply_in(&new(Sorted::Other(Name::Bound(0))), context));
    assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
    assert!(panic.message.contains("of sort"), "{panic:?}");

    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
    enum Channel {
        #[var]
        Var(Name),
        #[meta]
        Any(Name<Unknown>, Vec<Channel>),
        Send(Name),
        New(#[binder] Node<Channel>),
    }
    let any = |argument| Channel::Any(Atom::named_of("p").into(), vec![argument]);
    let left = Channel::New(any(Channel::Var(Name::Bound(0))).into());
    let rule = Rule::new(left, any(Channel::Send(Atom::named("c").into()))).unwrap();
    let panic =
        panic_of(|| rule.apply_in(&Channel::New(Channel::Send(Name::Bound(0)).into()), context));
    assert_eq!(panic.file, file!());
    assert!(panic.message.contains("only a variable can stand"), "{panic:?}");
}

#[test]
fn unknowns_may_have_the_sort_of_the_variables() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
    enum Ty {
        #[var]
        Var(Name),
        #[meta]
        Hole(Name, Vec<Ty>),
        All(#[binder] Node<Ty>),
    }
    let (m, bound) = (Name::Free(Atom::named("m")), Ty::Var(Name::Bound(0)));
    let left = Ty::All(Ty::Hole(m, vec![bound.clone()]).into());
    let rule = Rule::new(left, Ty::Hole(m, vec![Ty::Var(m)])).unwrap();
    assert_eq!(rule.apply(&Ty::All(bound.into())), Some(Ty::Var(m)));
    assert_eq!(rule.apply(&Ty::Var(m)), None);
}
