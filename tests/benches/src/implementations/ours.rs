//! ln-runtime, through its plain public API.

macro_rules! calculus {
    ($module:ident, $($pointer:ident)::+) => {
        pub mod $module {
            use std::hash::BuildHasher;

            use foldhash::fast::FixedState;
            use ln_runtime::prelude::*;

            use crate::calculus::{self, Calculus, View};

            pub type Ptr = $($pointer)::+<Term>;

            #[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst)]
            pub enum Term {
                #[var]
                Var(Name),
                Lam(#[binder] $($pointer)::+<Term>),
                App($($pointer)::+<Term>, $($pointer)::+<Term>),
            }

            impl Calculus for Ptr {
                type Atom = Atom;
                type Scope = Self;

                const SWAP: Option<calculus::Swap<Self>> = Some(|term, a, b| term.swap(*a, *b));
                // The hasher that unbound uses.
                const HASH: Option<fn(&Self) -> u64> =
                    Some(|term| FixedState::default().hash_one(term));

                fn fresh() -> Atom {
                    Atom::fresh("x")
                }

                fn var(atom: &Atom) -> Self {
                    Self::new(Term::Var(Name::Free(*atom)))
                }

                fn lam(atom: Atom, body: Self) -> Self {
                    Self::new(Term::Lam(body.close(atom)))
                }

                fn app(function: Self, argument: Self) -> Self {
                    Self::new(Term::App(function, argument))
                }

                fn view(&self) -> View<'_, Self> {
                    match &**self {
                        Term::Var(_) => View::Var,
                        Term::Lam(body) => View::Lam(body),
                        Term::App(function, argument) => View::App(function, argument),
                    }
                }

                fn atom(&self) -> Option<Atom> {
                    if let Term::Var(name) = &**self { name.atom() } else { None }
                }

                fn unbind(body: &Self) -> (Atom, Self) {
                    body.unbind()
                }

                fn instantiate(body: &Self, argument: &Self) -> Self {
                    body.instantiate(argument)
                }

                fn support_size(&self) -> usize {
                    self.support().atoms().expect("a lambda term has finite support").len()
                }

                fn alpha_eq(&self, other: &Self) -> bool {
                    self == other
                }
            }
        }
    };
}

calculus!(node, Node);
calculus!(rc, std::rc::Rc);
calculus!(boxed, Box);
