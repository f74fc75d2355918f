//! The lambda calculus as textbooks give it, on strings. It uses nothing of the library.

use proptest::prelude::*;

#[derive(Clone, Debug, PartialEq)]
pub enum Named {
    Var(String),
    Lam(String, Box<Named>),
    App(Box<Named>, Box<Named>),
}

impl Named {
    /// In order of first occurrence.
    pub fn free(&self) -> Vec<String> {
        match self {
            Self::Var(x) => vec![x.clone()],
            Self::Lam(x, body) => body.free().into_iter().filter(|y| y != x).collect(),
            Self::App(f, a) => {
                let first = f.free();
                let more = a.free().into_iter().filter(|x| !first.contains(x)).collect();
                [first, more].concat()
            }
        }
    }

    /// Curry's definition: a binder that would capture is renamed first.
    pub fn subst(&self, x: &str, value: &Self) -> Self {
        match self {
            Self::Var(y) if y == x => value.clone(),
            Self::App(f, a) => Self::App(f.subst(x, value).into(), a.subst(x, value).into()),
            Self::Lam(y, body) if y != x && body.free().iter().any(|z| z == x) => {
                let mut z = y.clone();
                while value.free().contains(&z) || z != *y && body.free().contains(&z) {
                    z.push('\'');
                }
                let renamed = if z == *y { body } else { &body.subst(y, &Self::Var(z.clone())) };
                Self::Lam(z, renamed.subst(x, value).into())
            }
            _ => self.clone(),
        }
    }

    /// Two lambdas are equivalent if their bodies are, with one new variable for both parameters.
    pub fn alpha_eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Var(x), Self::Var(y)) => x == y,
            (Self::App(f, a), Self::App(g, b)) => f.alpha_eq(g) && a.alpha_eq(b),
            (Self::Lam(x, s), Self::Lam(y, t)) => {
                let z = Self::Var(format!("_{}{}", s.free().concat(), t.free().concat()));
                s.subst(x, &z).alpha_eq(&t.subst(y, &z))
            }
            _ => false,
        }
    }
}

/// Few, so that they shadow and capture. One is too long to live inside an atom.
pub fn spellings() -> impl Strategy<Value = String> {
    prop::sample::select(&["x", "x1", "y", "x_at_length"][..]).prop_map(String::from)
}

pub fn terms() -> impl Strategy<Value = Named> {
    spellings().prop_map(Named::Var).prop_recursive(7, 64, 2, |term| {
        prop_oneof![
            (spellings(), term.clone()).prop_map(|(x, body)| Named::Lam(x, body.into())),
            (term.clone(), term).prop_map(|(f, a)| Named::App(f.into(), a.into())),
        ]
    })
}
