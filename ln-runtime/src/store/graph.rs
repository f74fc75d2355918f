//! Stored format, version 2: the envelope. `docs/serde.md` describes it, and stored files pin it.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeSeed, EnumAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::node_lists;

/// Stores a value with each shared [`Node`](crate::Node) in it written once, and reads it back shared.
///
/// Without it a graph is written as its tree, which for a proof can be hundreds of times larger. The
/// value may have nodes of several types anywhere inside, and must be read whole and in order. The nodes
/// are written side by side, so a deep term does not meet a format's limit on nesting.
///
/// ```
/// use ln_runtime::Graph;
/// use ln_runtime::prelude::*;
/// use serde::{Deserialize, Serialize};
///
/// #[derive(PartialEq, PermType, Serialize, Deserialize)]
/// enum Tree { Leaf, Fork(Node<Tree>, Node<Tree>) }
///
/// let huge = (0..200).fold(Node::new(Tree::Leaf), |half, _| Tree::Fork(half.clone(), half).into());
/// let text = serde_json::to_string(&Graph(&huge))?;
/// let Graph(read) = serde_json::from_str::<Graph<Node<Tree>>>(&text)?;
/// assert!(read == huge && text.len() < 10_000);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// A node is shared in this way if the derive can see that its type is `'static`. So a type with a
/// lifetime is still written once for each owner. For a parameter that is only an annotation or a
/// sort, declare it: `enum Term<A: 'static>`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Graph<T>(pub T);

/// The envelope is an enum with one variant. A reader of format 1 shows its name in the error.
const NAME: &str = "ln-runtime Graph, format 2";
/// Binary formats store this in place of the name. No enum or list of format 1 is so long.
const POSITION: u32 = 0x4c4e_0002;

impl<T: Serialize> Serialize for Graph<T> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        node_lists::writing(|| {
            serializer.serialize_newtype_variant("Graph", POSITION, NAME, &self.0)
        })
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Graph<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        node_lists::reading(|| {
            deserializer.deserialize_enum("Graph", &[NAME], Envelope(PhantomData))
        })
    }
}

struct Envelope<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Envelope<T> {
    type Value = Graph<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a `Graph`, in format 2")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<Graph<T>, A::Error> {
        data.variant_seed(Label)?.1.newtype_variant().map(Graph)
    }
}

/// Reads the envelope's name or position.
struct Label;

impl<'de> DeserializeSeed<'de> for Label {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Label {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the label of a `Graph`")
    }

    fn visit_u64<E: de::Error>(self, position: u64) -> Result<(), E> {
        expect(position == POSITION.into())
    }

    fn visit_bytes<E: de::Error>(self, name: &[u8]) -> Result<(), E> {
        expect(name == NAME.as_bytes())
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<(), E> {
        expect(name == NAME)
    }
}

fn expect<E: de::Error>(is_ours: bool) -> Result<(), E> {
    let cause = "this was not written as a `Graph`, in format 2: read format 1 without `Graph`";
    if is_ours { Ok(()) } else { Err(E::custom(cause)) }
}
