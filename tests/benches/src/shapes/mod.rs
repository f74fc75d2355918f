//! Lambda terms as real languages have them, each in ln-runtime and in a hand-written kernel.
//!
//! The generic tree has a parameter for its literals. The spanned tree has a span in each node, and
//! keeps the arguments of a call in a `Vec`. The shared normaliser passes them one at a time.

pub mod generic;
pub mod kernel;
pub mod spanned;

#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    _start: u32,
    _end: u32,
}

/// The part of [`Calculus`](crate::calculus::Calculus) that is the same for all our trees.
macro_rules! operations {
    () => {
        type Atom = Atom;
        type Scope = Self;

        fn fresh() -> Atom {
            Atom::fresh("x")
        }

        fn atom(&self) -> Option<Atom> {
            if let Term::Var(name, ..) = &**self { name.atom() } else { None }
        }

        fn unbind(body: &Self) -> (Atom, Self) {
            body.unbind()
        }

        fn instantiate(body: &Self, argument: &Self) -> Self {
            body.instantiate(argument)
        }

        fn support_size(&self) -> usize {
            self.free_atoms().len()
        }

        fn alpha_eq(&self, other: &Self) -> bool {
            self == other
        }
    };
}
use operations;
