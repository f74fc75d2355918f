//! Binders whose names each carry a term. These calls keep each atom beside its term, so that the
//! two cannot get out of step.

use super::{Bind, Embed, Telescope};
use crate::atoms::{Atom, Hint};
use crate::operations::LocallyNameless;

impl<S: 'static, A: LocallyNameless, T: LocallyNameless> Bind<(Hint<S>, Embed<A>), T> {
    /// Binds one atom in `body`, as in `(x: A) -> B`. The annotation lies outside its scope.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// let x = Atom::named("x");
    /// let (y, annotation, body) = Bind::annotated(x, Name::Free(x), Name::Free(x)).unbind_annotated();
    /// assert_eq!((annotation, body), (Name::Free(x), Name::Free(y)));
    /// ```
    #[must_use]
    #[inline]
    pub fn annotated(atom: Atom<S>, annotation: A, body: T) -> Self {
        Self { pattern: (atom.into(), Embed(annotation)), body: body.close(atom) }
    }

    /// Opens with a fresh atom: gives the atom, the annotation and the body.
    #[must_use]
    #[track_caller]
    #[inline]
    pub fn unbind_annotated(&self) -> (Atom<S>, A, T) {
        let (atoms, (_, Embed(annotation)), body) = self.unbind_of();
        (atoms[0], annotation, body)
    }
}

impl<S: 'static, A: LocallyNameless, T: LocallyNameless> Bind<Telescope<(Hint<S>, Embed<A>)>, T> {
    /// Binds each atom in the later entries and in `body`. For entries with a label, let `A` be a
    /// tuple.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// // let a = g; b = a in b
    /// let [g, a, b] = ["g", "a", "b"].map(Atom::named);
    /// let lets = Bind::telescope([(a, Name::Free(g)), (b, Name::Free(a))], Name::Free(b));
    ///
    /// let (entries, body) = lets.unbind_telescope();
    /// assert_eq!((entries[1].1, body), (entries[0].0.into(), entries[1].0.into()));
    /// assert_eq!(Bind::telescope(entries, body), lets);
    /// ```
    #[must_use]
    #[inline]
    pub fn telescope(entries: impl IntoIterator<Item = (Atom<S>, A)>, body: T) -> Self {
        let (mut atoms, mut pattern) = (Vec::new(), Vec::new());
        for (atom, term) in entries {
            atoms.push(atom);
            pattern.push((atom.into(), Embed(term)));
        }
        Self::new(Telescope(pattern), &atoms, body)
    }

    /// Opens with fresh atoms: gives each entry beside its atom, and the body.
    #[must_use]
    #[track_caller]
    #[inline]
    pub fn unbind_telescope(&self) -> (Vec<(Atom<S>, A)>, T) {
        let (atoms, entries, body) = self.unbind_of();
        let mut pairs = Vec::with_capacity(atoms.len());
        for (_, Embed(term)) in entries {
            pairs.push((atoms[pairs.len()], term));
        }
        (pairs, body)
    }
}
