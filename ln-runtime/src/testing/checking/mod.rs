//! Checking any one law: drawing its inputs, running it, and shrinking and reporting a failure.

mod case;
mod config;
mod law;
mod panics;

pub(super) use self::case::{
    Case, LEVELS, Stop, Subject, Verdict, agree, assume, differ, equal, require,
};
pub use self::config::Config;
pub use self::law::{Failure, Law};
pub(super) use self::panics::catch;
