//! The two sides of the traversal that look at names: one reads them and one replaces them.

use std::any::Any;
use std::ops::Range;

use crate::atoms::{AnyAtom, AnyName};
use crate::traversal::{AddSorts, InfiniteAtoms, Route, Subtree, Summary, WalkState};

/// A fold over the names of a value, run by
/// [`visit_names`](crate::PermType::visit_names).
///
/// It sees each occurrence, in the order of the fields, even where nodes are shared. A generated
/// [`Countable`](crate::Countable) shows each of its names once.
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::{AnyName, InfiniteAtoms, Visitor};
///
/// /// Counts free occurrences, and gives up on infinitely many.
/// struct Count(Option<usize>);
///
/// impl Visitor for Count {
///     fn name(&mut self, name: AnyName, _depth: u32) {
///         self.0 = self.0.map(|n| n + usize::from(matches!(name, AnyName::Free(_))));
///     }
///     fn infinite(&mut self, _: &InfiniteAtoms, _depth: u32) {
///         self.0 = None;
///     }
/// }
///
/// let x = Name::Free(Atom::named("x"));
/// let mut count = Count(Some(0));
/// vec![x, Name::Bound(0), x].visit_names(&mut count, 0);
/// assert_eq!(count.0, Some(2));
/// ```
pub trait Visitor {
    /// Meets a name that lies under `depth` binders.
    fn name(&mut self, name: AnyName, depth: u32);

    /// Meets infinitely many free atoms at once.
    fn infinite(&mut self, atoms: &InfiniteAtoms, depth: u32);

    #[doc(hidden)]
    const __MINDS_ORDER: bool = false;

    /// Whether equal maps must show their entries in the same order.
    #[doc(hidden)]
    const __LISTS_ATOMS: bool = false;

    /// Brackets the contents of a collection whose order means nothing.
    #[doc(hidden)]
    fn __unordered(&mut self, _entering: bool) {}

    /// Whether it wants to be told of [`Self::__binders`].
    #[doc(hidden)]
    const __MINDS_BINDERS: bool = false;

    /// Whether it skips every node, so that no walk into one need be compiled.
    #[doc(hidden)]
    const __STOPS_AT_NODES: bool = false;

    /// The binders from the depth `depths.start` on end, and those at `depths` begin. `sorts` adds
    /// one for each, or none if they are not declared.
    #[doc(hidden)]
    fn __binders(&mut self, _depths: Range<u32>, _sorts: AddSorts<'_>) {}

    /// Meets so many entries of a container. Only a visitor that minds binders or stops at nodes is told.
    #[doc(hidden)]
    #[inline]
    fn __bulk(&mut self, _entries: usize) {}

    #[doc(hidden)]
    #[inline]
    fn __route(&mut self, _node: Summary, _depth: u32) -> Route<'_> {
        Route::Enter
    }

    #[doc(hidden)]
    #[inline]
    fn __subtree(&mut self, _node: &impl Subtree, _depth: u32) {}
}

/// A replacement of names, run by [`map_names`](crate::PermType::map_names).
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::{AnyName, Mapper};
///
/// /// Renames one atom, which unlike a swap may merge two.
/// struct Rename(Atom, Atom);
///
/// impl Mapper for Rename {
///     fn name(&mut self, name: AnyName, _depth: u32) -> AnyName {
///         if name == self.0.into() { self.1.into() } else { name }
///     }
///     fn changed_atoms(&self) -> Vec<AnyAtom> {
///         vec![self.0.into()]
///     }
/// }
///
/// let (x, y) = (Atom::named("x"), Atom::named("y"));
/// let pair = (Name::Free(x), Name::Free(y));
/// assert_eq!(pair.map_names(&mut Rename(x, y), 0), (Name::Free(y), Name::Free(y)));
/// ```
pub trait Mapper {
    /// The name to put in place of one that lies under `depth` binders. It must keep the sort.
    ///
    /// A generated [`Countable`](crate::Countable) asks once for each of its names, at the depth
    /// of the family, and uses the answer in all its elements.
    fn name(&mut self, name: AnyName, depth: u32) -> AnyName;

    /// Every free atom that [`name`](Self::name) may change.
    ///
    /// A value with infinitely many atoms cannot ask about each, so it asks about these.
    fn changed_atoms(&self) -> Vec<AnyAtom>;

    #[doc(hidden)]
    const __KIND: MapperKind = MapperKind::Plain;

    /// That of a mapper which remembers.
    #[doc(hidden)]
    #[inline]
    fn __state(&mut self) -> Option<WalkState<'_>> {
        None
    }

    /// Another node to put for this one.
    #[doc(hidden)]
    fn __exchange(&mut self, _node: &dyn Any) -> Option<&dyn Any> {
        None
    }
}

/// What a mapper does at a node. It is a constant, so that only the code for that is compiled.
#[derive(Clone, Copy, Debug)]
pub enum MapperKind {
    /// A user's: it goes into each, on each path.
    Plain,
    /// It changes no name, and so goes into none.
    Copying,
    /// It goes only where it may change a name, and into a shared node once.
    Remembering,
    /// The same, and it is shown each finished node.
    Exchanging,
}

impl MapperKind {
    pub(crate) const fn copies(self) -> bool {
        matches!(self, Self::Copying)
    }
}

/// Runs `visit` between the brackets of an unordered collection.
pub(crate) fn unordered<V: Visitor>(visitor: &mut V, visit: impl FnOnce(&mut V)) {
    visitor.__unordered(true);
    visit(visitor);
    visitor.__unordered(false);
}

/// Maps an atom in a place that can hold nothing else.
#[inline]
pub(crate) fn map_atom(mapper: &mut impl Mapper, atom: AnyAtom, depth: u32) -> AnyAtom {
    match mapper.name(AnyName::Free(atom), depth) {
        AnyName::Free(new) if new.sort == atom.sort => new,
        AnyName::Bound(..) => {
            panic!("cannot close over `{atom}` where it is held as an `Atom`: use `Name`")
        }
        new => wrong_sort(atom.into(), new),
    }
}

#[cold]
pub(crate) fn wrong_sort(old: AnyName, new: AnyName) -> ! {
    panic!("a mapper replaced a name of sort `{}` with one of sort `{}`", old.sort(), new.sort())
}
