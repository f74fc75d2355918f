//! Generic items, and the bounds that they get.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::rc::Rc;

use ln_runtime::prelude::*;

use crate::{check_at, check_subst_at};

/// It has none of the library's traits.
#[derive(Clone, Debug, PartialEq)]
struct Foreign;

#[test]
fn type_parameters_with_defaults_and_where_clauses() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    enum Term<A: Debug = u8>
    where
        A: PartialEq,
    {
        #[var]
        Var(Name),
        Lam(A, #[binder] Node<Term<A>>),
        Constant(A),
    }
    check_subst_at(1, |name| Term::Lam(1, Node::new(Term::Var(name))));
    assert_eq!(
        Term::Var(Name::Bound(0)).instantiate(&Node::new(Term::Constant('c'))),
        Term::Constant('c')
    );
}

#[test]
fn const_parameters_count_binders() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Many<T, const N: usize = 2>([u8; N], #[binder(count = N)] T);
    check_subst_at(2, |name| -> Many<Name> { Many([1, 2], name) });
    check_subst_at(5, |name| Many([0; 5], name));
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
enum Ty {
    #[var]
    Var(Name<Ty>),
    Int,
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
#[subst(Self, Ty)]
enum Borrowed<'src> {
    #[var]
    Var(Name),
    Text(&'src str, Cow<'src, str>),
    Lam(Ty, #[binder] Node<Borrowed<'src>>),
    Match(Rc<Arm<'src>>),
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
struct Arm<'src>(&'src str, #[binder] Borrowed<'src>);

#[test]
fn lifetimes_work_with_nodes_and_substitution() {
    let source = String::from("text");
    let text = || Borrowed::Text(&source, Cow::Borrowed(&source));
    let build =
        |ty, inner| Borrowed::Lam(ty, Node::new(Borrowed::Match(Rc::new(Arm(&source, inner)))));
    check_at(2, |name| build(Ty::Int, Borrowed::Var(name)));
    assert_eq!(
        build(Ty::Int, Borrowed::Var(Name::Bound(2))).instantiate(&text()),
        build(Ty::Int, text())
    );
    let a = Atom::named_of("a");
    assert_eq!(build(Ty::Var(a.into()), text()).subst(a, &Ty::Int), build(Ty::Int, text()));
}

#[test]
fn a_lifetime_needs_no_list_for_substituting_the_type_itself() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    enum Term<'a> {
        #[var]
        Var(Name),
        Text(&'a str),
        Pair(Node<Self>, Node<Self>),
    }
    let source = String::from("text");
    let (hole, text) = (Node::new(Term::Var(Name::Bound(0))), Node::new(Term::Text(&source)));
    let Term::Pair(left, right) = Term::Pair(hole.clone(), hole).instantiate(&text) else {
        panic!("a pair stays a pair")
    };
    assert!(Node::ptr_eq(&left, &text) && Node::ptr_eq(&right, &text));
}

#[test]
fn a_borrowed_type_argument_needs_the_list() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    #[subst(Self)]
    enum Term<A> {
        #[var]
        Var(Name),
        Constant(A),
    }
    let source = String::from("text");
    assert_eq!(
        Term::Var(Name::Bound(0)).instantiate(&Term::Constant(source.as_str())),
        Term::Constant("text")
    );
}

trait Phase {
    type Label;
    type Sort;
}

impl Phase for Foreign {
    type Label = String;
    type Sort = ();
}

#[test]
fn associated_types_are_bounded_and_their_owner_is_not() {
    #[derive(PermType, LocallyNameless, Subst)]
    enum Term<P: Phase> {
        #[var]
        Var(Name<P::Sort>),
        Lam(P::Label, <P as Phase>::Label, #[binder] Box<Term<P>>),
    }
    let x = Atom::named("x");
    let term = Term::<Foreign>::Lam("a".into(), "b".into(), Box::new(Term::Var(x.into())));
    let Term::Lam(_, label, body) = term.close(x) else { panic!("a lambda stays a lambda") };
    assert!(label == "b" && matches!(*body, Term::Var(Name::Bound(1))));
}

#[test]
fn sorts_phantoms_and_ignored_data_need_no_instance() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Loose<S, P, I, K>(
        Option<Name<S>>,
        Hint<S>,
        PhantomData<P>,
        Ignore<I>,
        #[ln(skip)] K,
        Name,
    );
    check_subst_at(0, |name| {
        Loose::<Foreign, Foreign, _, _>(
            None,
            Hint::default(),
            PhantomData,
            Ignore(Foreign),
            Foreign,
            name,
        )
    });
}

#[test]
fn generic_keys_and_patterns() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Records<K: Eq + std::hash::Hash, T>(BTreeMap<K, T>, HashMap<K, T>);
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Pattern)]
    enum Pat<A> {
        Var(Hint, Embed<A>),
        Pair(Box<Pat<A>>, Box<Pat<A>>),
    }
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Case<A, P>(Pat<A>, #[binder(of = 0)] A, Telescope<P>);

    check_subst_at(0, |name| Records([(1, name)].into(), [(2, name)].into()));
    let leaf = || Box::new(Pat::Var(Hint::default(), Embed(None)));
    check_subst_at(2, |name| {
        Case(Pat::Pair(leaf(), leaf()), Some(name), Telescope(vec![Hint::new("t")]))
    });
}

#[test]
fn written_bounds_replace_the_inferred_ones() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Tagged<Tag>(PhantomData<Tag>, Name);

    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    #[ln(bound = "T: LocallyNameless, T: Subst<_>")]
    struct OnType<Tag, T>(Option<Tagged<Tag>>, T);

    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct OnField<Tag, T>(#[ln(bound = "")] Option<Tagged<Tag>>, T);

    #[derive(Debug, PartialEq, PermType, LocallyNameless)]
    #[ln(bound(PermType = "T: PermType", LocallyNameless = "T: LocallyNameless"))]
    struct PerDerive<Tag, T>(Tagged<Tag>, T);

    check_subst_at(0, |name| OnType::<Foreign, _>(None, name));
    check_subst_at(0, |name| OnField::<Foreign, _>(None, name));
    check_at(0, |name| PerDerive::<Foreign, _>(Tagged(PhantomData, name), name));
    let x = Atom::named("x");
    assert_eq!(PerDerive::<Foreign, _>(Tagged(PhantomData, Name::Bound(0)), x).free_atoms(), [x]);
}

#[test]
fn a_generic_type_may_hold_a_generic_term() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    enum Expr<L> {
        #[var]
        Var(Name),
        Literal(L),
        Block(Vec<Statement<L>>),
    }
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Statement<L>(Expr<L>);

    let x = Atom::named("x");
    let block = |expr| Statement(Expr::Block(vec![Statement(expr)]));
    assert_eq!(block(Expr::Var(x.into())).subst(x, &Expr::Literal(1)), block(Expr::Literal(1)));
}
