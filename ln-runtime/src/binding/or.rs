//! Alternatives that bind the same names.

use std::error::Error;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use foldhash::HashMap;
use ln_macros::{LocallyNameless, PermType, Subst};

use super::pattern::check_atoms;
use super::{Pattern, Scopes};
use crate::atoms::{AnyAtom, AnyHint, erase_all};
use crate::traversal::{BinderSorts, grow_stack};

/// An or-pattern: in `A(x) | B(x) => x`, both alternatives bind the one `x`.
///
/// It binds the names of its first alternative, in that order, and remembers which of them each
/// hint of the others stands for. So the pattern around it is closed and opened with each atom
/// once, and `==` tells `A(x, y) | B(y, x)` from `A(x, y) | B(x, y)`. An alternative may be any
/// pattern: of mixed sorts, or with embedded terms, telescopes and further alternatives.
///
/// To print one, ask for [`distinct_in_patterns`](crate::Namer::distinct_in_patterns), since the
/// text pairs the names up by their spelling.
///
/// ```
/// use ln_runtime::Or;
/// use ln_runtime::prelude::*;
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Pattern)]
/// enum Pat {
///     Pair(char, Hint, Hint),
///     Or(Or<Pat>),
/// }
///
/// // A(x, y) | B(y, x) => x
/// let [x, y, z] = ["x", "y", "z"].map(Atom::named);
/// let side = |tag, atoms: [Atom; 2]| (Pat::Pair(tag, atoms[0].into(), atoms[1].into()), atoms);
/// let or = Or::new([side('A', [x, y]), side('B', [y, x])])?;
/// let arm = Bind::new(Pat::Or(or), &[x, y], Name::Free(x));
///
/// let (atoms, Pat::Or(or), body) = arm.unbind() else { unreachable!() };
/// let sides: Vec<_> = or.alternatives_with(&atoms).map(|(_, atoms)| atoms).collect();
/// assert_eq!(body, Name::Free(sides[0][0]));
/// assert_eq!(body, Name::Free(sides[1][1]));
///
/// let error = Or::new([side('A', [x, y]), side('B', [x, z])]).unwrap_err();
/// assert_eq!(error.to_string(), "`z` is bound in some alternatives, but not in alternative 0");
/// # Ok::<(), ln_runtime::OrMismatch>(())
/// ```
#[doc(alias = "OrPattern", alias = "or-pattern", alias = "alternatives")]
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, PermType, LocallyNameless, Subst)]
pub struct Or<P> {
    /// Never empty.
    patterns: Vec<P>,
    positions: OrPositions,
}

/// For each alternative, the name that each hint stands for. The first list counts up from 0.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct OrPositions(Arc<[Vec<usize>]>);

impl fmt::Debug for OrPositions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Deref for OrPositions {
    type Target = [Vec<usize>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<P: Pattern> Or<P> {
    /// Joins alternatives, each with one atom for each of its hints. The result binds the atoms of
    /// the first, in that order.
    ///
    /// It closes nothing: the atoms only say which hints belong together. Atoms of several sorts go
    /// in as [`AnyAtom`]s.
    ///
    /// # Errors
    /// If the alternatives bind different atoms, if one binds an atom twice, or if there are none.
    ///
    /// # Panics
    /// If an alternative's atoms differ from its hints in number or sort.
    #[track_caller]
    pub fn new<A: Into<AnyAtom> + Copy>(
        alternatives: impl IntoIterator<Item = (P, impl AsRef<[A]>)>,
    ) -> Result<Self, OrMismatch> {
        let (mut patterns, mut lists) = (Vec::new(), Vec::new());
        for (pattern, atoms) in alternatives {
            let atoms = erase_all(atoms.as_ref());
            check_atoms(&pattern, &atoms);
            patterns.push(pattern);
            lists.push(atoms);
        }
        Ok(Self { patterns, positions: OrPositions::of(&lists)? })
    }
}

impl OrPositions {
    /// Where each atom of each list lies in the first.
    pub(crate) fn of(lists: &[Vec<AnyAtom>]) -> Result<Self, OrMismatch> {
        let names = lists.first().ok_or(OrMismatch::Empty)?;
        let places: HashMap<_, _> = names.iter().copied().zip(0..).collect();
        let positions = lists.iter().enumerate().map(|(alternative, atoms)| {
            let mut met = vec![false; names.len()];
            let positions = atoms.iter().map(|&atom| match places.get(&atom) {
                None => Err(OrMismatch::Missing { atom, alternative: 0 }),
                Some(&position) if std::mem::replace(&mut met[position], true) => {
                    Err(OrMismatch::Repeated { atom, alternative })
                }
                Some(&position) => Ok(position),
            });
            let positions = positions.collect::<Result<_, _>>()?;
            match met.iter().position(|met| !met) {
                Some(position) => Err(OrMismatch::Missing { atom: names[position], alternative }),
                None => Ok(positions),
            }
        });
        positions.collect::<Result<_, _>>().map(Self)
    }
}

impl<P> Or<P> {
    /// Each alternative, and for each of its hints, the position of its name among those that the
    /// or-pattern binds.
    ///
    /// A matcher puts the value for hint `i` at `positions[i]`, and then has the values in the
    /// order that [`instantiate_many`](crate::Bind::instantiate_many) takes.
    pub fn alternatives(&self) -> impl ExactSizeIterator<Item = (&P, &[usize])> {
        self.patterns.iter().zip(self.positions.iter().map(Vec::as_slice))
    }

    /// Each alternative, with `names` in the order of its hints.
    ///
    /// `names` has one item for each name that the or-pattern binds: the atoms that it was opened
    /// with, or the [`Binder`](crate::Binder)s of a printer.
    ///
    /// # Panics
    /// If it has more or fewer.
    #[track_caller]
    pub fn alternatives_with<N: Clone>(
        &self,
        names: &[N],
    ) -> impl ExactSizeIterator<Item = (&P, Vec<N>)> {
        let (wanted, given) = (self.positions[0].len(), names.len());
        assert!(wanted == given, "the or-pattern binds {wanted} name(s), but was given {given}");
        self.alternatives().map(|(pattern, positions)| {
            (pattern, positions.iter().map(|&position| names[position].clone()).collect())
        })
    }

    #[cfg(feature = "serde")]
    pub(crate) fn from_parts(patterns: Vec<P>, positions: OrPositions) -> Self {
        Self { patterns, positions }
    }

    pub(crate) fn patterns(&self) -> &[P] {
        &self.patterns
    }

    /// The same or-pattern with other alternatives, which have as many hints.
    pub(crate) fn with_patterns(&self, patterns: Vec<P>) -> Self {
        Self { patterns, positions: self.positions.clone() }
    }
}

impl<P: Pattern> Pattern for Or<P> {
    fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F) {
        grow_stack(|| self.patterns[0].visit_hints(visit));
    }

    fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self {
        let first = scopes.hints_passed();
        let patterns =
            self.alternatives().enumerate().map(|(alternative, (pattern, positions))| {
                match alternative {
                    0 => pattern.map_scopes(scopes),
                    _ => scopes.revisit(positions.iter().map(|position| first + position), pattern),
                }
            });
        self.with_patterns(grow_stack(|| patterns.collect()))
    }

    fn binder_count(&self) -> usize {
        self.positions[0].len()
    }

    #[inline]
    fn __add_sorts(&self, sorts: &mut BinderSorts) {
        grow_stack(|| self.patterns[0].__add_sorts(sorts));
    }
}

/// Why alternatives do not make an [`Or`]. They are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OrMismatch {
    /// There are no alternatives.
    Empty,
    /// An alternative lacks a name that another binds.
    Missing {
        /// The name.
        atom: AnyAtom,
        /// The alternative that lacks it.
        alternative: usize,
    },
    /// An alternative binds a name twice.
    Repeated {
        /// The name.
        atom: AnyAtom,
        /// The alternative that repeats it.
        alternative: usize,
    },
}

impl fmt::Display for OrMismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An atom's `Debug` adds the sort, which may be all that differs.
        match self {
            Self::Empty => f.write_str("an or-pattern needs at least one alternative"),
            Self::Missing { atom, alternative } => write!(
                f,
                "`{atom:?}` is bound in some alternatives, but not in alternative {alternative}"
            ),
            Self::Repeated { atom, alternative } => {
                write!(f, "`{atom:?}` is bound twice in alternative {alternative}")
            }
        }
    }
}

impl Error for OrMismatch {}
