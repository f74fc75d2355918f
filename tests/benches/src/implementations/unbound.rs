//! unbound, with its one-pass `instantiate`.

macro_rules! calculus {
    ($module:ident, $($pointer:ident)::+) => {
        pub mod $module {
            use unbound::prelude::*;

            use crate::calculus::{Calculus, View};

            pub type Ptr = $($pointer)::+<Expr>;

            #[derive(Clone, Debug, Alpha, Subst)]
            pub enum Expr {
                Var(Name<Expr>),
                Lam(Bind<Name<Expr>, Ptr>),
                App(Ptr, Ptr),
            }

            impl Calculus for Ptr {
                type Atom = Name<Expr>;
                type Scope = Bind<Name<Expr>, Self>;

                const HASH: Option<fn(&Self) -> u64> = Some(Alpha::alpha_hash);

                fn fresh() -> Name<Expr> {
                    s2n("x")
                }

                fn var(name: &Name<Expr>) -> Self {
                    Self::new(Expr::Var(name.clone()))
                }

                fn lam(name: Name<Expr>, body: Self) -> Self {
                    Self::new(Expr::Lam(bind(name, body)))
                }

                fn app(left: Self, right: Self) -> Self {
                    Self::new(Expr::App(left, right))
                }

                fn view(&self) -> View<'_, Self> {
                    match &**self {
                        Expr::Var(_) => View::Var,
                        Expr::Lam(scope) => View::Lam(scope),
                        Expr::App(left, right) => View::App(left, right),
                    }
                }

                fn atom(&self) -> Option<Name<Expr>> {
                    if let Expr::Var(name) = &**self { Some(name.clone()) } else { None }
                }

                fn unbind(scope: &Self::Scope) -> (Name<Expr>, Self) {
                    scope.unbind_ref()
                }

                fn instantiate(scope: &Self::Scope, argument: &Self) -> Self {
                    scope.instantiate::<Expr>(argument)
                }

                fn support_size(&self) -> usize {
                    self.fv().len()
                }

                fn alpha_eq(&self, other: &Self) -> bool {
                    self.aeq(other)
                }
            }
        }
    };
}

calculus!(shared, Shared);
calculus!(rc, std::rc::Rc);
calculus!(boxed, Box);
