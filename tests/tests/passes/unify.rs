//! Unification, case by case.

use ln_runtime::prelude::*;
use ln_runtime::{AtomKind, Blocked, MetaScope, Subterms, Unifier, UnifyError};
use ln_tests::{assert_panics, on_small_stack};

use crate::lambda::{Term, Unknown, app, hole, lam, var};

pub fn metas<const N: usize>(scope: &MetaScope) -> (Unifier<Term>, [Atom<Unknown>; N]) {
    let mut unifier = Unifier::new();
    let metas = std::array::from_fn(|_| unifier.fresh("m", scope));
    (unifier, metas)
}

pub fn under_xy(body: Term) -> Term {
    lam("x", lam("y", body))
}

pub fn at(meta: Atom<Unknown>, arguments: &[Term]) -> Term {
    Term::Hole(meta.into(), arguments.to_vec())
}

#[test]
fn a_failure_names_the_subterms_and_changes_nothing() {
    let (mut unifier, [m, n]) = metas(&MetaScope::all());
    let before = unifier.snapshot();
    let (left, right) = (app(hole(m, ""), hole(m, "")), app(var("a"), lam("x", hole(n, ""))));
    let clash = UnifyError::Clash { left: var("a"), right: lam("x", hole(n, "")) };
    assert_eq!(unifier.unify(&left, &right), Err(clash));
    let occurs = UnifyError::Occurs { meta: hole(m, ""), term: left.clone() };
    assert_eq!(unifier.unify(&hole(m, ""), &left), Err(occurs));
    let escape = unifier.unify(&lam("y", hole(m, "")), &lam("y", var("y"))).unwrap_err();
    assert_eq!(escape.to_string(), "`y` would escape its scope");
    assert!(unifier.snapshot() == before && !unifier.is_solved(m));
    assert_eq!(unifier.unify(&vec![var("a")], &vec![]), Err(UnifyError::Shape));
}

#[test]
fn an_equation_outside_the_fragment_waits_for_the_others() {
    let (mut unifier, [m, n]) = metas(&MetaScope::none());
    let applied = at(m, &[hole(n, "x")]);
    let stuck = unifier.unify(&lam("x", applied.clone()), &lam("x", var("x")));
    assert!(matches!(stuck, Err(UnifyError::Stuck { .. })), "{stuck:?}");
    unifier
        .unify(&lam("x", app(applied, hole(n, "x"))), &lam("x", app(var("x"), var("x"))))
        .unwrap();
    assert_eq!(unifier.fill(&hole(m, "a")), var("a"));
}

#[test]
fn an_atom_in_scope_is_passed_on_as_an_argument() {
    let (mut unifier, [m]) = metas(&MetaScope::none());
    let n = unifier.fresh("n", &MetaScope::only(&[Atom::named("a")]));
    unifier.unify(&hole(m, "a"), &app(hole(n, ""), var("a"))).unwrap();
    unifier.unify(&hole(n, ""), &var("a")).unwrap();
    assert_eq!(unifier.fill(&hole(m, "b")), app(var("b"), var("b")));
}

#[test]
fn scopes_shrink_as_levels_do() {
    let (outer, skolem, inner) = (MetaScope::now(), Atom::fresh("s"), MetaScope::now());
    let (mut unifier, [m]) = metas(&outer);
    let n = unifier.fresh("n", &inner);
    let before = unifier.snapshot();
    unifier.unify(&hole(m, ""), &app(hole(n, ""), var("a"))).unwrap();
    assert!(unifier.scope(n).is_subset(&outer));
    assert!(unifier.unify(&hole(n, ""), &Term::Var(skolem.into())).is_err());

    let after = unifier.snapshot();
    unifier.rollback(before);
    unifier.unify(&hole(n, ""), &Term::Var(skolem.into())).unwrap();
    assert!(!unifier.is_solved(m));
    assert_panics!(unifier.rollback(after), "rolled back");
}

#[test]
fn misuse_names_its_cause() {
    let (mut unifier, [m]) = metas(&MetaScope::none());
    unifier.unify(&hole(m, "x"), &var("x")).unwrap();
    assert_panics!(unifier.fill(&hole(m, "")), "number or sort");
    assert_panics!(unifier.fill(&Term::Var(Name::Bound(0))), "not locally closed");
}

/// `?a(i+1) = ?ai ?ai` stands for a term of size 2^n. A walk that unfolds it would not end.
#[test]
fn a_chain_of_doublings_stays_small() {
    const N: usize = 1000;
    let orders: [fn(usize) -> usize; 3] = [|i| i, |i| N - 1 - i, |i| i * 7919 % N];
    for (order, arguments) in orders.into_iter().zip(["", "x", ""]) {
        let mut unifier = Unifier::<Term>::new();
        let scope = MetaScope::none();
        let [a, b] = [(); 2]
            .map(|()| Vec::from_iter((0..=N).map(|_| hole(unifier.fresh("a", &scope), arguments))));
        for (chain, i) in (0..N).map(order).flat_map(|i| [(&a, i), (&b, i)]) {
            unifier.unify(&chain[i + 1], &app(chain[i].clone(), chain[i].clone())).unwrap();
        }
        on_small_stack(|| {
            assert!(matches!(unifier.unify(&a[0], &a[N]), Err(UnifyError::Occurs { .. })));
            unifier.unify(&lam("x", a[N].clone()), &lam("x", b[N].clone())).unwrap();
            assert_eq!(unifier.fill(&a[0]), unifier.fill(&b[0]));
            assert_eq!(unifier.fill(&a[N]).free_atoms_of::<Unknown>().len(), 1);
        });
    }
}

pub fn whnf(unifier: &mut Unifier<Term>, term: &Term) -> Result<Term, Blocked> {
    let term = unifier.resolve(term).unwrap_or_else(|| term.clone());
    let Term::App(function, argument) = &term else { return Ok(term) };
    match whnf(unifier, function)? {
        Term::Lam(_, body) => whnf(unifier, &body.instantiate(argument)),
        Term::Hole(..) => Err(Blocked),
        head => Ok(Term::App(head.into(), argument.clone())),
    }
}

#[test]
fn reduction_is_used_before_anything_is_refused() {
    let (mut unifier, [m, n, f]) = metas(&MetaScope::only(&[Atom::named("a")]));
    let (id, constant) = (|t| app(lam("z", var("z")), t), |t| app(lam("z", var("a")), t));
    unifier.unify_with(&hole(m, ""), &id(hole(m, "")), whnf).unwrap();
    assert!(!unifier.is_solved(m));

    // Neither `y` nor the argument of `?n` is really there, so nothing is pruned.
    let right = app(var("x"), constant(app(var("y"), hole(n, "y"))));
    unifier.unify_with(&under_xy(at(m, &[id(var("x"))])), &under_xy(right), whnf).unwrap();
    assert_eq!(unifier.fill(&hole(m, "b")), app(var("b"), var("a")));
    assert!(!unifier.is_solved(n));

    let applied = app(hole(f, ""), var("a"));
    let stuck = unifier.unify_with(&applied, &var("a"), whnf);
    assert!(matches!(stuck, Err(UnifyError::Stuck { .. })), "{stuck:?}");
    unifier
        .unify_with(&vec![applied, hole(f, "")], &vec![var("a"), lam("z", var("z"))], whnf)
        .unwrap();
    assert!(matches!(
        unifier.unify_with(&id(var("a")), &var("b"), whnf),
        Err(UnifyError::Clash { .. })
    ));
}

#[test]
fn eta_is_asked_for_when_heads_clash() {
    let expand = |term: &Term, like: &Term| {
        let x = Atom::fresh("x");
        let body = Node::new(app(term.clone(), Term::Var(x.into()))).close(x);
        matches!(like, Term::Lam(..)).then(|| Term::Lam(x.into(), body))
    };
    let (mut unifier, [m]) = metas(&MetaScope::none());
    let expanded = lam("x", app(var("f"), hole(m, "x")));
    assert!(unifier.unify_with(&expanded, &var("f"), whnf).is_err());
    unifier.unify_with_eta(&expanded, &var("f"), whnf, expand).unwrap();
    unifier.unify_with_eta(&var("f"), &expanded, whnf, expand).unwrap();
    assert_eq!(unifier.fill(&hole(m, "a")), var("a"));
}

/// Two chains of definitions, `d(n+2) = \x. dn dn`, that end in `a`. Each unfolding is built anew.
#[test]
fn a_definition_is_unfolded_once() {
    let defined = |n| Term::Var(Atom::nth(n).into());
    let unfold = |_: &mut Unifier<Term>, term: &Term| {
        let Term::Var(Name::Free(atom)) = term else { return Ok(term.clone()) };
        Ok(match atom.kind() {
            AtomKind::Numbered(0 | 1) => var("a"),
            AtomKind::Numbered(n) => lam("x", app(defined(n - 2), defined(n - 2))),
            _ => term.clone(),
        })
    };
    let (mut unifier, [m]) = metas(&MetaScope::only(&[Atom::named("a")]));
    unifier.unify_with(&defined(200), &defined(201), unfold).unwrap();
    unifier.unify_with(&hole(m, ""), &defined(200), unfold).unwrap();
    assert_eq!(unifier.fill(&hole(m, "")).free_atoms(), [Atom::named("a")]);
    unifier
        .unify_with(&var("b"), &var("b"), |_, _| panic!("equal terms need no reduction"))
        .unwrap();
}

#[test]
fn a_scope_may_cover_one_sort() {
    struct Definition;
    let (definition, x) = (Atom::fresh_of::<Definition>("d"), Atom::named("x"));
    let scope = MetaScope::now_of::<Definition>();
    assert!(scope.contains(definition) && !scope.contains(x));
    assert!(!scope.contains(Atom::fresh_of::<Definition>("later")));

    let (mut unifier, [m]) = metas(&scope);
    let n = unifier.fresh("n", &MetaScope::now_of::<()>());
    unifier.unify(&hole(m, ""), &app(hole(n, ""), hole(n, ""))).unwrap();
    assert!(unifier.scope(n).is_subset(&MetaScope::none()));
}

#[test]
fn patterns_work_under_any_binding_form_and_sort() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
    enum Ty {
        #[var]
        Var(Name<Ty>),
        Int,
    }
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
    enum Expr {
        #[var]
        Var(Name),
        #[meta]
        Hole(Name<Unknown>, Ignore<u8>, Vec<Ty>, Vec<Node<Expr>>),
        Typed(Node<Expr>, Ty),
        Unpack(Bind<(Hint<Ty>, Lets), Node<Expr>>),
    }
    type Lets = Telescope<(Hint, Embed<Expr>)>;
    let (a, x, m) = (Atom::named_of::<Ty>("a"), Atom::named("x"), Atom::named_of::<Unknown>("m"));
    let unpack = |body: Expr| {
        let pattern = (a.into(), Telescope(vec![(x.into(), Embed(Expr::Var(x.into())))]));
        Expr::Unpack(Bind::new(pattern, &[AnyAtom::from(a), x.into()], body.into()))
    };
    let hole =
        |ty, value: &Expr| Expr::Hole(m.into(), Ignore(0), vec![ty], vec![value.clone().into()]);
    let typed = |ty, value: &Expr| Expr::Typed(value.clone().into(), ty);
    let (ty, value, mut unifier) = (Ty::Var(a.into()), Expr::Var(x.into()), Unifier::<Expr>::new());
    unifier.unify(&unpack(hole(ty.clone(), &value)), &unpack(typed(ty.clone(), &value))).unwrap();
    let large = typed(ty, &value);
    assert_eq!(unifier.fill(&hole(Ty::Int, &large)), typed(Ty::Int, &large));
}

#[test]
fn the_kind_of_a_struct_may_be_a_metavariable() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    struct Ty {
        span: Ignore<u8>,
        #[meta]
        kind: Node<Kind>,
    }
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Kind {
        #[meta]
        Hole(Name<Unknown>),
        List(Ty),
        Int,
    }
    let ty = |span, kind: Kind| Ty { span: Ignore(span), kind: kind.into() };
    let (m, mut unifier) = (Atom::named_of::<Unknown>("m"), Unifier::<Ty>::new());
    let list = |kind| ty(1, Kind::List(ty(2, kind)));
    unifier.unify(&list(Kind::Hole(m.into())), &list(Kind::Int)).unwrap();
    let filled = unifier.fill(&ty(3, Kind::Hole(m.into())));
    assert_eq!((*filled.span, &*filled.kind), (2, &Kind::Int));
}
