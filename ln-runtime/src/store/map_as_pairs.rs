//! Stores a map keyed by atoms or names in JSON, whose own keys can only be strings.
//!
//! Put `#[serde(with = "ln_runtime::map_as_pairs")]` on the field. A text format then holds a list
//! of `[key, value]`, with each key in its usual form. A binary format holds a map, as it does
//! without the attribute. Both forms are read, and a repeated key is an error.
//!
//! It serves `BTreeMap`, `HashMap` with any hasher, and any map with the same iterators.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Writes the entries in the map's own order.
///
/// # Errors
/// If a key or a value cannot be stored, as a free fresh atom cannot.
pub fn serialize<'a, M, K, V, Z>(map: &'a M, serializer: Z) -> Result<Z::Ok, Z::Error>
where
    &'a M: IntoIterator<Item = (K, V)>,
    K: Serialize,
    V: Serialize,
    Z: Serializer,
{
    if serializer.is_human_readable() {
        serializer.collect_seq(map)
    } else {
        serializer.collect_map(map)
    }
}

/// Reads a list of pairs, or a map.
///
/// # Errors
/// If the input is neither, or repeats a key.
pub fn deserialize<'de, M, K, V, D>(deserializer: D) -> Result<M, D::Error>
where
    M: Default + Extend<(K, V)> + IntoIterator<Item = (K, V)>,
    for<'a> &'a M: IntoIterator,
    K: Deserialize<'de>,
    V: Deserialize<'de>,
    D: Deserializer<'de>,
{
    let entries = if deserializer.is_human_readable() {
        deserializer.deserialize_any(Entries(PhantomData))
    } else {
        deserializer.deserialize_map(Entries(PhantomData))
    }?;
    let mut map = M::default();
    for (entry, number) in entries.into_iter().zip(1..) {
        map.extend([entry]);
        if (&map).into_iter().size_hint().1.is_some_and(|len| len < number) {
            return Err(D::Error::custom(format_args!(
                "entry {number} of the map repeats the key of an earlier one"
            )));
        }
    }
    Ok(map)
}

struct Entries<K, V>(PhantomData<(K, V)>);

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Visitor<'de> for Entries<K, V> {
    type Value = Vec<(K, V)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of [key, value] pairs")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut pairs: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| pairs.next_element().transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
