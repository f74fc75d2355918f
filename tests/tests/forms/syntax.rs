//! Every binding form as a user writes it: with attributes, and through `Bind`.

use ln_runtime::prelude::*;

macro_rules! syntax {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(PermType, LocallyNameless, Subst, Generate)]
        $item
    )*};
}

pub type Annotated = Vec<(Hint, Embed<Term>)>;
pub type Lets = Telescope<(Hint, Embed<Term>)>;
pub type Parameters = Telescope<(Vec<Hint>, Embed<Term>)>;

syntax! {
    pub enum Term {
        #[var]
        Var(Name),
        Type(Type),
        Tuple(Vec<Node<Term>>),
        Count(#[binder(count = 3)] Node<Term>),
        Lambda(Vec<Hint>, #[binder(of = 0)] Node<Term>),
        Arm(Node<Arm>),
        LetStar(Lets, #[binder(of = 0)] Box<Term>),
        LetRec {
            names: Vec<Hint>,
            #[binder(of = names)]
            definitions: Vec<Term>,
            #[binder(of = names)]
            body: Node<Term>,
        },
        AnnotatedRec(Annotated, #[binder(of = 0)] Vec<Term>, #[binder(of = 0)] Node<Term>),
        Pi(Parameters, #[binder(of = 0)] Node<Term>),
        BindLambda(Bind<Vec<Hint>, Node<Term>>),
        BindArm(Bind<Node<Pat>, Node<Term>>),
        BindLetStar(Bind<Lets, Box<Term>>),
        BindLetRec(Bind<Vec<Hint>, (Vec<Term>, Node<Term>)>),
        BindAnnotatedRec(Bind<Annotated, (Vec<Term>, Node<Term>)>),
        BindPi(Bind<Parameters, Node<Term>>),
    }

    pub enum Type {
        #[var]
        Var(Name<Type>),
        Forall(Hint<Type>, #[binder] Vec<Type>),
    }

    pub struct Arm {
        pub pattern: Pat,
        #[binder(of = pattern)]
        pub body: Term,
    }

    #[derive(Pattern)]
    pub enum Pat {
        Var(Hint),
        TypeVar(Hint<Type>),
        Embed(Embed<Term>),
        Group(Vec<Pat>),
        Telescope(Telescope<Pat>),
        Then(Box<Pat>, #[binder(of = 0)] Node<Pat>),
        Where(#[binder(of = 1)] Box<Pat>, Node<Pat>),
    }
}

/// A pattern type that can hold some values of `Pat`.
pub trait Shape: Pattern + Subst<Term> + Clone + PartialEq + std::fmt::Debug {
    fn of(pattern: Pat) -> Self;
}

macro_rules! shapes {
    ($([$($parameter:ident),*] $type:ty: $pattern:pat => $value:expr;)*) => {$(
        impl<$($parameter: Shape),*> Shape for $type {
            #[allow(irrefutable_let_patterns)]
            fn of(pattern: Pat) -> Self {
                let $pattern = pattern else { panic!("the pattern has another shape") };
                $value
            }
        }
    )*};
}

shapes! {
    [] Pat: pattern => pattern;
    [] Hint: Pat::Var(hint) => hint;
    [] Embed<Term>: Pat::Embed(term) => term;
    [P] Node<P>: pattern => Node::new(P::of(pattern));
    [P] Vec<P>: Pat::Group(parts) => parts.into_iter().map(P::of).collect();
    [P] Telescope<P>: Pat::Telescope(parts) => parts.into_iter().map(P::of).collect();
    [P, Q] (P, Q): Pat::Group(parts) => (P::of(parts[0].clone()), Q::of(parts[1].clone()));
}
