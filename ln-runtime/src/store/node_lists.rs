//! How a node is written and read inside a [`Graph`](super::Graph).
//!
//! A node that has been written is a number. Any other is a list: all the new nodes of its type below
//! it, children first, and itself last. `Fork(Leaf, Leaf)`, with one shared leaf, is
//! `{"nodes": [0, ["Leaf", {"Fork": [{"node": 0}, {"node": 0}]}]]}`. One table for all nodes would be
//! simpler, but a reader learns a node's type only where it meets that node in the user's own types.
//!
//! Serde passes no state from a value to its parts, so the tables belong to the thread.

use std::any::{Any, TypeId, type_name};
use std::cell::RefCell;
use std::fmt;
use std::marker::PhantomData;
use std::mem::swap;
use std::thread::LocalKey;

use foldhash::{HashMap, HashSet};
use serde::de::{self, DeserializeSeed, EnumAccess, SeqAccess, VariantAccess, Visitor};
use serde::ser::{self, SerializeSeq, SerializeTupleVariant};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::rehearsal::Rehearsal;
use crate::atoms::Sort;
use crate::node::{Casts, Node};
use crate::operations::PermType;
use crate::traversal::{AddSorts, BinderSorts, TOO_DEEP, within_depth};

thread_local! {
    static WRITER: RefCell<Option<Writer>> = const { RefCell::new(None) };
    static READER: RefCell<Option<Reader>> = const { RefCell::new(None) };
}

#[derive(Default)]
struct Reader {
    /// The nodes that have been read, by their numbers.
    nodes: HashMap<u64, Box<dyn Any>>,
    /// Those of the or-patterns so far.
    sorts: BinderSorts,
}

#[derive(Default)]
struct Writer {
    /// The number of each node that has been written, by its address.
    numbers: HashMap<usize, u64>,
    count: u64,
    /// Those nodes, so that no other gets the address.
    held: Vec<Box<dyn Any>>,
    /// Present while the nodes for a list are being found.
    search: Option<NodeSearch>,
}

struct NodeSearch {
    /// The type of the list's nodes.
    of: TypeId,
    seen: HashSet<usize>,
    /// The nodes of that type, children first.
    found: Vec<Box<dyn Any>>,
}

/// Runs `step` with a new state, and puts the old one back however that ends.
fn with_new<S: Default, R>(
    key: &'static LocalKey<RefCell<Option<S>>>,
    step: impl FnOnce() -> R,
) -> R {
    struct Restore<S: 'static>(&'static LocalKey<RefCell<Option<S>>>, Option<S>);

    impl<S> Drop for Restore<S> {
        fn drop(&mut self) {
            self.0.replace(self.1.take());
        }
    }

    let _restore = Restore(key, key.replace(Some(S::default())));
    step()
}

pub(super) fn writing<R>(step: impl FnOnce() -> R) -> R {
    with_new(&WRITER, step)
}

pub(super) fn reading<R>(step: impl FnOnce() -> R) -> R {
    with_new(&READER, step)
}

pub(super) fn is_writing() -> bool {
    WRITER.try_with(|writer| writer.borrow().is_some()) == Ok(true)
}

pub(super) fn is_reading() -> bool {
    READER.try_with(|reader| reader.borrow().is_some()) == Ok(true)
}

/// The sort of each hint of a pattern. In one graph, a large node is entered once for all such calls.
pub(super) fn sorts_of(pattern: AddSorts<'_>) -> Vec<Sort> {
    // The user's code runs in between, so the table is taken out of the reader for that time.
    let exchange = |sorts: &mut BinderSorts| {
        READER
            .try_with(|reader| reader.borrow_mut().as_mut().map(|it| swap(&mut it.sorts, sorts)))
            .ok();
    };
    let mut sorts = BinderSorts::default();
    exchange(&mut sorts);
    let each = sorts.each(pattern);
    exchange(&mut sorts);
    each
}

fn with_writer<R>(step: impl FnOnce(&mut Writer) -> R) -> R {
    WRITER.with_borrow_mut(|writer| step(writer.as_mut().expect("a graph is being written")))
}

pub(super) fn write<T: Serialize, Z: Serializer>(
    node: &Node<T>,
    serializer: Z,
) -> Result<Z::Ok, Z::Error> {
    let (number, is_searching) =
        with_writer(|it| (it.numbers.get(&node.address()).copied(), it.search.is_some()));
    let rehearsal = Rehearsal { is_human_readable: serializer.is_human_readable() };
    if let Some(number) = number {
        return serializer.serialize_newtype_variant("Node", 0, "node", &number);
    }
    if is_searching {
        search(node, rehearsal).map_err(ser::Error::custom)?;
        return serializer.serialize_unit();
    }
    let nodes = new_nodes(node, rehearsal).map_err(ser::Error::custom)?;
    let first = with_writer(|writer| {
        writer.count += nodes.len() as u64;
        writer.count - nodes.len() as u64
    });
    let mut fields = serializer.serialize_tuple_variant("Node", 1, "nodes", 2)?;
    fields.serialize_field(&first)?;
    fields.serialize_field(&NodeList { first, nodes })?;
    fields.end()
}

/// The nodes of this type from `node` down that have not been written, children first.
fn new_nodes<T: Serialize>(
    node: &Node<T>,
    rehearsal: Rehearsal,
) -> Result<Vec<Node<T>>, de::value::Error> {
    let Some(casts) = node.casts() else { return Ok(vec![node.clone()]) };
    let of = (casts.as_any)(node).type_id();
    with_writer(|it| {
        it.search = Some(NodeSearch { of, seen: HashSet::default(), found: Vec::new() })
    });
    let outcome = search(node, rehearsal);
    let found = with_writer(|it| it.search.take()).map_or_else(Vec::new, |search| search.found);
    outcome.map(|()| found.iter().filter_map(|it| (casts.from_any)(&**it).cloned()).collect())
}

fn search<T: Serialize>(node: &Node<T>, rehearsal: Rehearsal) -> Result<(), de::value::Error> {
    if !with_writer(|it| it.search.as_mut().is_some_and(|it| it.seen.insert(node.address()))) {
        return Ok(());
    }
    T::serialize(node, rehearsal)?;
    if let Some(casts) = node.casts() {
        with_writer(|writer| {
            let search =
                writer.search.as_mut().filter(|it| it.of == (casts.as_any)(node).type_id());
            search.map(|search| search.found.push((casts.boxed)(node.clone())))
        });
    }
    Ok(())
}

struct NodeList<T> {
    first: u64,
    nodes: Vec<Node<T>>,
}

impl<T: Serialize> Serialize for NodeList<T> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let mut list = serializer.serialize_seq(Some(self.nodes.len()))?;
        for (number, node) in (self.first..).zip(&self.nodes) {
            list.serialize_element::<T>(node)?;
            let Some(casts) = node.casts() else { continue };
            with_writer(|writer| {
                writer.numbers.insert(node.address(), number);
                writer.held.push((casts.boxed)(node.clone()));
            });
        }
        list.end()
    }
}

pub(super) fn read<'de, T, D>(deserializer: D) -> Result<Node<T>, D::Error>
where
    T: Deserialize<'de> + PermType,
    D: Deserializer<'de>,
{
    deserializer.deserialize_enum("Node", &["node", "nodes"], Stored(PhantomData))
}

#[derive(Deserialize)]
#[serde(variant_identifier, rename_all = "lowercase")]
enum Form {
    Node,
    Nodes,
}

/// Reads either form, and then the two fields of a list.
struct Stored<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de> + PermType> Visitor<'de> for Stored<T> {
    type Value = Node<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a node of a `Graph`")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<Node<T>, A::Error> {
        match data.variant()? {
            (Form::Node, number) => earlier(number.newtype_variant()?),
            (Form::Nodes, fields) => fields.tuple_variant(2, self),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Node<T>, A::Error> {
        let first = fields.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        let last = fields.next_element_seed(Items(first, PhantomData))?;
        last.ok_or_else(|| de::Error::invalid_length(1, &self))
    }
}

fn earlier<T: PermType, E: de::Error>(number: u64) -> Result<Node<T>, E> {
    let fail = |cause: &dyn fmt::Display| {
        E::custom(format_args!("the graph refers to node {number}, {cause}"))
    };
    READER.with_borrow(|reader| {
        let Some(node) = reader.as_ref().and_then(|reader| reader.nodes.get(&number)) else {
            return Err(fail(&"which has not come yet: it points forwards, past the end, or into a field that was not read in its turn"));
        };
        let Some(casts) = Casts::<T>::new() else {
            return Err(fail(&format_args!(
                "but `{}` is not known to be `'static`, and cannot be shared",
                type_name::<T>()
            )));
        };
        let node = (casts.from_any)(&**node).cloned();
        node.ok_or_else(|| {
            fail(&format_args!("which is of another type than `{}`", type_name::<T>()))
        })
    })
}

/// Reads the nodes of a list that starts at this number, and gives the last.
struct Items<T>(u64, PhantomData<T>);

impl<'de, T: Deserialize<'de> + PermType> DeserializeSeed<'de> for Items<T> {
    type Value = Node<T>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node<T>, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, T: Deserialize<'de> + PermType> Visitor<'de> for Items<T> {
    type Value = Node<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of at least one node")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node<T>, A::Error> {
        let (mut number, mut last) = (self.0, None);
        while let Some(value) = items.next_element::<T>()? {
            let node = within_depth(|| Node::stored(value));
            let node = last.insert(node.ok_or_else(|| de::Error::custom(TOO_DEEP))?);
            let kept = Casts::new().map_or(Box::new(()) as _, |casts| (casts.boxed)(node.clone()));
            // Serde reads a part twice where it tries the variants of an untagged enum.
            let replaced = READER.with_borrow_mut(|it| it.as_mut()?.nodes.insert(number, kept));
            drop(replaced);
            number = number
                .checked_add(1)
                .ok_or_else(|| de::Error::custom("the graph numbers a node beyond 2^64"))?;
        }
        last.ok_or_else(|| de::Error::invalid_length(0, &self))
    }
}
