//! Binders of many names.

mod bind;
mod embed;
pub(crate) mod pattern;
mod scopes;
mod telescope;

pub use self::bind::{Bind, PatternMismatch};
pub use self::embed::Embed;
pub use self::pattern::Pattern;
pub use self::scopes::Scopes;
pub use self::telescope::Telescope;
