//! The lambda calculus, once for each library and pointer.

pub mod kernel;
pub mod moniker;
pub mod ours;
pub mod unbound;

use std::fmt;

use clap::ValueEnum;

use crate::table::Table;

#[derive(Clone, Copy, ValueEnum)]
pub enum Implementation {
    Kernel,
    Node,
    Rc,
    Box,
    UnboundShared,
    UnboundRc,
    UnboundBox,
    Moniker,
}

impl Implementation {
    /// Whether its pointer knows the names below it, so that a walk can skip a subtree.
    pub fn caches(self) -> bool {
        matches!(self, Self::Kernel | Self::Node | Self::UnboundShared)
    }
}

/// Calls `$function::<T>(..)`, where `T` is the term type of `$implementation`.
macro_rules! dispatch {
    ($implementation:expr, $function:ident($($argument:expr),*)) => {{
        use $crate::implementations::{Implementation, kernel, moniker, ours, unbound};
        match $implementation {
            Implementation::Kernel => $function::<kernel::Ptr>($($argument),*),
            Implementation::Node => $function::<ours::node::Ptr>($($argument),*),
            Implementation::Rc => $function::<ours::rc::Ptr>($($argument),*),
            Implementation::Box => $function::<ours::boxed::Ptr>($($argument),*),
            Implementation::UnboundShared => $function::<unbound::shared::Ptr>($($argument),*),
            Implementation::UnboundRc => $function::<unbound::rc::Ptr>($($argument),*),
            Implementation::UnboundBox => $function::<unbound::boxed::Ptr>($($argument),*),
            Implementation::Moniker => $function::<moniker::Ptr>($($argument),*),
        }
    }};
}
pub(crate) use dispatch;

/// Adds the ratios that matter to a table whose rows are implementations.
pub fn add_ratios(table: &mut Table) {
    use Implementation::{Box, Kernel, Node, Rc, UnboundBox, UnboundRc, UnboundShared};
    for (over, under) in [(Node, Kernel), (UnboundShared, Node), (UnboundRc, Rc), (UnboundBox, Box)]
    {
        table.ratio(over, under);
    }
}

impl fmt::Display for Implementation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Kernel => "hand-written kernel",
            Self::Node => "ln `Node`",
            Self::Rc => "ln `Rc`",
            Self::Box => "ln `Box`",
            Self::UnboundShared => "unbound `Shared`",
            Self::UnboundRc => "unbound `Rc`",
            Self::UnboundBox => "unbound `Box`",
            Self::Moniker => "moniker",
        })
    }
}
