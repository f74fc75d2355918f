//! System F in plain de Bruijn code, with a switch for each usual mistake. The simply typed
//! calculus is the part without type variables. Each sort counts its own binders.

use self::Slip::*;

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    Base,
    Var(i32),
    Arrow(Box<Ty>, Box<Ty>),
    All(Box<Ty>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Constant,
    Var(i32),
    Lam(Ty, Box<Term>),
    App(Box<Term>, Box<Term>),
    TyLam(Box<Term>),
    TyApp(Box<Term>, Ty),
}

/// Whose variables are shifted or replaced.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Terms,
    Types,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binder {
    Lam,
    TyLam,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slip {
    ShiftMovesNone,
    ShiftMovesAll,
    ShiftMissesCutOff,
    ShiftKeepsCutOff(Binder),
    SubstReplacesNone,
    SubstReplacesAll,
    SubstKeepsValue(Binder),
    SubstKeepsIndex(Binder),
    BetaDoesNotShift,
    BetaDoesNotShiftBack,
}

pub type Mistake = (Sort, Slip);

/// The operations, with at most one mistake.
#[derive(Clone, Copy)]
pub struct Evaluator(pub Option<Mistake>);

const SOUND: Evaluator = Evaluator(None);

impl Evaluator {
    fn makes(self, sort: Sort, slip: Slip) -> bool {
        self.0 == Some((sort, slip))
    }

    /// 1, or 0 by mistake.
    fn one_unless(self, sort: Sort, slip: Slip) -> i32 {
        i32::from(!self.makes(sort, slip))
    }

    fn shift_index(self, sort: Sort, index: i32, by: i32, cut_off: i32) -> i32 {
        let moves = index >= cut_off + i32::from(self.makes(sort, ShiftMissesCutOff));
        let moves = moves && !self.makes(sort, ShiftMovesNone) || self.makes(sort, ShiftMovesAll);
        if moves { index + by } else { index }
    }

    fn replaces(self, sort: Sort, index: i32, wanted: i32) -> bool {
        index == wanted && !self.makes(sort, SubstReplacesNone)
            || self.makes(sort, SubstReplacesAll)
    }

    /// How far a beta step shifts the argument up, and the result down.
    fn beta_shifts(self, sort: Sort) -> (i32, i32) {
        let up = self.one_unless(sort, BetaDoesNotShift);
        (up, -up * self.one_unless(sort, BetaDoesNotShiftBack))
    }

    fn shift_type(self, ty: &Ty, by: i32, cut_off: i32) -> Ty {
        let go = |ty, cut_off| Box::new(self.shift_type(ty, by, cut_off));
        match ty {
            Ty::Base => Ty::Base,
            Ty::Var(index) => Ty::Var(self.shift_index(Sort::Types, *index, by, cut_off)),
            Ty::Arrow(from, to) => Ty::Arrow(go(from, cut_off), go(to, cut_off)),
            Ty::All(body) => {
                let raise = self.one_unless(Sort::Types, ShiftKeepsCutOff(Binder::All));
                Ty::All(go(body, cut_off + raise))
            }
        }
    }

    /// The index and the value of a substitution of a type, under one more binder.
    fn type_under(self, binder: Binder, index: i32, value: &Ty) -> (i32, Ty) {
        let by = self.one_unless(Sort::Types, SubstKeepsValue(binder));
        (
            index + self.one_unless(Sort::Types, SubstKeepsIndex(binder)),
            self.shift_type(value, by, 0),
        )
    }

    fn subst_type(self, ty: &Ty, index: i32, value: &Ty) -> Ty {
        let go = |ty| Box::new(self.subst_type(ty, index, value));
        match ty {
            Ty::Var(found) if self.replaces(Sort::Types, *found, index) => value.clone(),
            Ty::Base | Ty::Var(_) => ty.clone(),
            Ty::Arrow(from, to) => Ty::Arrow(go(from), go(to)),
            Ty::All(body) => {
                let (index, value) = self.type_under(Binder::All, index, value);
                Ty::All(Box::new(self.subst_type(body, index, &value)))
            }
        }
    }

    fn shift(self, sort: Sort, term: &Term, by: i32, cut_off: i32) -> Term {
        let go = |term, cut_off| Box::new(self.shift(sort, term, by, cut_off));
        let under = |binder, binds| {
            cut_off + i32::from(sort == binds) * self.one_unless(sort, ShiftKeepsCutOff(binder))
        };
        let in_type = |ty: &Ty| match sort {
            Sort::Terms => ty.clone(),
            Sort::Types => self.shift_type(ty, by, cut_off),
        };
        match term {
            Term::Var(index) if sort == Sort::Terms => {
                Term::Var(self.shift_index(sort, *index, by, cut_off))
            }
            Term::Constant | Term::Var(_) => term.clone(),
            Term::Lam(ty, body) => {
                Term::Lam(in_type(ty), go(body, under(Binder::Lam, Sort::Terms)))
            }
            Term::App(f, a) => Term::App(go(f, cut_off), go(a, cut_off)),
            Term::TyLam(body) => Term::TyLam(go(body, under(Binder::TyLam, Sort::Types))),
            Term::TyApp(f, ty) => Term::TyApp(go(f, cut_off), in_type(ty)),
        }
    }

    fn subst(self, term: &Term, index: i32, value: &Term) -> Term {
        let go = |term, index, value: &Term| Box::new(self.subst(term, index, value));
        let under = |binder, binds| {
            self.shift(binds, value, self.one_unless(Sort::Terms, SubstKeepsValue(binder)), 0)
        };
        match term {
            Term::Var(found) if self.replaces(Sort::Terms, *found, index) => value.clone(),
            Term::Constant | Term::Var(_) => term.clone(),
            Term::Lam(ty, body) => {
                let index = index + self.one_unless(Sort::Terms, SubstKeepsIndex(Binder::Lam));
                Term::Lam(ty.clone(), go(body, index, &under(Binder::Lam, Sort::Terms)))
            }
            Term::App(f, a) => Term::App(go(f, index, value), go(a, index, value)),
            Term::TyLam(body) => Term::TyLam(go(body, index, &under(Binder::TyLam, Sort::Types))),
            Term::TyApp(f, ty) => Term::TyApp(go(f, index, value), ty.clone()),
        }
    }

    fn subst_type_in_term(self, term: &Term, index: i32, value: &Ty) -> Term {
        let go = |term| Box::new(self.subst_type_in_term(term, index, value));
        match term {
            Term::Constant | Term::Var(_) => term.clone(),
            Term::Lam(ty, body) => Term::Lam(self.subst_type(ty, index, value), go(body)),
            Term::App(f, a) => Term::App(go(f), go(a)),
            Term::TyLam(body) => {
                let (index, value) = self.type_under(Binder::TyLam, index, value);
                Term::TyLam(Box::new(self.subst_type_in_term(body, index, &value)))
            }
            Term::TyApp(f, ty) => Term::TyApp(go(f), self.subst_type(ty, index, value)),
        }
    }

    /// Contracts all the redexes of `term` at once.
    pub fn step(self, term: &Term) -> Term {
        let go = |term| Box::new(self.step(term));
        match term {
            Term::Constant | Term::Var(_) => term.clone(),
            Term::Lam(ty, body) => Term::Lam(ty.clone(), go(body)),
            Term::TyLam(body) => Term::TyLam(go(body)),
            Term::App(f, a) => {
                let Term::Lam(_, body) = &**f else { return Term::App(go(f), go(a)) };
                let (up, down) = self.beta_shifts(Sort::Terms);
                let value = self.shift(Sort::Terms, &go(a), up, 0);
                self.shift(Sort::Terms, &self.subst(&go(body), 0, &value), down, 0)
            }
            Term::TyApp(f, ty) => {
                let Term::TyLam(body) = &**f else { return Term::TyApp(go(f), ty.clone()) };
                let (up, down) = self.beta_shifts(Sort::Types);
                let value = self.shift_type(ty, up, 0);
                self.shift(Sort::Types, &self.subst_type_in_term(&go(body), 0, &value), down, 0)
            }
        }
    }

    pub fn preserves_the_type_of(self, term: &Term) -> bool {
        type_of(&self.step(term)) == type_of(term)
    }
}

/// The type of a closed term.
pub fn type_of(term: &Term) -> Option<Ty> {
    infer(term, &mut Vec::new(), 0)
}

/// `variables` holds the type of each, and how many type variables were in scope at its binder.
fn infer(term: &Term, variables: &mut Vec<(Ty, i32)>, types: i32) -> Option<Ty> {
    match term {
        Term::Constant => Some(Ty::Base),
        Term::Var(index) => {
            let (ty, then) = variables.iter().nth_back(usize::try_from(*index).ok()?)?;
            Some(SOUND.shift_type(ty, types - then, 0))
        }
        Term::Lam(ty, body) if is_scoped(ty, types) => {
            variables.push((ty.clone(), types));
            let result = infer(body, variables, types)?;
            Some(Ty::Arrow(Box::new(variables.pop()?.0), Box::new(result)))
        }
        Term::App(f, a) => match infer(f, variables, types)? {
            Ty::Arrow(from, to) if *from == infer(a, variables, types)? => Some(*to),
            _ => None,
        },
        Term::TyLam(body) => Some(Ty::All(Box::new(infer(body, variables, types + 1)?))),
        Term::TyApp(f, ty) if is_scoped(ty, types) => {
            let Ty::All(body) = infer(f, variables, types)? else { return None };
            Some(SOUND.shift_type(&SOUND.subst_type(&body, 0, &SOUND.shift_type(ty, 1, 0)), -1, 0))
        }
        Term::Lam(..) | Term::TyApp(..) => None,
    }
}

fn is_scoped(ty: &Ty, types: i32) -> bool {
    match ty {
        Ty::Base => true,
        Ty::Var(index) => (0..types).contains(index),
        Ty::Arrow(from, to) => is_scoped(from, types) && is_scoped(to, types),
        Ty::All(body) => is_scoped(body, types + 1),
    }
}
