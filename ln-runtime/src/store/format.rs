//! Stored format, version 1. `docs/serde.md` describes it, and stored files pin it.

use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{node_lists, spellings};
use crate::atoms::{Atom, AtomKind, Hint, Name, RawAtom};
use crate::infinite::Countable;
use crate::node::Node;
use crate::operations::PermType;
use crate::traversal::grow_stack;

// Binary formats store the position of a variant, so new ones go last.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Atom", rename_all = "lowercase")]
enum StoredAtom {
    Named(String),
    Numbered(u64),
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Name", rename_all = "lowercase", bound = "")]
enum StoredName<S> {
    Free(Atom<S>),
    Bound(u32),
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Countable", rename_all = "lowercase", deny_unknown_fields)]
enum StoredFamily<Items> {
    Periodic { prefix: Items, cycle: Items },
}

/// A fresh atom is an error: it would not be the same atom in another process.
impl<S> Serialize for Atom<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        match self.kind() {
            AtomKind::Named => StoredAtom::Named(self.to_string()).serialize(serializer),
            AtomKind::Numbered(k) => StoredAtom::Numbered(k).serialize(serializer),
            AtomKind::Fresh => Err(Z::Error::custom(format_args!(
                "cannot store the fresh atom `{self}`, which exists only in this process: close over it, or call `name_fresh_atoms` first"
            ))),
        }
    }
}

impl<'de, S> Deserialize<'de> for Atom<S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match StoredAtom::deserialize(deserializer)? {
            StoredAtom::Named(spelling) => {
                Atom::from_raw(RawAtom::named(spellings::admit(&spelling)?))
            }
            StoredAtom::Numbered(k) => Atom::nth_of(k),
        })
    }
}

impl<S> Serialize for Name<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        match *self {
            Self::Free(atom) => StoredName::Free(atom),
            Self::Bound(index) => StoredName::Bound(index),
        }
        .serialize(serializer)
    }
}

impl<'de, S> Deserialize<'de> for Name<S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match StoredName::deserialize(deserializer)? {
            StoredName::Free(atom) => Self::Free(atom),
            StoredName::Bound(index) => Self::Bound(index),
        })
    }
}

impl<S> Serialize for Hint<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        serializer.serialize_str(&self.to_string())
    }
}

impl<'de, S> Deserialize<'de> for Hint<S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        spellings::admit(&String::deserialize(deserializer)?).map(Hint::from_symbol)
    }
}

/// Stored as its value, so a shared node is written once for each owner, except in a
/// [`Graph`](super::Graph).
impl<T: Serialize> Serialize for Node<T> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        grow_stack(|| match node_lists::is_writing() {
            true => node_lists::write(self, serializer),
            false => T::serialize(self, serializer),
        })
    }
}

impl<'de, T: Deserialize<'de> + PermType> Deserialize<'de> for Node<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        grow_stack(|| match node_lists::is_reading() {
            true => node_lists::read(deserializer),
            false => T::deserialize(deserializer).map(Self::new),
        })
    }
}

/// A generated family is an error: its elements come from a closure.
impl<T: Serialize> Serialize for Countable<T> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let Some((prefix, cycle)) = self.as_periodic() else {
            return Err(Z::Error::custom(
                "cannot store a generated family, whose elements come from a closure: only `Countable::periodic` can be stored",
            ));
        };
        grow_stack(|| StoredFamily::Periodic { prefix, cycle }.serialize(serializer))
    }
}

impl<'de, T: Deserialize<'de> + PermType> Deserialize<'de> for Countable<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredFamily::<Vec<T>>::Periodic { prefix, cycle } =
            grow_stack(|| StoredFamily::deserialize(deserializer))?;
        if cycle.is_empty() {
            return Err(D::Error::custom(
                "the cycle of a periodic family needs at least one element",
            ));
        }
        Ok(Self::periodic(prefix, cycle))
    }
}
