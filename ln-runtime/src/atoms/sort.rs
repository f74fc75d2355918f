//! Sorts as values.

use std::any::{TypeId, type_name};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

/// The sort of an atom, as a value.
///
/// Any `'static` type can serve as a sort: `Atom<Ty>` and `Atom<Term>` are different kinds of
/// variable. The default sort is `()`.
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::Sort;
///
/// struct Ty;
/// let a = AnyAtom::from(Atom::named_of::<Ty>("a"));
/// assert_eq!(a.sort(), Sort::of::<Ty>());
/// assert_ne!(a.sort(), Sort::of::<()>());
/// ```
#[derive(Clone, Copy)]
pub struct Sort(&'static Description);

/// Kept behind a reference so that a sort is one word.
struct Description {
    id: fn() -> TypeId,
    /// The same, but never inlined. So a crate has one copy, whose address tells the sort without a call.
    key: fn() -> TypeId,
    name: fn() -> &'static str,
}

impl Sort {
    /// The sort that the type `S` stands for.
    #[inline]
    #[must_use]
    pub const fn of<S: 'static>() -> Self {
        #[inline(never)]
        fn key<S: 'static>() -> TypeId {
            TypeId::of::<S>()
        }
        Self(&const { Description { id: TypeId::of::<S>, key: key::<S>, name: type_name::<S> } })
    }

    /// A number up to [`Self::OTHERS`]. The default sort has 0, and the next few that a process asks
    /// about get one of their own.
    #[inline]
    pub(crate) fn number(self) -> u32 {
        #[inline(never)]
        fn look_up(id: TypeId) -> u32 {
            static KNOWN: [OnceLock<TypeId>; Sort::OTHERS as usize - 1] =
                [const { OnceLock::new() }; Sort::OTHERS as usize - 1];
            let position = KNOWN.iter().position(|known| *known.get_or_init(|| id) == id);
            position.map_or(Sort::OTHERS, |position| position as u32 + 1)
        }
        if self.id() == TypeId::of::<()>() { 0 } else { look_up(self.id()) }
    }

    /// The number that all further sorts share.
    pub(crate) const OTHERS: u32 = 7;

    #[inline]
    fn id(self) -> TypeId {
        (self.0.id)()
    }
}

impl PartialEq for Sort {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        // One sort may have a description in each codegen unit, and a key in each crate.
        std::ptr::eq(self.0, other.0)
            || std::ptr::fn_addr_eq(self.0.key, other.0.key)
            || self.id() == other.id()
    }
}

impl Eq for Sort {}

impl PartialOrd for Sort {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Sort {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if std::ptr::eq(self.0, other.0) { Ordering::Equal } else { self.id().cmp(&other.id()) }
    }
}

impl Hash for Sort {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl fmt::Debug for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad((self.0.name)())
    }
}

/// Implements the std traits for a sorted type through `$key`, with no bound on the sort.
macro_rules! sorted_traits {
    ($type:ident, |$this:ident| $key:expr) => {
        impl<S> Clone for $type<S> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<S> Copy for $type<S> {}

        impl<S> PartialEq for $type<S> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                let key = |$this: &Self| $key;
                key(self) == key(other)
            }
        }

        impl<S> Eq for $type<S> {}

        impl<S> PartialOrd for $type<S> {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<S> Ord for $type<S> {
            #[inline]
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                let key = |$this: &Self| $key;
                key(self).cmp(&key(other))
            }
        }

        impl<S> std::hash::Hash for $type<S> {
            #[inline]
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                let key = |$this: &Self| $key;
                std::hash::Hash::hash(&key(self), state);
            }
        }
    };
}

pub(crate) use sorted_traits;
