//! The model's terms as a tree with two kinds of metavariable, and reducers for it.

use ln_runtime::prelude::*;
use ln_runtime::{Blocked, MetaScope, Subterms, Unifier, UnifyError};

use super::model::Plain::{self, Bound, Con, Free, Hole};
use super::model::{Tag, Theory, lams};
use super::problems::Problem;

pub struct Unknown;

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
pub enum Term {
    #[var]
    Var(Name),
    #[meta]
    Hole(Name<Unknown>, Vec<Term>),
    Lam(#[binder] Node<Term>),
    App(Node<Term>, Node<Term>),
    Record(Node<Row>),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
pub enum Row {
    #[meta]
    Hole(Name<Row>),
    Empty,
    Field(Term, Node<Row>),
}

pub fn lam(x: Atom, body: Term) -> Term {
    Term::Lam(Node::new(body).close(x))
}

pub fn expand(theory: Theory, term: &Term, like: &Term) -> Option<Term> {
    let x = Atom::fresh("x");
    (theory.has_eta() && matches!(like, Term::Lam(_)))
        .then(|| lam(x, Term::App(term.clone().into(), Term::Var(x.into()).into())))
}

/// The weak head normal form. Each step of beta and each refinement uses up some `fuel`.
pub fn reduce(
    theory: Theory,
    fuel: &mut u32,
    unifier: &mut Unifier<Term>,
    term: &Term,
) -> Result<Term, Blocked> {
    let term = unifier.resolve(term).unwrap_or_else(|| term.clone());
    let Term::App(function, argument) = &term else { return Ok(term) };
    if theory == Theory::Syntax {
        return Ok(term);
    }
    match reduce(theory, fuel, unifier, function)? {
        Term::Lam(body) => {
            *fuel = fuel.checked_sub(1).ok_or(Blocked)?;
            let (x, body) = body.unbind();
            reduce(theory, fuel, unifier, &body.subst(x, &**argument))
        }
        Term::Hole(meta, arguments) if theory == Theory::Refining => {
            *fuel = fuel.checked_sub(1).ok_or(Blocked)?;
            let scope = unifier.scope(meta.atom().unwrap()).clone();
            let new = unifier.fresh("n", &scope);
            let xs = Vec::from_iter((0..=arguments.len()).map(|_| Atom::fresh("x")));
            let closed = |meta, xs: &[Atom]| {
                let hole = Term::Hole(meta, xs.iter().map(|&x| Term::Var(x.into())).collect());
                xs.iter().rfold(hole, |body, &x| lam(x, body))
            };
            unifier.unify(&closed(meta, &xs[1..]), &closed(new.into(), &xs)).unwrap();
            reduce(theory, fuel, unifier, &term)
        }
        Term::Hole(..) => Err(Blocked),
        function => Ok(Term::App(function.into(), argument.clone())),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Meta {
    Term(Atom<Unknown>),
    Row(Atom<Row>),
}

/// A unifier, with the atoms that the model's variables and holes stand for.
#[derive(Clone)]
pub struct Engine {
    pub unifier: Unifier<Term>,
    /// It is zero if a reduction was cut short.
    pub fuel: u32,
    theory: Theory,
    free: [Atom; 2],
    metas: Vec<Meta>,
}

impl Engine {
    pub fn new(problem: &Problem, theory: Theory) -> Self {
        let (none, a, first) = (MetaScope::now(), Atom::fresh("a"), MetaScope::now());
        let (b, mut unifier) = (Atom::fresh("b"), Unifier::<Term>::new());
        let metas = Vec::from_iter(problem.metas.iter().map(|meta| {
            let scope = match (meta.scope, problem.has_levels) {
                ("", true) => none.clone(),
                ("", false) => MetaScope::none(),
                ("a", true) => first.clone(),
                ("a", false) => MetaScope::only(&[a]),
                ("b", _) => MetaScope::only(&[b]),
                (_, true) => MetaScope::all(),
                (_, false) => MetaScope::only(&[a, b]),
            };
            match meta.is_row {
                true => Meta::Row(unifier.fresh_of::<Row>("r", &scope)),
                false => Meta::Term(unifier.fresh("m", &scope)),
            }
        }));
        Self { unifier, fuel: 200, theory, free: [a, b], metas }
    }

    fn term(&self, plain: &Plain, binders: &[Atom]) -> Term {
        let term = |plain| self.term(plain, binders);
        match plain {
            Bound(index) => Term::Var(binders[binders.len() - 1 - index].into()),
            Free(name) => Term::Var(self.free[usize::from(*name == 'b')].into()),
            Hole(meta, arguments) => {
                let Meta::Term(meta) = self.metas[*meta] else { panic!("a row") };
                Term::Hole(meta.into(), arguments.iter().map(term).collect())
            }
            Con(Tag::Lam, parts) => {
                let x = Atom::fresh("x");
                lam(x, self.term(&parts[0], &[binders, &[x]].concat()))
            }
            Con(Tag::App, parts) => Term::App(term(&parts[0]).into(), term(&parts[1]).into()),
            Con(_, parts) => Term::Record(self.row(&parts[0], binders).into()),
        }
    }

    fn row(&self, plain: &Plain, binders: &[Atom]) -> Row {
        match plain {
            Hole(meta, _) => {
                let Meta::Row(meta) = self.metas[*meta] else { panic!("a term") };
                Row::Hole(meta.into())
            }
            Con(Tag::Field, parts) => {
                Row::Field(self.term(&parts[0], binders), self.row(&parts[1], binders).into())
            }
            _ => Row::Empty,
        }
    }

    fn number(&mut self, meta: Meta) -> usize {
        self.metas.iter().position(|&it| it == meta).unwrap_or_else(|| {
            self.metas.push(meta);
            self.metas.len() - 1
        })
    }

    /// A variable that has escaped is `?`.
    fn plain(&mut self, term: &Term, binders: &[Atom]) -> Plain {
        match term {
            Term::Var(x) => {
                let is_it = |&it: &Atom| x.atom() == Some(it);
                let free = self.free.iter().position(is_it).map_or('?', |at| ['a', 'b'][at]);
                binders.iter().rev().position(is_it).map_or(Free(free), Bound)
            }
            Term::Hole(meta, arguments) => Hole(
                self.number(Meta::Term(meta.atom().unwrap())),
                arguments.iter().map(|it| self.plain(it, binders)).collect(),
            ),
            Term::Lam(body) => {
                let (x, body) = body.unbind();
                lams(1, self.plain(&body, &[binders, &[x]].concat()))
            }
            Term::App(f, a) => Con(Tag::App, vec![self.plain(f, binders), self.plain(a, binders)]),
            Term::Record(row) => Con(Tag::Record, vec![self.plain_row(row, binders)]),
        }
    }

    fn plain_row(&mut self, row: &Row, binders: &[Atom]) -> Plain {
        match row {
            Row::Hole(meta) => Hole(self.number(Meta::Row(meta.atom().unwrap())), vec![]),
            Row::Empty => Con(Tag::Empty, vec![]),
            Row::Field(term, rest) => {
                Con(Tag::Field, vec![self.plain(term, binders), self.plain_row(rest, binders)])
            }
        }
    }

    pub fn filled(&mut self, plain: &Plain) -> Plain {
        self.plain(&self.unifier.fill(&self.term(plain, &[])), &[])
    }

    /// Which of `a` and `b` the hole may mention.
    pub fn scope(&self, meta: usize) -> String {
        let scope = match self.metas[meta] {
            Meta::Term(meta) => self.unifier.scope(meta),
            Meta::Row(meta) => self.unifier.scope_of(meta),
        };
        "ab".chars().zip(self.free).filter(|it| scope.contains(it.1)).map(|it| it.0).collect()
    }

    pub fn sides(&self, equations: &[[Plain; 2]]) -> [Vec<Term>; 2] {
        [0, 1].map(|side| equations.iter().map(|it| self.term(&it[side], &[])).collect())
    }

    pub fn unify(&mut self, [left, right]: &[Vec<Term>; 2]) -> Result<(), UnifyError<Term>> {
        let Self { unifier, fuel, theory, .. } = self;
        if *theory == Theory::Syntax {
            return unifier.unify(left, right);
        }
        let reduce = |unifier: &mut _, term: &_| reduce(*theory, fuel, unifier, term);
        unifier.unify_with_eta(left, right, reduce, |term, like| expand(*theory, term, like))
    }

    /// Gives the sides of the equations that are stuck.
    pub fn unify_partly(
        &mut self,
        [left, right]: &[Vec<Term>; 2],
    ) -> Result<[Vec<Term>; 2], UnifyError<Term>> {
        let Self { unifier, fuel, theory, .. } = self;
        let reduce = |unifier: &mut _, term: &_| reduce(*theory, fuel, unifier, term);
        let stuck =
            unifier.unify_partly(left, right, reduce, |it, like| expand(*theory, it, like))?;
        Ok(<(Vec<_>, Vec<_>)>::from_iter(stuck).into())
    }
}
