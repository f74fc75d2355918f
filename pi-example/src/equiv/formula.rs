//! Formulas of Hennessy-Milner logic, and their text.

use std::fmt;

use foldhash::HashMap;
use ln_runtime::prelude::*;

use crate::configuration::Action;

/// Text of more actions than this is written once, under a name, if it is needed twice.
const MAX_REPEATED: usize = 8;

/// A property of processes. It prints as `<a?x>([b!x]false and <τ>true)`.
///
/// For weak bisimilarity, a step by an action may have any number of τ before and after it, and a
/// step by τ is any number of them. The name of a bound output is new to the process.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType)]
pub enum Formula {
    /// `<α>(F and G and …)`: some step by α leads to a process of which all these hold. With none,
    /// it is `<α>true`.
    Possibly(Action, Vec<Node<Formula>>),
    /// `[α](F or G or …)`: each step by α leads to a process of which one of these holds. With none,
    /// it is `[α]false`.
    Necessarily(Action, Vec<Node<Formula>>),
}

impl Formula {
    pub(super) fn parts(&self) -> (Action, &[Node<Self>]) {
        let (Self::Possibly(action, parts) | Self::Necessarily(action, parts)) = self;
        (*action, parts)
    }
}

/// Formulas are graphs, whose text as a tree could be exponentially long.
#[derive(Default)]
struct Printer<'a> {
    /// By address: the size as a tree, and the number of uses.
    counts: HashMap<*const Formula, (usize, usize)>,
    named: indexmap::IndexMap<*const Formula, &'a Formula, foldhash::fast::RandomState>,
}

impl<'a> Printer<'a> {
    fn count(&mut self, formula: &Formula) -> usize {
        if let Some((size, uses)) = self.counts.get_mut(&&raw const *formula) {
            *uses += 1;
            return *size;
        }
        let sizes = formula.parts().1.iter().map(|part| grow_stack(|| self.count(part)));
        let size = sizes.fold(1, usize::saturating_add);
        self.counts.insert(formula, (size, 1));
        size
    }

    fn write(&mut self, f: &mut fmt::Formatter<'_>, formula: &'a Formula) -> fmt::Result {
        let (action, parts) = formula.parts();
        let (empty, joint) = match formula {
            Formula::Possibly(..) => write!(f, "<{action}>").map(|()| ("true", " and ")),
            Formula::Necessarily(..) => write!(f, "[{action}]").map(|()| ("false", " or ")),
        }?;
        let (open, close) = match parts.len() {
            0 => (empty, ""),
            1 => ("", ""),
            _ => ("(", ")"),
        };
        f.write_str(open)?;
        for (position, part) in parts.iter().enumerate() {
            f.write_str(if position == 0 { "" } else { joint })?;
            let (size, uses) = self.counts[&&raw const **part];
            if uses > 1 && size > MAX_REPEATED {
                write!(f, "F{}", self.named.insert_full(&raw const **part, part).0 + 1)?;
            } else {
                grow_stack(|| self.write(f, part))?;
            }
        }
        f.write_str(close)
    }
}

/// A long part that is used twice is called `F1`, `F2`, …, and follows on a line `where F1 = …`.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::default();
        printer.count(self);
        printer.write(f, self)?;
        let mut written = 0;
        while let Some((_, &part)) = printer.named.get_index(written) {
            written += 1;
            write!(f, "\nwhere F{written} = ")?;
            printer.write(f, part)?;
        }
        Ok(())
    }
}
