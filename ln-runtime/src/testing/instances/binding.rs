//! Atoms, names and the binding forms.

use super::shorthand::generate;
use crate::testing::{Families, Generate, Generator};
use crate::{AnyAtom, Atom, AtomSet, Bind, Embed, Hint, Name, Pattern, Perm, Sort, Telescope};

impl Generator {
    fn atom(&mut self, sort: Sort) -> Option<AnyAtom> {
        self.scope.atom(sort, &mut self.tape)
    }
}

generate! {
    [] AnyAtom => |g| {
        let sort = g.any_sort();
        g.atom(sort)?
    };
    [S: 'static] Atom<S> => |g| g.atom(Sort::of::<S>())?.downcast()?;
    [S: 'static] Name<S> => |g| g.scope.name(Sort::of::<S>(), &mut g.tape)?.downcast()?;
    // Some are spelled like free atoms, which a printer has to get right.
    [S: 'static] Hint<S> => |g| Hint::new_of(g.unseen(|g| g.select(&["x", "y", "a", "b"])));
    [T: Generate] Embed<T> => |g| Self(g.value()?);
    [P: Generate + Pattern, T: Generate] Bind<P, T> => |g| {
        let pattern = g.value()?;
        Self { body: g.under_pattern(&pattern)?, pattern }
    };
    [P: Generate + Pattern] Telescope<P>
        => |g| Self(g.scoped(|g| g.list(|g| g.value().inspect(|entry| g.bind(entry))))?);
    [] Perm => |g| {
        let swaps = g.value::<Vec<Transposition>>()?;
        // Many products of swaps give the same permutation, and a listing must have it once. Just
        // one of them has greater atoms that ascend.
        let is_normal =
            swaps.iter().all(|it| it.0 < it.1) && swaps.is_sorted_by(|a, b| a.1 < b.1);
        (is_normal || !g.is_listing()).then_some(())?;
        swaps.iter().fold(Self::identity(), |perm, it| perm.compose(&Self::swap(it.0, it.1)))
    };
    [] Transposition => |g| {
        let first = g.value::<AnyAtom>()?;
        Self(first, g.atom(first.sort)?)
    };
}

struct Transposition(AnyAtom, AnyAtom);

impl<S: 'static> Generate for AtomSet<S> {
    fn generate(generator: &mut Generator) -> Option<Self> {
        generator.scope.meet(Sort::of::<S>());
        let (none, even) = (Self::default(), AtomSet::even_of());
        let rules = [none.clone(), none.complement(), even.complement(), even];
        let may_be_infinite = generator.families == Families::All && !generator.in_generated_family;
        let rule = generator.select(&rules[..if may_be_infinite { 4 } else { 2 }]);
        let exceptions = generator.entries::<Atom<S>, ()>()?;
        let exceptions: Self = exceptions.into_iter().map(|(atom, ())| atom).collect();
        Some(rule.union(&exceptions).intersection(&rule.intersection(&exceptions).complement()))
    }
}
