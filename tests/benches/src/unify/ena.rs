//! The engine on `ena`'s union-find table. The walks over terms are by hand.

use std::rc::Rc;

use ena::unify::{InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};

use super::{Engine, Head, View};

#[derive(Clone, Debug)]
pub enum Term {
    Unknown(Key),
    /// A variable of the scheme around it.
    Quantified(usize),
    Constant(u32),
    Binary(Head, Rc<Term>, Rc<Term>),
}

pub struct Scheme {
    variables: usize,
    body: Term,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key(u32);

impl UnifyKey for Key {
    type Value = Value;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "Key"
    }
}

#[derive(Clone, Debug)]
pub enum Value {
    Level(u32),
    /// Never a bare unknown: two of those are joined in the table.
    Solved(Term),
}

impl UnifyValue for Value {
    type Error = NoError;

    fn unify_values(left: &Self, right: &Self) -> Result<Self, NoError> {
        Ok(match (left, right) {
            (Self::Level(left), Self::Level(right)) => Self::Level(*left.min(right)),
            (solved @ Self::Solved(_), _) | (_, solved) => solved.clone(),
        })
    }
}

pub struct Ena {
    table: InPlaceUnificationTable<Key>,
    level: u32,
}

impl Ena {
    fn solution(&mut self, term: &Term) -> Option<Term> {
        let Term::Unknown(key) = term else { return None };
        match self.table.probe_value(*key) {
            Value::Solved(solution) => Some(solution),
            Value::Level(_) => None,
        }
    }

    fn solve(&mut self, key: Key, term: &Term) -> Option<()> {
        let root = self.table.find(key);
        let Value::Level(level) = self.table.probe_value(root) else {
            unreachable!("it is solved")
        };
        self.lower(term, root, level)?;
        self.table.union_value(root, Value::Solved(term.clone()));
        Some(())
    }

    /// Brings the unknowns of `term` down to `level`. It fails if `root` is among them.
    fn lower(&mut self, term: &Term, root: Key, level: u32) -> Option<()> {
        match term {
            Term::Unknown(key) => match self.table.probe_value(*key) {
                Value::Solved(solution) => self.lower(&solution, root, level)?,
                Value::Level(_) if self.table.find(*key) == root => return None,
                Value::Level(own) if own > level => {
                    self.table.union_value(*key, Value::Level(level));
                }
                Value::Level(_) => {}
            },
            Term::Binary(_, left, right) => {
                self.lower(left, root, level)?;
                self.lower(right, root, level)?;
            }
            Term::Quantified(_) | Term::Constant(_) => {}
        }
        Some(())
    }

    /// Fills in solutions, and numbers the unknowns above the present level. `None` is no change.
    fn quantify(&mut self, term: &Term, own: &mut Vec<Key>) -> Option<Term> {
        let Term::Unknown(key) = term else {
            return map_children(term, |child| self.quantify(child, own));
        };
        match self.table.probe_value(*key) {
            Value::Solved(solution) => self.quantify(&solution, own).or(Some(solution)),
            Value::Level(level) if level <= self.level => None,
            Value::Level(_) => {
                let root = self.table.find(*key);
                let index = own.iter().position(|&it| it == root).unwrap_or_else(|| {
                    own.push(root);
                    own.len() - 1
                });
                Some(Term::Quantified(index))
            }
        }
    }
}

/// Keeps the pointer of each child that does not change. `None` is no change.
fn map_children(term: &Term, mut change: impl FnMut(&Term) -> Option<Term>) -> Option<Term> {
    let Term::Binary(head, left, right) = term else { return None };
    let child = |new: Option<Term>, old: &Rc<Term>| new.map_or_else(|| old.clone(), Rc::new);
    match (change(left), change(right)) {
        (None, None) => None,
        (first, second) => Some(Term::Binary(*head, child(first, left), child(second, right))),
    }
}

/// Keys are consecutive, so a scheme's variables become those from `first` on.
fn open(term: &Term, first: usize) -> Option<Term> {
    match term {
        Term::Quantified(index) => Some(Term::Unknown(Key((first + index) as u32))),
        _ => map_children(term, |child| open(child, first)),
    }
}

impl Engine for Ena {
    const NAME: &str = "ena";

    type Term = Term;
    type Unknown = Key;
    type Scheme = Scheme;

    fn new() -> Self {
        Self { table: InPlaceUnificationTable::new(), level: 0 }
    }

    fn constant(number: u32) -> Term {
        Term::Constant(number)
    }

    fn binary(head: Head, left: Term, right: Term) -> Term {
        Term::Binary(head, Rc::new(left), Rc::new(right))
    }

    fn unknown(&mut self) -> Term {
        Term::Unknown(self.table.new_key(Value::Level(self.level)))
    }

    fn view(&mut self, term: &Term) -> View<Self> {
        match self.solution(term).as_ref().unwrap_or(term) {
            Term::Unknown(key) => View::Unknown(self.table.find(*key)),
            Term::Quantified(_) => unreachable!("a scheme is instantiated before it is used"),
            Term::Constant(number) => View::Constant(*number),
            Term::Binary(head, left, right) => {
                View::Binary(*head, Term::clone(left), Term::clone(right))
            }
        }
    }

    fn unify(&mut self, left: &Term, right: &Term) -> Option<()> {
        if std::ptr::eq(left, right) {
            return Some(());
        }
        let (first, second) = (self.solution(left), self.solution(right));
        match (first.as_ref().unwrap_or(left), second.as_ref().unwrap_or(right)) {
            (Term::Unknown(left), Term::Unknown(right)) => {
                self.table.union(*left, *right);
                Some(())
            }
            (Term::Unknown(key), term) | (term, Term::Unknown(key)) => self.solve(*key, term),
            (Term::Constant(left), Term::Constant(right)) if left == right => Some(()),
            (Term::Binary(head, a, b), Term::Binary(other, c, d)) if head == other => {
                self.unify(a, c)?;
                self.unify(b, d)
            }
            _ => None,
        }
    }

    fn generalise(&mut self, infer: impl FnOnce(&mut Self) -> Option<Term>) -> Option<Scheme> {
        self.level += 1;
        let found = infer(self);
        self.level -= 1;
        let (found, mut own) = (found?, Vec::new());
        let body = self.quantify(&found, &mut own).unwrap_or(found);
        Some(Scheme { variables: own.len(), body })
    }

    fn instantiate(&mut self, Scheme { variables, body }: &Scheme) -> Term {
        if *variables == 0 {
            return body.clone();
        }
        let first = self.table.len();
        for _ in 0..*variables {
            self.table.new_key(Value::Level(self.level));
        }
        open(body, first).expect("each variable occurs")
    }

    fn attempt(&mut self, trial: impl FnOnce(&mut Self)) {
        let before = self.table.snapshot();
        trial(self);
        self.table.rollback_to(before);
    }
}
