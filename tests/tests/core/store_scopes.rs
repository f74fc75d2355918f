//! On graphs with shared patterns, `validate_scopes` finds the first error of the tree that they stand for.

use ln_runtime::prelude::*;
use ln_runtime::{Graph, Or, ScopeError, Sort, Telescope};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, PermType, LocallyNameless, Pattern, Serialize, Deserialize)]
enum Shape {
    Name(Hint),
    TyName(Hint<Ty>),
    Guard(Embed<Node<Term>>),
    Tuple(Vec<Node<Self>>),
    Steps(Telescope<Node<Self>>),
    Either(Or<Node<Self>>),
}

#[derive(PartialEq, PermType, LocallyNameless, Serialize, Deserialize)]
enum Term {
    Var(Name),
    TyVar(Name<Ty>),
    All(Vec<Node<Self>>),
    Match(Node<Shape>, #[binder(of = 0)] Node<Self>),
}

#[derive(Clone, PartialEq)]
struct Ty;

/// The sorts of a pattern's names, from the left.
fn names(shape: &Shape) -> Vec<Sort> {
    match shape {
        Shape::Name(_) => vec![Sort::of::<()>()],
        Shape::TyName(_) => vec![Sort::of::<Ty>()],
        Shape::Guard(_) => Vec::new(),
        Shape::Tuple(parts) | Shape::Steps(Telescope(parts)) => {
            parts.iter().flat_map(|part| names(part)).collect()
        }
        Shape::Either(or) => names(or.alternatives().next().unwrap().0),
    }
}

fn under(outer: &[Sort], shape: &Shape) -> Vec<Sort> {
    [outer, &names(shape)].concat()
}

/// The oracle, which follows each path. `outer` begins with the outermost binder.
fn naive(term: &Term, outer: &[Sort]) -> Result<(), ScopeError> {
    let (index, found) = match term {
        Term::Var(Name::Bound(index)) => (*index, Sort::of::<()>()),
        Term::TyVar(Name::Bound(index)) => (*index, Sort::of::<Ty>()),
        Term::Var(_) | Term::TyVar(_) => return Ok(()),
        Term::All(parts) => return parts.iter().try_for_each(|part| naive(part, outer)),
        Term::Match(shape, body) => {
            return naive_guards(shape, outer).and_then(|()| naive(body, &under(outer, shape)));
        }
    };
    match outer.iter().rev().nth(index as usize) {
        None => Err(ScopeError::Dangling { index, binders: outer.len() as u32 }),
        Some(&declared) if declared != found => {
            Err(ScopeError::WrongSort { index, found, declared })
        }
        Some(_) => Ok(()),
    }
}

fn naive_guards(shape: &Shape, outer: &[Sort]) -> Result<(), ScopeError> {
    match shape {
        Shape::Name(_) | Shape::TyName(_) => Ok(()),
        Shape::Guard(term) => naive(term, outer),
        Shape::Tuple(parts) => parts.iter().try_for_each(|part| naive_guards(part, outer)),
        Shape::Either(or) => or.alternatives().try_for_each(|it| naive_guards(it.0, outer)),
        Shape::Steps(steps) => {
            let mut outer = outer.to_vec();
            steps.iter().try_for_each(|step| {
                let verdict = naive_guards(step, &outer);
                outer.extend(names(step));
                verdict
            })
        }
    }
}

/// Makes terms and patterns that are seldom wrong where they lie, and are often earlier ones.
struct Random {
    rng: TestRng,
    terms: Vec<Node<Term>>,
    shapes: Vec<Node<Shape>>,
    has_slipped: bool,
}

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.rng.random_range(0..bound)
    }

    /// Once a part is wrong, all that holds it is too.
    fn may_be_wrong(&mut self) -> bool {
        self.has_slipped |= self.below(15) == 0;
        self.has_slipped
    }

    fn var(&mut self, outer: &[Sort]) -> Node<Term> {
        let index = self.below(outer.len() + 1) as u32;
        if index as usize == outer.len() && self.below(2) == 0 {
            return Term::Var(Atom::named("free").into()).into();
        }
        let (term, ty) = (Term::Var(Name::Bound(index)), Term::TyVar(Name::Bound(index)));
        if self.below(2) == 0 { term } else { ty }.into()
    }

    fn term(&mut self, height: u32, outer: &[Sort]) -> Node<Term> {
        let term = match self.below(if height == 0 { 4 } else { 10 }) {
            1..4 if !self.terms.is_empty() => {
                let back = self.below(self.terms.len().min(12));
                self.terms[self.terms.len() - 1 - back].clone()
            }
            0..4 => Term::All(vec![self.var(outer); 4]).into(),
            4..7 => Term::All((0..3).map(|_| self.term(height - 1, outer)).collect()).into(),
            _ => {
                let shape = self.shape(height - 1, outer);
                Term::Match(shape.clone(), self.term(height - 1, &under(outer, &shape))).into()
            }
        };
        if naive(&term, outer).is_err() && !self.may_be_wrong() {
            return self.term(height, outer);
        }
        self.terms.push(term.clone());
        term
    }

    fn shape(&mut self, height: u32, outer: &[Sort]) -> Node<Shape> {
        let shape = match self.below(if height == 0 { 4 } else { 11 }) {
            0 => Shape::Name(Hint::default()).into(),
            2 | 3 if !self.shapes.is_empty() => {
                let back = self.below(self.shapes.len().min(12));
                self.shapes[self.shapes.len() - 1 - back].clone()
            }
            1..4 => Shape::TyName(Hint::default()).into(),
            4 | 5 => Shape::Guard(Embed(self.term(height - 1, outer))).into(),
            6 | 7 => Shape::Tuple((0..4).map(|_| self.shape(height - 1, outer)).collect()).into(),
            8 | 9 => {
                let first = self.shape(height - 1, outer);
                let second = self.shape(height - 1, &under(outer, &first));
                Shape::Steps(Telescope(vec![first, second])).into()
            }
            _ => self.in_either_order(height - 1, outer),
        };
        if naive_guards(&shape, outer).is_err() && !self.may_be_wrong() {
            return self.shape(height, outer);
        }
        self.shapes.push(shape.clone());
        shape
    }

    /// `(p, q) | (q, p)`
    fn in_either_order(&mut self, height: u32, outer: &[Sort]) -> Node<Shape> {
        let (p, q) = (self.shape(height, outer), self.shape(height, outer));
        let (ps, qs) = (p.fresh_atoms_any(), q.fresh_atoms_any());
        let first = (Shape::Tuple(vec![p.clone(), q.clone()]).into(), [&ps[..], &qs].concat());
        let second = (Shape::Tuple(vec![q, p]).into(), [qs, ps].concat());
        Shape::Either(Or::new([first, second]).unwrap()).into()
    }
}

#[test]
fn the_first_error_is_that_of_the_tree_before_and_after_it_is_stored() {
    let (mut right, mut dangling, mut of_wrong_sort) = (0, 0, 0);
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut random = Random { rng, terms: Vec::new(), shapes: Vec::new(), has_slipped: false };
    for case in 0..1500 {
        (random.terms, random.shapes, random.has_slipped) = Default::default();
        let shape = random.shape(3, &[]);
        let body = Term::All((0..3).map(|_| random.term(4, &names(&shape))).collect());
        let term = Term::Match(shape, body.into());
        let wanted = naive(&term, &[]);
        *match wanted {
            Ok(()) => &mut right,
            Err(ScopeError::Dangling { .. }) => &mut dangling,
            Err(_) => &mut of_wrong_sort,
        } += 1;
        let bytes = postcard::to_allocvec(&Graph(&term)).unwrap();
        let Graph(read) = postcard::from_bytes::<Graph<Term>>(&bytes).unwrap();
        assert!(read == term, "case {case}");
        assert_eq!([term.validate_scopes(), read.validate_scopes()], [wanted; 2], "case {case}");
    }
    let counts = [right, dangling, of_wrong_sort];
    assert!(counts.iter().all(|&count| count > 150), "{counts:?}");
}
