//! A language with two sorts and every binding form, under the generated laws.

use std::collections::{BTreeMap, HashMap};

use ln_runtime::prelude::*;
use ln_runtime::{Subterms, axiom_tests};

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Generate)]
pub enum Term {
    #[var]
    Var(Name),
    Num(u8),
    App(Node<Term>, Box<Term>),
    Lam(Hint, Ty, #[binder] Node<Term>),
    TyLam(Hint<Ty>, #[binder] Node<Term>),
    Split(Node<Term>, #[binder(count = 2)] Node<Term>),
    Unpack(#[binder(of = 1)] Node<Term>, (Hint<Ty>, Hint)),
    Match(Node<Term>, Vec<Arm>),
    Lets(Bind<Telescope<(Hint, Embed<Term>)>, Node<Term>>),
    Letrec {
        names: Vec<(Hint, Embed<Ty>)>,
        #[binder(of = names)]
        definitions: Vec<Term>,
        #[binder(of = names)]
        body: Node<Term>,
    },
    Record(HashMap<u8, Term>),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Generate)]
pub enum Ty {
    #[var]
    Var(Name<Ty>),
    Int,
    Arrow(Node<Ty>, Node<Ty>),
    Forall(Bind<Hint<Ty>, Node<Ty>>),
    Variant(BTreeMap<u8, Ty>),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Generate)]
pub struct Arm {
    pub pattern: Pat,
    #[binder(of = pattern)]
    pub body: Term,
}

#[derive(
    Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Pattern, Generate,
)]
pub enum Pat {
    Var(Hint),
    Pair(Node<Pat>, Node<Pat>),
    Guarded(Node<Pat>, #[binder(of = 0)] Embed<Node<Term>>),
}

axiom_tests!(Term: Context, cases = 100);
axiom_tests!(Term: Env, cases = 100);
axiom_tests!(mod types for Term: Env<Ty>, cases = 100);
axiom_tests!(mod family_context for Countable<Ty>: Context, cases = 50);
axiom_tests!(mod family_env for Countable<Ty>: Env<Ty>, cases = 50);
axiom_tests!(Term: Subterms, cases = 100);
axiom_tests!(mod type_walks for Ty: Subterms, cases = 100);
