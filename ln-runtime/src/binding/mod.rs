//! Binders of many names, and the binders around a piece of a term.

mod annotated;
mod bind;
mod binder_stack;
mod context;
mod embed;
mod env;
mod looks;
pub(crate) mod marks;
pub(crate) mod opened;
mod or;
pub(crate) mod pattern;
pub(crate) mod plain;
mod scopes;
mod spellings;
mod telescope;

pub use self::bind::{Bind, PatternMismatch};
pub(crate) use self::binder_stack::{BinderStack, Entry};
pub use self::context::Context;
pub use self::embed::Embed;
pub use self::env::Env;
pub(crate) use self::looks::Looks;
pub(crate) use self::or::OrPositions;
pub use self::or::{Or, OrMismatch};
pub use self::pattern::Pattern;
pub(crate) use self::plain::PlainBinders;
pub use self::scopes::Scopes;
pub use self::telescope::Telescope;
