//! The generic types that the derives know by name.
//!
//! A derive sees only how a type is written, and a user's own type may be written the same. So a
//! name never decides what code does, only which bounds are tried. Where it can, the type is
//! bounded as a whole too: for our type that follows from the other bounds, and for the user's it
//! says exactly what is needed.

use std::ops::RangeInclusive;

use proc_macro2::Ident;
use syn::TypePath;

use crate::types::{arguments, last_name};

/// Each name, with how many types it takes. Those that users' types tend to hold come later.
const KNOWN: &[(&str, RangeInclusive<usize>)] = &[
    ("Function", 2..=2),
    ("Bind", 2..=2),
    ("Node", 1..=1),
    ("Telescope", 1..=1),
    ("Or", 1..=1),
    ("Embed", 1..=1),
    ("Countable", 1..=1),
    ("Atom", 1..=1),
    ("AtomSet", 1..=1),
    ("Hint", 1..=1),
    ("Name", 1..=1),
    ("Ignore", 1..=1),
    ("Opaque", 1..=1),
    ("Range", 1..=1),
    ("Cow", 1..=1),
    ("IndexMap", 2..=3),
    ("IndexSet", 1..=2),
    ("OrdMap", 2..=2),
    ("OrdSet", 1..=1),
    ("Vector", 1..=1),
    ("HashMap", 2..=3),
    ("HashSet", 1..=2),
    ("BTreeMap", 2..=2),
    ("BTreeSet", 1..=1),
    ("PhantomData", 1..=1),
];

/// The name of the type, if it is one of ours or std's and has the arguments for that.
pub fn known(path: &TypePath) -> Option<&'static str> {
    let (name, count) = (last_name(path), arguments(path).len());
    KNOWN.iter().find(|(ours, counts)| *ours == name && counts.contains(&count)).map(|it| it.0)
}

/// Whether it is written like a type that passes each operation on to its arguments.
pub fn is_container(path: &TypePath) -> bool {
    const STD: [&str; 8] =
        ["Arc", "Box", "LinkedList", "Option", "Rc", "Result", "Vec", "VecDeque"];
    STD.contains(&last_name(path).as_str())
        || matches!(known(path), Some("Countable" | "Embed" | "Node"))
}

/// Whether the impls for `owner` may bound this type as a whole. Two types that bounded each other
/// would form a cycle, so among the known names it goes one way only.
pub fn may_bound(owner: &Ident, path: &TypePath) -> bool {
    let position = |name: &str| KNOWN.iter().position(|(ours, _)| *ours == name);
    known(path).is_some_and(|name| position(&owner.to_string()) < position(name))
}
