//! An instance that overrides the operations themselves.

use ln_runtime::prelude::*;
use ln_runtime::{AtomKind, Mapper, Substituter, Value, Visitor};

use super::Mistake::*;
use super::makes;
use super::traversal::Term::{self, App, Lam, Var};

#[derive(Debug, PartialEq, Generate)]
pub struct Overriding(Term);

/// `term` with `step` of each name, which it is given with the number of binders around it.
fn each_name(term: &Term, depth: u32, step: &mut impl FnMut(Name, u32) -> Term) -> Term {
    match term {
        Var(name) => step(*name, depth),
        Lam(hint, body) => Lam(*hint, each_name(body, depth + 1, step).into()),
        App(f, a) => App(each_name(f, depth, step).into(), each_name(a, depth, step).into()),
    }
}

impl Overriding {
    fn rename(&self, step: impl Fn(Name, u32) -> Name) -> Self {
        Self(each_name(&self.0, 0, &mut |name, depth| Var(step(name, depth))))
    }
}

fn of_default_sort(atom: impl Into<AnyAtom>) -> Atom {
    atom.into().downcast().expect("the laws use no sort that the type lacks")
}

fn is_numbered(atom: Atom) -> bool {
    matches!(atom.kind(), AtomKind::Numbered(_))
}

impl PermType for Overriding {
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        self.0.visit_names(visitor, depth);
    }

    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        Self(self.0.map_names(mapper, depth))
    }

    fn permute(&self, perm: &Perm) -> Self {
        Self(self.0.permute(&if makes(PermuteInverts) { perm.inverse() } else { perm.clone() }))
    }

    fn support(&self) -> Support {
        if makes(SupportIsEverything) {
            return AtomSet::even().support();
        }
        let mut atoms = self.0.free_atoms();
        if makes(SupportMissesName) {
            atoms.truncate(1);
        }
        atoms.extend(makes(SupportAddsName).then(|| Atom::named("ghost")));
        atoms.into_iter().collect()
    }
}

impl LocallyNameless for Overriding {
    fn lc_cofinite(&self) -> bool {
        self.0.lc_cofinite()
    }

    fn lc(&self) -> bool {
        makes(LcIsAlwaysTrue) || self.lc_at(0)
    }

    fn lc_at(&self, level: u32) -> bool {
        match () {
            () if makes(LcAtOneTooKind) => self.0.lc_at(level + 1),
            () if makes(LcAtOneTooStrict) => self.0.lc_at(level.saturating_sub(1)),
            () if makes(LcAtMindsSpelling) && Atom::named("b").occurs_in(self) => false,
            () => self.0.lc_at(level),
        }
    }

    fn open_at(&self, index: u32, atom: impl Into<AnyAtom>) -> Self {
        let atom = if makes(OpenPutsFixedAtom) { Atom::named("a") } else { of_default_sort(atom) };
        self.rename(|name, depth| {
            assert!(!makes(OpenPanics) || depth < 2, "too deep");
            let wanted = if makes(OpenKeepsDepth) { index } else { index + depth };
            match name {
                Name::Bound(i) if i == wanted => Name::Free(atom),
                Name::Bound(i) if i > wanted && makes(OpenTakesLaterIndices) => Name::Free(atom),
                other => other,
            }
        })
    }

    fn close_at(&self, index: u32, atom: impl Into<AnyAtom>) -> Self {
        let atom = of_default_sort(atom);
        self.rename(|name, depth| match name {
            Name::Free(free) if is_numbered(free) && makes(CloseMissesNumberedAtoms) => name,
            Name::Free(free) if free == atom && makes(CloseKeepsDepth) => Name::Bound(index),
            Name::Free(free) if free == atom => Name::Bound(index + depth),
            Name::Bound(i) if i >= index + depth && makes(CloseShiftsIndices) => Name::Bound(i + 1),
            other => other,
        })
    }
}

impl Subst<Term> for Overriding {
    fn subst_names(&self, by: &mut Substituter<'_, Term>, depth: u32) -> Self {
        Self(self.0.subst_names(by, depth))
    }

    fn subst(&self, atom: Atom, value: &impl Value<Term>) -> Self {
        let value = Var(atom.into()).subst(atom, value);
        let mut is_done = makes(SubstMissesNumberedAtoms) && is_numbered(atom);
        Self(each_name(&self.0, 0, &mut |name, depth| match name {
            Name::Free(_) if makes(SubstTakesAnyAtom) => value.clone(),
            Name::Free(free) if free == atom && makes(SubstLeavesIndex) => Var(Name::Bound(depth)),
            Name::Free(free) if free == atom && !is_done => {
                is_done = makes(SubstStopsAtFirstChange);
                value.clone()
            }
            other => Var(other),
        }))
    }

    fn subst_many<W: Value<Term>>(&self, pairs: &[(Atom, W)]) -> Self {
        let in_turn = |term: Term, (atom, value): &(Atom, W)| term.subst(*atom, value);
        Self(match makes(SubstManyGoesInTurn) {
            true => pairs.iter().rev().fold(self.0.clone(), in_turn),
            false => self.0.subst_many(pairs),
        })
    }

    fn instantiate_many<W: Value<Term>>(&self, values: &[W]) -> Self {
        let whole = |value| Var(Name::Bound(0)).instantiate(value);
        let mut values: Vec<Term> = values.iter().map(whole).collect();
        if makes(InstantiateManyReverses) {
            values.reverse();
        }
        Self(self.0.instantiate_many(&values))
    }
}
