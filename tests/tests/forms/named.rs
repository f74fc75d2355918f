//! The oracle: binding forms on named variables. It uses nothing of the library.
//!
//! Substitution renames every binder to a new name, so nothing can be captured. The new names are
//! numbered in the order of the walk, which makes alpha-equivalent terms come out identical.

#[derive(Clone, Debug, PartialEq)]
pub struct Var {
    pub is_type: bool,
    pub spelling: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Var(Var),
    Tuple(Vec<Term>),
    Scope(Scope),
}

/// Each body sees all the pattern's names. Of two equal names, it sees the later.
#[derive(Clone, Debug, PartialEq)]
pub struct Scope {
    pub form: Form,
    pub through_bind: bool,
    pub pattern: Pat,
    pub bodies: Vec<Term>,
}

/// The construct that a scope is written as. It fixes the shape of the pattern, and no more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// `\x y z. body`
    Lambda,
    /// `unpack a x y in body`: one type and two terms, with no pattern to say so.
    Count,
    /// Any pattern at all.
    Arm,
    /// `let* x = s; y = t in body`
    LetStar,
    /// `letrec f = s; g = t in body`
    LetRec,
    /// `letrec f: A = s; g: B = t in body`, in which `A` and `B` see neither `f` nor `g`.
    AnnotatedRec,
    /// `(x y: A) (z: B) -> body`
    Pi,
    /// `forall a. type`, the one binder of the types.
    Forall,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pat {
    Var(Var),
    Embed(Box<Term>),
    /// No part sees another's names.
    Group(Vec<Pat>),
    /// Each part sees the names of those before it.
    Telescope(Vec<Pat>),
    /// The second part sees the names of the first.
    Then(Box<[Pat; 2]>),
    /// The first part sees the names of the second.
    Where(Box<[Pat; 2]>),
}

/// What each variable stands for. The last entry for it counts.
type Env = [(Var, Term)];

impl Term {
    /// Simultaneous, capture-avoiding substitution.
    pub fn subst(&self, pairs: &Env) -> Self {
        Walk::default().term(self, pairs)
    }

    pub fn alpha_eq(&self, other: &Self) -> bool {
        self.subst(&[]) == other.subst(&[])
    }

    /// In order of first occurrence.
    pub fn free(&self) -> Vec<Var> {
        let mut walk = Walk::default();
        walk.term(self, &[]);
        walk.free
    }
}

impl Scope {
    /// The pattern and the bodies, with these names in place of the pattern's own.
    pub fn open(&self, names: &[Var]) -> Self {
        Walk::default().scope(self, names, &[])
    }
}

impl Pat {
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Var(_) | Self::Embed(_) => &[],
            Self::Group(parts) | Self::Telescope(parts) => parts,
            Self::Then(parts) | Self::Where(parts) => &**parts,
        }
    }

    /// From left to right.
    pub fn names(&self) -> Vec<Var> {
        match self {
            Self::Var(x) => vec![x.clone()],
            _ => self.parts().iter().flat_map(Self::names).collect(),
        }
    }

    /// The parts whose names part `i` sees.
    pub fn seen_by(&self, i: usize) -> std::ops::Range<usize> {
        match self {
            Self::Telescope(_) | Self::Then(_) => 0..i,
            Self::Where(_) => i + 1..2,
            _ => 0..0,
        }
    }

    /// Deals out a list with an item for each name, to the parts that bind them.
    pub fn deal<'a, T>(&self, mut items: &'a [T]) -> Vec<&'a [T]> {
        self.parts().iter().map(|part| items.split_off(..part.names().len()).unwrap()).collect()
    }

    /// Substitutes into each embedded term, whatever names it lies under.
    pub fn subst_embedded(&self, pairs: &Env) -> Self {
        match self {
            Self::Var(_) => self.clone(),
            Self::Embed(term) => Self::Embed(term.subst(pairs).into()),
            _ => self.with_parts(self.parts().iter().map(|it| it.subst_embedded(pairs)).collect()),
        }
    }

    fn with_parts(&self, parts: Vec<Self>) -> Self {
        match self {
            Self::Telescope(_) => Self::Telescope(parts),
            Self::Then(_) => Self::Then(parts.try_into().unwrap()),
            Self::Where(_) => Self::Where(parts.try_into().unwrap()),
            _ => Self::Group(parts),
        }
    }
}

#[derive(Default)]
struct Walk {
    binders: usize,
    free: Vec<Var>,
}

impl Walk {
    fn term(&mut self, term: &Term, env: &Env) -> Term {
        match term {
            Term::Var(x) => match env.iter().rfind(|(y, _)| x == y) {
                Some((_, value)) => value.clone(),
                None => {
                    if !self.free.contains(x) {
                        self.free.push(x.clone());
                    }
                    term.clone()
                }
            },
            Term::Tuple(terms) => Term::Tuple(terms.iter().map(|t| self.term(t, env)).collect()),
            Term::Scope(scope) => {
                let mut names = scope.pattern.names();
                for name in &mut names {
                    self.binders += 1;
                    name.spelling = format!("_{}", self.binders);
                }
                Term::Scope(self.scope(scope, &names, env))
            }
        }
    }

    fn scope(&mut self, scope: &Scope, names: &[Var], env: &Env) -> Scope {
        let new = names.iter().cloned().map(Term::Var);
        let renaming: Vec<_> = scope.pattern.names().into_iter().zip(new).collect();
        let pattern = self.pattern(&scope.pattern, &renaming, env);
        let inside = [env, &renaming].concat();
        let bodies = scope.bodies.iter().map(|body| self.term(body, &inside)).collect();
        Scope { pattern, bodies, ..*scope }
    }

    fn pattern(&mut self, pattern: &Pat, renaming: &Env, env: &Env) -> Pat {
        match (pattern, renaming) {
            (Pat::Var(_), [(_, Term::Var(new))]) => Pat::Var(new.clone()),
            (Pat::Embed(term), _) => Pat::Embed(self.term(term, env).into()),
            _ => {
                let renamings = pattern.deal(renaming);
                let parts = pattern.parts().iter().enumerate().map(|(i, part)| {
                    let env = [env, &renamings[pattern.seen_by(i)].concat()].concat();
                    self.pattern(part, renamings[i], &env)
                });
                pattern.with_parts(parts.collect())
            }
        }
    }
}
