//! Terms and rows with de Bruijn indices, and their equality. Nothing here uses the library.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tag {
    Lam,
    App,
    Record,
    Empty,
    Field,
}

#[derive(Clone, PartialEq)]
pub enum Plain {
    Bound(usize),
    Free(char),
    Hole(usize, Vec<Plain>),
    Con(Tag, Vec<Plain>),
}

use Plain::{Bound, Con, Free, Hole};

/// Which terms are equal, and what the reducer does with an applied hole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theory {
    /// No reducer.
    Syntax,
    /// Beta. It answers `Blocked`.
    Blocking,
    /// Beta and eta. It answers `Blocked`.
    BlockingEta,
    /// Beta and eta. It solves the hole as a lambda around a new one.
    Refining,
}

impl Theory {
    pub fn has_eta(self) -> bool {
        matches!(self, Self::BlockingEta | Self::Refining)
    }

    /// `None` if a side seems to have no normal form.
    pub fn equates(self, left: &Plain, right: &Plain) -> Option<bool> {
        if self == Self::Syntax {
            return Some(left == right);
        }
        Some(left.normal(self, &mut 30)? == right.normal(self, &mut 30)?)
    }
}

pub fn lams(count: usize, body: Plain) -> Plain {
    (0..count).fold(body, |body, _| Con(Tag::Lam, vec![body]))
}

impl Plain {
    /// Replaces each index that points outside. `new` gets it as seen from there, and the depth.
    fn map_loose(&self, depth: usize, new: &impl Fn(usize, usize) -> Self) -> Self {
        let all = |parts: &[Self], depth| parts.iter().map(|it| it.map_loose(depth, new)).collect();
        match self {
            Bound(index) if *index >= depth => new(index - depth, depth),
            Bound(_) | Free(_) => self.clone(),
            Hole(meta, arguments) => Hole(*meta, all(arguments, depth)),
            Con(tag, parts) => Con(*tag, all(parts, depth + usize::from(*tag == Tag::Lam))),
        }
    }

    fn shifted(&self, by: usize) -> Self {
        self.map_loose(0, &|index, depth| Bound(index + by + depth))
    }

    /// Removes one binder for each value. The last value is for the innermost.
    fn at(&self, values: &[Self]) -> Self {
        self.map_loose(0, &|index, depth| match values.iter().rev().nth(index) {
            Some(value) => value.shifted(depth),
            None => Bound(index - values.len() + depth),
        })
    }

    /// Replaces the holes that have a body.
    pub fn assigned(&self, bodies: &[Option<&Self>]) -> Self {
        let all = |parts: &[Self]| Vec::from_iter(parts.iter().map(|it| it.assigned(bodies)));
        match self {
            Bound(_) | Free(_) => self.clone(),
            Hole(meta, arguments) => match bodies[*meta] {
                Some(body) => body.at(&all(arguments)),
                None => Hole(*meta, all(arguments)),
            },
            Con(tag, parts) => Con(*tag, all(parts)),
        }
    }

    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || matches!(self, Hole(_, parts) | Con(_, parts) if parts.iter().any(|it| it.any(test)))
    }

    fn normal(&self, theory: Theory, fuel: &mut u32) -> Option<Self> {
        let (Hole(_, parts) | Con(_, parts)) = self else { return Some(self.clone()) };
        let parts: Vec<_> =
            parts.iter().map(|it| it.normal(theory, fuel)).collect::<Option<_>>()?;
        match (self, &parts[..]) {
            (Con(Tag::App, _), [Con(Tag::Lam, body), argument]) => {
                *fuel = fuel.checked_sub(1)?;
                return body[0].at(std::slice::from_ref(argument)).normal(theory, fuel);
            }
            (Con(Tag::Lam, _), [Con(Tag::App, call)])
                if theory.has_eta() && call[1] == Bound(0) =>
            {
                let function = call[0].at(&[Free('!')]);
                if !function.any(&|it| *it == Free('!')) {
                    return Some(function);
                }
            }
            _ => {}
        }
        match self {
            Hole(meta, _) => Some(Hole(*meta, parts)),
            Con(tag, _) => Some(Con(*tag, parts)),
            _ => unreachable!(),
        }
    }
}

impl std::fmt::Debug for Plain {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Bound(index) => write!(f, "#{index}"),
            Free(name) => write!(f, "{name}"),
            Hole(meta, arguments) => write!(f, "?{meta}{arguments:?}"),
            Con(Tag::Lam, parts) => write!(f, "\\.{:?}", parts[0]),
            Con(Tag::App, parts) => write!(f, "({:?} {:?})", parts[0], parts[1]),
            Con(tag, parts) => write!(f, "{tag:?}{parts:?}"),
        }
    }
}
