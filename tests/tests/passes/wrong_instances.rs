//! The laws of `Context`, `Env` and `Subterms` can fail: each catches some mistake.

use std::cell::Cell;

use ln_runtime::prelude::*;
use ln_runtime::testing::{Config, Law};
use ln_runtime::{Mapper, Subterms, Value, Visitor, axioms};

use self::Mistake::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mistake {
    BuildReverses,
    BuildAddsItem,
    ItemsTakeTurns,
    EqualityMissesItems,
    TraversalMissesBinder,
    OpenIgnoresIndex,
    CloseIgnoresIndex,
    SubstDoesNothing,
    SubstWithDoesNothing,
}

thread_local!(static MISTAKE: Cell<Option<Mistake>> = const { Cell::new(None) });

fn makes(mistake: Mistake) -> bool {
    MISTAKE.get() == Some(mistake)
}

#[derive(Debug)]
struct List<T>(Vec<T>, Cell<bool>);

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || (makes(EqualityMissesItems) && self.0.len() == other.0.len())
    }
}

fn items<T>(List(items, turn): &List<T>) -> Vec<&T> {
    let backwards = makes(ItemsTakeTurns) && turn.replace(!turn.get());
    if backwards { items.iter().rev().collect() } else { items.iter().collect() }
}

fn build<T: Default>(mut items: Vec<T>) -> List<T> {
    if makes(BuildReverses) {
        items.reverse();
    }
    items.extend(makes(BuildAddsItem).then(T::default));
    List(items, Cell::new(false))
}

ln_runtime::container! {
    Lists<T> for List<T> where T: Default;
    items = |list| items(list);
    build = |items| Some(build(items));
}

#[derive(Debug, Default, PartialEq, PermType, LocallyNameless, Subst, Subterms, Generate)]
enum Term {
    #[var]
    Var(Name),
    #[default]
    Nil,
    List(#[ln(via = Lists)] List<Term>),
    Lam(Lam),
}

/// `Subterms` takes the binder from the attribute, and the traversal has its own idea of it.
#[derive(Debug, PartialEq, LocallyNameless, Subst, Subterms, Generate)]
struct Lam(#[binder] Box<Term>);

impl Lam {
    fn depth(outside: u32) -> u32 {
        outside + u32::from(!makes(TraversalMissesBinder))
    }
}

impl PermType for Lam {
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        self.0.visit_names(visitor, Self::depth(depth));
    }

    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        Self(self.0.map_names(mapper, Self::depth(depth)))
    }
}

#[derive(Debug, PartialEq, PermType, Generate)]
struct Overriding(Term);

impl LocallyNameless for Overriding {
    fn lc_cofinite(&self) -> bool {
        self.0.lc_cofinite()
    }

    fn open_at(&self, index: u32, atom: impl Into<AnyAtom>) -> Self {
        Self(self.0.open_at(if makes(OpenIgnoresIndex) { 0 } else { index }, atom))
    }

    fn close_at(&self, index: u32, atom: impl Into<AnyAtom>) -> Self {
        Self(self.0.close_at(if makes(CloseIgnoresIndex) { 0 } else { index }, atom))
    }
}

impl Subst<Term> for Overriding {
    fn subst_names(&self, by: &mut ln_runtime::Substituter<'_, Term>, depth: u32) -> Self {
        Self(self.0.subst_names(by, depth))
    }

    fn subst(&self, atom: Atom, value: &impl Value<Term>) -> Self {
        Self(self.0.subst(if makes(SubstDoesNothing) { Atom::fresh("x") } else { atom }, value))
    }

    fn subst_with<W: Value<Term>>(&self, mut value_for: impl FnMut(Atom) -> Option<W>) -> Self {
        Self(self.0.subst_with(|atom| value_for(atom).filter(|_| !makes(SubstWithDoesNothing))))
    }
}

fn laws() -> impl Iterator<Item = Law<'static>> {
    let groups =
        [axioms!(Term: Subterms), axioms!(Overriding: Context), axioms!(Overriding: Env<Term>)];
    groups.into_iter().flatten()
}

#[test]
fn each_law_holds_until_a_mistake_breaks_it() {
    for law in laws() {
        let mistake = match law.name() {
            "subterms_closed" => TraversalMissesBinder,
            "transform_id" => BuildReverses,
            "children_agree" | "transform_unfolds" => ItemsTakeTurns,
            "rewrite_ends" => BuildAddsItem,
            "zip_eq" => EqualityMissesItems,
            "context_open" => OpenIgnoresIndex,
            "context_close" | "context_move" => CloseIgnoresIndex,
            "env_instantiate" => SubstDoesNothing,
            "subst_with_table" => SubstWithDoesNothing,
            other => panic!("no mistake is known to break `{other}`"),
        };
        MISTAKE.set(None);
        law.assert(&Config::default().cases(64));
        MISTAKE.set(Some(mistake));
        let failure = law.check(&Config::default()).expect_err(law.name());
        assert!(!failure.to_string().contains("met the premise"), "{failure}");
    }
}
