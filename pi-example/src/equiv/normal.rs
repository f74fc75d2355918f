//! A normal form for the laws of structural congruence and of replication.
//!
//! `|` and `+` are flat and hold no `nil`. A restriction covers just the parts that its names link.
//! A `*` covers one such group, and no copy of that group stands beside it. The order of parts and
//! the choice of bound names are left to `matching`.

use std::hash::BuildHasher;
use std::rc::Rc;

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashSet};
use ln_runtime::Context;
use ln_runtime::prelude::*;

use super::matching::Matcher;
use crate::model::Model;
use crate::names::{Atoms, FreeNames};
use crate::process::{Callee, Process};
use crate::series::Series;

/// Listing this many free names counts as one unit of work.
const NAMES_PER_UNIT: usize = 16;

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Tag {
    /// Parallel parts, under the restrictions that the term binds.
    Par,
    Sum,
    Rep,
    /// A prefix, a match or an infinite sum, by its sign.
    Sign(&'static str),
    /// With the side that it belongs to, unless both models define it alike.
    Call(String, Option<usize>),
    /// A sum with a user's own generator, which only `==` can compare.
    Opaque(Countable<Process>),
}

/// Each binder is opened with an atom of its own, and the children are in no order.
pub(super) struct Term {
    pub(super) tag: Tag,
    pub(super) names: Vec<Atom>,
    pub(super) binds: Vec<Atom>,
    pub(super) children: Vec<Rc<Term>>,
    /// Sorted.
    pub(super) free: Vec<Atom>,
    /// A hash that depends on no name and no order.
    pub(super) shape: u64,
}

impl Term {
    fn new(tag: Tag, names: Vec<Atom>, binds: Vec<Atom>, children: Vec<Rc<Self>>) -> Rc<Self> {
        let inside = children.iter().flat_map(|child| &child.free);
        let mut free = Vec::from_iter(names.iter().chain(inside).copied());
        free.sort_unstable();
        free.dedup();
        let bound = HashSet::from_iter(binds.iter().copied());
        free.retain(|name| !bound.contains(name));
        let sum = children.iter().fold(0, |sum, child| child.shape.wrapping_add(sum));
        let shape = FixedState::default().hash_one((&tag, binds.len(), free.len(), sum));
        Rc::new(Self { tag, names, binds, children, free, shape })
    }

    fn join(tag: Tag, binds: Vec<Atom>, mut children: Vec<Rc<Self>>) -> Rc<Self> {
        if binds.is_empty() && children.len() == 1 {
            return children.remove(0);
        }
        Self::new(if children.is_empty() { Tag::Par } else { tag }, vec![], binds, children)
    }

    /// Its children if it is a plain `tag` or `nil`, and otherwise itself.
    fn operands(self: Rc<Self>, tag: &Tag) -> Vec<Rc<Self>> {
        let is_nil = self.tag == Tag::Par && self.children.is_empty();
        let is_flat = is_nil || (self.tag == *tag && self.binds.is_empty());
        if is_flat { self.children.clone() } else { vec![self] }
    }
}

impl Drop for Term {
    fn drop(&mut self) {
        grow_stack(|| self.children.clear());
    }
}

/// The groups of `parts` that `private` names link, each with the positions of its parts. Within a
/// group each part shares a name with an earlier one, which leaves a matcher few choices.
fn groups(parts: &[Rc<Term>], private: &Atoms) -> Vec<(Rc<Term>, Vec<usize>)> {
    let mut holders = HashMap::<_, Vec<_>>::default();
    for (at, part) in parts.iter().enumerate() {
        let held = part.free.iter().filter(|&name| private.contains(name));
        held.for_each(|&name| holders.entry(name).or_default().push(at));
    }
    let (mut is_taken, mut groups) = (vec![false; parts.len()], Vec::new());
    for first in 0..parts.len() {
        let mut take = |&at: &usize| !std::mem::replace(&mut is_taken[at], true);
        let mut members = Vec::from_iter(Some(first).filter(&mut take));
        let (mut binds, mut done) = (Vec::new(), 0);
        while let Some(&at) = members.get(done) {
            for (name, others) in parts[at].free.iter().filter_map(|it| holders.remove_entry(it)) {
                binds.push(name);
                members.extend(others.into_iter().filter(&mut take));
            }
            done += 1;
        }
        if done > 0 {
            let children = members.iter().map(|&at| Rc::clone(&parts[at])).collect();
            groups.push((Term::join(Tag::Par, binds, children), members));
        }
    }
    groups
}

/// The names of a call, with the global ones in an order that does not depend on the file's.
pub(super) fn argument_order(callee: &Callee) -> Vec<usize> {
    let (arity, globals) = (callee.0.arity, &callee.0.globals);
    let mut order = Vec::from_iter(0..arity + globals.len());
    order[arity..].sort_by_cached_key(|at| globals[at - arity].to_string());
    order
}

/// Its methods give `None` when the work runs out.
pub(super) struct Normaliser<'a> {
    pub(super) model: &'a Model,
    pub(super) side: usize,
    /// The definitions that mean something else in the other model, or nothing.
    pub(super) unlike: &'a HashSet<&'a str>,
    pub(super) work: &'a mut usize,
    /// The definitions whose calls it has left in the term.
    pub(super) called: Vec<usize>,
    /// The definitions that it is inside of.
    pub(super) unfolding: HashSet<usize>,
    /// The binders that it is under. To open each would rebuild a wide body again and again.
    pub(super) context: Context,
}

impl Normaliser<'_> {
    /// A process `is_guarded` if its names may yet be replaced, as under an input. In any other,
    /// matches are decided and calls are unfolded.
    pub(super) fn term(&mut self, process: &Process, is_guarded: bool) -> Option<Rc<Term>> {
        let (mut private, mut parts) = Default::default();
        self.split(process, is_guarded, &mut private, &mut parts)?;
        if private.is_empty() && parts.len() == 1 {
            return parts.pop();
        }
        for server in parts.clone().iter().filter(|part| part.tag == Tag::Rep) {
            self.absorb(server, &private, &mut parts)?;
        }
        let groups = groups(&parts, &private).into_iter().map(|(group, _)| group);
        Some(Term::join(Tag::Par, vec![], groups.collect()))
    }

    /// `*P | P` and `*P | *P` are `*P`.
    fn absorb(
        &mut self,
        server: &Rc<Term>,
        private: &Atoms,
        parts: &mut Vec<Rc<Term>>,
    ) -> Option<()> {
        *self.work = self.work.checked_sub(parts.len())?;
        let Some(own) = parts.iter().position(|part| Rc::ptr_eq(part, server)) else {
            return Some(());
        };
        let others = private
            .iter()
            .copied()
            .filter(|name| server.free.binary_search(name).is_err())
            .collect();
        let mut is_copy = vec![false; parts.len()];
        for (group, members) in groups(parts, &others) {
            let mut equals = |term| Matcher::new(self.work).equal(&group, term);
            if members != [own] && (equals(&server.children[0]) || equals(server)) {
                members.into_iter().for_each(|at| is_copy[at] = true);
            }
        }
        let mut is_copy = is_copy.into_iter();
        parts.retain(|_| is_copy.next() == Some(false));
        Some(())
    }

    fn split(
        &mut self,
        process: &Process,
        is_guarded: bool,
        private: &mut Atoms,
        parts: &mut Vec<Rc<Term>>,
    ) -> Option<()> {
        *self.work = self.work.checked_sub(1)?;
        grow_stack(|| {
            let mut split = |this: &mut Self, inner| this.split(inner, is_guarded, private, parts);
            let part = match process {
                Process::Nil => return Some(()),
                Process::Par(left, right) => return split(self, left).and(split(self, right)),
                Process::New(hint, body) => {
                    let (atoms, body) = Process::restrictions(*hint, body);
                    private.extend(&atoms);
                    return self.under(&atoms, |this| this.split(body, is_guarded, private, parts));
                }
                Process::Match(a, b, body) if a == b => return split(self, body),
                Process::Mismatch(a, b, body) if a != b && !is_guarded => return split(self, body),
                Process::Mismatch(a, b, _) if a == b => return Some(()),
                Process::Match(..) if !is_guarded => return Some(()),
                Process::Call(callee, names)
                    if !is_guarded && !self.unfolding.contains(&callee.0.index) =>
                {
                    self.unfolding.insert(callee.0.index);
                    let names =
                        Vec::from_iter(names.iter().map(|&it| self.context.atom(it).into()));
                    self.split(&self.model.unfold(callee, &names), false, private, parts)?;
                    self.unfolding.remove(&callee.0.index);
                    return Some(());
                }
                Process::Call(callee, names) => {
                    self.called.push(callee.0.index);
                    let side = self.unlike.contains(callee.name()).then_some(self.side);
                    let names =
                        argument_order(callee).into_iter().map(|at| self.context.atom(names[at]));
                    let tag = Tag::Call(callee.name().into(), side);
                    Term::new(tag, names.collect(), vec![], vec![])
                }
                // `*(P | Q)` is `*P | *Q`, `**P` is `*P`, and `*nil` is `nil`.
                Process::Rep(body) => {
                    let replicate = |group: Rc<Term>| match group.tag {
                        Tag::Rep => group,
                        _ => Term::new(Tag::Rep, vec![], vec![], vec![group]),
                    };
                    let groups = self.term(body, is_guarded)?.operands(&Tag::Par);
                    Term::join(Tag::Par, vec![], groups.into_iter().map(replicate).collect())
                }
                Process::Sum(branches) => self.sum(branches, is_guarded)?,
                Process::Input(c, x, body) => self.guard("?x", &[*c], Some(*x), body)?,
                Process::Output(c, n, next) => self.guard("!n", &[*c, *n], None, next)?,
                Process::Wait(c, next) => self.guard("?", &[*c], None, next)?,
                Process::Signal(c, next) => self.guard("!", &[*c], None, next)?,
                Process::Tau(next) => self.guard("τ", &[], None, next)?,
                Process::Match(a, b, body) => self.guard("=", &[*a, *b], None, body)?,
                Process::Mismatch(a, b, body) => self.guard("≠", &[*a, *b], None, body)?,
            };
            *self.work = self.work.checked_sub(part.free.len() / NAMES_PER_UNIT)?;
            // A sum of one branch may have turned out to be parallel parts.
            for group in part.operands(&Tag::Par) {
                if group.tag == Tag::Par {
                    private.extend(&group.binds);
                    parts.extend_from_slice(&group.children);
                } else {
                    parts.push(group);
                }
            }
            Some(())
        })
    }

    fn sum(&mut self, branches: &Countable<Process>, is_guarded: bool) -> Option<Rc<Term>> {
        if let Some((prefix, cycle)) = branches.as_periodic() {
            let mut terms = Vec::new();
            for branch in prefix.iter().chain(cycle) {
                terms.extend(self.term(branch, is_guarded)?.operands(&Tag::Sum));
            }
            return Some(Term::join(Tag::Sum, vec![], terms));
        }
        let branches = &self.context.open(branches);
        match Series::of(branches) {
            Some(Series::Channels(x, body)) => self.guard("sum", &[], Some(x), &body),
            Some(Series::Outputs(c, n, last)) => self.guard("!n^*", &[c, n], None, &last),
            Some(Series::Inputs(c, _, last)) => self.guard("?x^*", &[c], None, &last),
            // Its branches may hold calls that cannot be listed.
            None if !self.model.definitions.is_empty() => None,
            None => {
                let names = Vec::from_iter(FreeNames::of(branches).listed);
                Some(Term::new(Tag::Opaque(branches.clone()), names, vec![], vec![]))
            }
        }
    }

    fn guard(
        &mut self,
        sign: &'static str,
        names: &[Name],
        binder: Option<Hint>,
        next: &Node<Process>,
    ) -> Option<Rc<Term>> {
        let bound: Option<Atom> = binder.map(Hint::fresh);
        let next = self.under(bound.as_slice(), |this| this.term(next, true))?;
        let names = names.iter().map(|&name| self.context.atom(name)).collect();
        Some(Term::new(Tag::Sign(sign), names, Vec::from_iter(bound), vec![next]))
    }

    fn under<R>(&mut self, atoms: &[Atom], step: impl FnOnce(&mut Self) -> R) -> R {
        let outside = self.context.len();
        self.context.extend(atoms.iter().copied());
        let result = step(self);
        self.context.truncate(outside);
        result
    }
}
