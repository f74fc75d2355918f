//! A state space as a graph for Graphviz.

use std::io::{Result, Write};

use indexmap::IndexMap;
use pi_example::StateSpace;

/// The length past which a label is broken into lines, where it has a good place for that.
const WIDTH: usize = 40;
/// The length past which it is broken anywhere.
const MAX_WIDTH: usize = 2 * WIDTH;
/// Graphviz refuses a quoted string of over 16 KiB, but joins strings that have `+` between them.
const LINES_IN_A_STRING: usize = 32;

/// No name holds a double quote, a backslash or an ampersand, so labels need no escapes.
pub(crate) fn write(out: &mut impl Write, space: &StateSpace) -> Result<()> {
    writeln!(out, "digraph {{")?;
    if !space.is_complete() {
        writeln!(out, "  label=\"cut off: the dashed states are not fully expanded\";")?;
    }
    // The gap keeps the number of a state, which stands outside it, away from its neighbour.
    writeln!(out, "  fontname=Helvetica;\n  nodesep=0.8;")?;
    writeln!(out, "  node [shape=box, style=rounded, fontname=Helvetica, xlabel=\"\\N\"];")?;
    writeln!(out, "  edge [fontname=Helvetica];")?;
    for (number, state) in space.states().enumerate() {
        let text = state.to_string();
        let pieces = text.split_inclusive(['|', '+']).flat_map(|part| {
            let is_long = part.len() > MAX_WIDTH;
            part.split_inclusive(move |c| is_long && matches!(c, '.' | ',' | ']'))
        });
        let start = if number == 0 { ", peripheries=2" } else { "" };
        let cut = space.cutoff_at(number).map_or("", |_| ", style=\"rounded,dashed\"");
        writeln!(out, "  s{number} [label={}{start}{cut}];", label(pieces))?;
    }
    let mut joined = IndexMap::<_, Vec<_>>::new();
    for edge in space.edges() {
        joined.entry((edge.from, edge.to)).or_default().push(edge.action.to_string());
    }
    for ((from, to), actions) in joined {
        let text = format!(" {} ", actions.join(", "));
        writeln!(out, "  s{from} -> s{to} [label={}];", label(text.split_inclusive(',')))?;
    }
    writeln!(out, "}}")
}

/// The pieces in quotes, with as many on each line as fit.
fn label<'a>(pieces: impl Iterator<Item = &'a str>) -> String {
    let (mut label, mut width, mut lines) = (String::from('"'), 0, 1);
    for piece in pieces {
        let mut breaks = width > 0 && width + piece.chars().count() > WIDTH;
        for c in piece.chars() {
            if std::mem::take(&mut breaks) || width == MAX_WIDTH {
                label.push_str(if lines % LINES_IN_A_STRING == 0 { "\\n\" + \"" } else { "\\n" });
                (width, lines) = (0, lines + 1);
            }
            label.push(c);
            width += 1;
        }
    }
    label + "\""
}
