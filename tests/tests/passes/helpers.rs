//! The calls that keep a pass from slipping: `opened`, checked patterns, and printing in a context.

use ln_runtime::prelude::*;
use ln_runtime::{Context, Descent, Env, Subterms};
use ln_tests::{assert_panics, panic_of};

use crate::counted::Term::{self, App, Num, Var};
use crate::counted::{app, assert_linear, far_uses, index};
use crate::forms::Ty;

#[test]
fn opened_closes_each_kind_of_result() {
    /// It has none of our traits.
    #[derive(Debug, PartialEq)]
    struct Refused(Term);

    let x = Atom::fresh("x");
    let (context, piece) = (Context::from_iter([x, Atom::fresh("y")]), index(1));
    assert_eq!(context.opened(&piece, |it| app(it.clone(), Num(0))), app(index(1), Num(0)));
    assert_eq!(context.opened(&Node::new(index(1)), |it| Some(Term::clone(it))), Some(index(1)));
    assert_eq!(context.opened(&piece, |it| Ok::<_, Refused>(Some(it.clone()))), Ok(Some(index(1))));
    assert_eq!(context.opened(&piece, |it| Descent::Retry(it.clone())), Descent::Retry(index(1)));
    assert_eq!(context.opened(&piece, |it| (vec![it.clone()], 7)), (vec![index(1)], 7));
    let refused = context.opened(&piece, |it| Err::<Term, _>(Refused(it.clone())));
    assert_eq!(refused, Err(Refused(Var(x.into()))));

    let panic = panic_of(|| context.opened(&piece, |_| Ok::<_, ()>(Some(piece.clone()))));
    assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
    assert!(panic.message.contains("not locally closed"), "{panic:?}");
}

#[test]
fn a_pass_that_opens_small_pieces_is_linear() {
    let flip = |term: &Term| match term {
        App(_, left, right) => Some(app(right.clone(), left.clone())),
        _ => None,
    };
    let pass = |term: Term| {
        term.transform_in(&mut Context::new(), |it, context| match it {
            App(..) => context.opened(it, flip),
            _ => None,
        })
    };
    assert_eq!(pass(far_uses(30)), far_uses(30).transform(flip));
    assert_linear(|n| drop(pass(far_uses(n))));
    // 10,000 definitions, and then 100,000.
    assert_linear(|n| drop(pass(far_uses(50 * n))));
}

#[test]
fn annotated_binders_are_the_general_ones() {
    let [g, a, b] = ["g", "a", "b"].map(Atom::named_of::<Ty>);
    let entry = |atom, of| (Hint::from(atom), Embed(Name::Free(of)));
    assert_eq!(
        Bind::annotated(a, a.into(), a.into()),
        Bind::from_closed(entry(a, a), Name::<Ty>::Bound(0))
    );

    let lets = Bind::telescope([(a, Name::Free(g)), (b, Name::Free(a))], Name::Free(a));
    let stored = Telescope(vec![entry(a, g), (b.into(), Embed(Name::Bound(0)))]);
    assert_eq!(lets, Bind::from_closed(stored, Name::Bound(1)));
    assert!(lets.unbind_telescope().0.iter().map(|(x, _)| x.to_string()).eq(["a", "b"]));
}

#[test]
fn a_pattern_without_names_needs_no_atoms() {
    assert_eq!(Bind::without_names(7, Num(1)).unbind(), (vec![], 7, Num(1)));
    assert_panics!(Bind::without_names(Hint::new("x"), Num(1)), "binds 1 name(s)");
}

#[test]
fn an_environment_takes_as_many_values_as_the_pattern_has_names() {
    let (pattern, outer) = (["x", "y"].map(Hint::new), Env::new().with(100));
    let env = outer.with_pattern(&pattern, [10, 3]);
    assert!(env.outermost_first().eq(&[100, 10, 3]));
    assert!(Env::from_iter(env.outermost_first().copied()).iter().eq(env.iter()));
    for values in [vec![10], vec![1, 2, 3]] {
        let panic = panic_of(|| outer.with_pattern(&pattern, values));
        assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
        assert!(panic.message.contains("binds 2 name(s)"), "{panic:?}");
    }
}

#[test]
fn try_subst_answers_only_for_a_name_that_must_stay_one() {
    let x = Atom::named("x");
    let pair = (Var(x.into()), Name::Free(x));
    assert_eq!((pair.try_subst(x, &Num(1)), pair.0.try_subst(x, &Num(1))), (None, Some(Num(1))));
    assert_panics!(pair.try_subst(x, &index(0)), "not locally closed");
}

/// The printer has entered `A` and `B`, and opens an arrow `A -> B` that still lies under them.
#[test]
fn a_printer_that_opens_a_stored_piece_gets_an_error() {
    let arrow = Bind::from_closed(Hint::new("_"), Name::<()>::Bound(2));
    let printed = Namer::new().try_print(|scope| {
        let binders = scope.binders(&["A", "B"].map(Hint::new));
        scope.under(&binders, |scope| scope.name(arrow.unbind_one().1))
    });
    let error = printed.unwrap_err();
    assert!(error.to_string().contains("the index 2 has no binder") && error.atoms().is_empty());
}

#[test]
fn a_printer_can_start_under_the_binders_of_a_walk() {
    #[derive(PermType, LocallyNameless, Subterms)]
    enum Scheme {
        Pair(Name<Ty>, Name<Ty>),
        All(#[binder] Node<Scheme>),
    }
    let all = |body: Scheme| Scheme::All(body.into());
    let mut lines = Vec::new();
    all(all(Scheme::Pair(Name::Bound(1), Name::Bound(0)))).subterms_in(
        &mut Context::new(),
        |it, context| {
            let Scheme::Pair(a, b) = *it else { return };
            let names = [a, b, context.open(&a), context.open(&b), Atom::named_of("y").into()];
            lines.push(
                Namer::new().within(context).try_print(|scope| names.map(|it| scope.name(it))),
            );
        },
    );
    assert_eq!(lines, [Ok(["x", "x1", "x", "x1", "y"].map(String::from))]);
}

#[test]
fn a_printer_can_go_under_binders_in_a_loop() {
    let text = Namer::new().print(|scope| {
        let (outside, mut words) = (scope.len(), Vec::new());
        let [a, b, c] = ["x"; 3].map(|x| scope.binder(Hint::new(x)));
        scope.push(&a);
        scope.extend([&b, &c]);
        words.push(scope.name(Name::<()>::Bound(1)));
        words.extend(scope.pop().map(|popped| popped.to_string()));
        words.push(scope.name(Name::<()>::Bound(0)));
        scope.truncate(outside + 1);
        // `a` is never left.
        words.push(scope.name(Atom::named("x")));
        (words.join(" "), scope.len(), scope.is_empty())
    });
    assert_eq!(text, ("x x2 x x".into(), 1, false));
}
