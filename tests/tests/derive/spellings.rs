//! A user's type may be called what one of ours is called.

use ln_runtime::{LocallyNameless, Pattern, PermType, Subst};

use crate::check_subst_at;

/// It is no pattern, and has no `Clone`, `Ord` or `Hash`.
#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
struct Label(ln_runtime::Name);

macro_rules! own_types {
    ($($module:ident: $name:ident<$($param:ident),*> with $label:expr;)*) => {$(
        mod $module {
            use super::*;

            #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
            struct $name<$($param),*>(#[binder] ($($param,)*), Vec<Module<$($param),*>>);

            #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
            struct Module<$($param),*>(Vec<$name<$($param),*>>);

            #[test]
            fn its_parameters_are_walked() {
                check_subst_at(1, |name| Module(vec![$name($label(name), vec![])]));
            }
        }
    )*};
}

fn one(name: ln_runtime::Name) -> (Label,) {
    (Label(name),)
}

own_types! {
    function: Function<L> with one;
    function_of_two: Function<L, M> with |name| (Label(name), 1);
    atom: Atom<L> with one;
    bind: Bind<L> with one;
    embed: Embed<L> with one;
    phantom: PhantomData<L> with one;
    hash_map: HashMap<L> with one;
    ignore: Ignore<L> with one;
    telescope: Telescope<L> with one;
    bind_of_two: Bind<L, M> with |name| (Label(name), 1);
}

#[test]
fn a_name_or_a_hint_of_ones_own_is_walked() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Name<L>(L);
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Hint<L>(L);
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Lemma<L>(Name<L>, Option<Hint<L>>);
    check_subst_at(0, |name| Lemma(Name(Label(name)), Some(Hint(Label(name)))));
}

#[test]
fn two_such_types_may_hold_each_other() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Function<L>(#[binder] Atom<L>);
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    enum Atom<L> {
        Literal(L),
        Lambda(Box<Function<L>>),
    }
    check_subst_at(1, |name| Atom::Lambda(Box::new(Function(Atom::Literal(Label(name))))));
}

#[test]
fn a_node_of_ones_own_may_be_a_term_or_hold_a_function() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    enum Node<L> {
        #[var]
        Var(ln_runtime::Name),
        Literal(L),
    }
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Program<L>(Node<L>);
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Embed<F>(std::marker::PhantomData<F>);
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Primitive(Embed<fn(u8)>);

    let primitive = || Primitive(Embed(std::marker::PhantomData));
    check_subst_at(0, |name| (Program(Node::Literal(Label(name))), primitive()));
    check_subst_at(0, |name| Program(Node::<u8>::Var(name)));
}

#[test]
fn a_hint_of_ones_own_may_be_a_body_or_stand_beside_one() {
    use ln_runtime::Generate;

    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Generate)]
    struct Hint(ln_runtime::Name);
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Generate)]
    struct Tactic(Hint, #[binder] Hint);
    let other = Hint(ln_runtime::Name::Bound(0));
    assert!(!Tactic(other, Hint(ln_runtime::Name::Bound(0))).lc());
    check_subst_at(0, |name| Tactic(Hint(name), Hint(ln_runtime::Name::Bound(0))));
}

#[test]
fn an_embed_of_ones_own_may_bind() {
    #[derive(PermType, Pattern)]
    struct Embed<P>(P);
    #[derive(PermType, Pattern)]
    struct Pat<P>(Embed<P>);
    assert_eq!(Pat(Embed(ln_runtime::Hint::new("x"))).binder_count(), 1);
}

#[test]
fn a_listed_type_may_have_the_same_name() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    #[subst(Self, ln_tests::lambda::Term)]
    enum Term {
        #[var]
        Var(ln_runtime::Name<Self>),
        Quoted(ln_tests::lambda::Term),
    }
    check_subst_at(0, |name| Term::Quoted(ln_tests::lambda::Term::Var(name)));
}
