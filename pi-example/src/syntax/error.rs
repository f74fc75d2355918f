//! What is wrong with a text, and where.

use std::error::Error;
use std::fmt;

use unicode_width::UnicodeWidthStr;

/// How many characters of a long line are shown on each side of the caret.
const CONTEXT: usize = 60;

/// Why a text was refused, or one of the [warnings](crate::Model::warnings) about a text that was
/// read. `Display` gives the message, and the line with a caret under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    message: String,
    place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    before: String,
    after: String,
}

impl ParseError {
    /// What is wrong, in one line.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line and the column in characters, both from 1, unless the fault is in the whole text.
    #[must_use]
    pub fn position(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|place| (place.line, place.column))
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Place { line, column, before, after }) = &self.place else {
            return f.write_str(&self.message);
        };
        writeln!(f, "line {line}, column {column}: {}", self.message)?;
        write!(f, "  {before}{after}\n  {}^", " ".repeat(before.width()))
    }
}

impl Error for ParseError {}

/// An error at a byte offset, before the text is consulted.
pub(super) struct Fault {
    message: String,
    pub(super) offset: Option<usize>,
    pub(super) is_limit: bool,
}

impl Fault {
    pub(super) fn at(offset: usize, message: impl Into<String>) -> Self {
        Self { offset: Some(offset), ..Self::nowhere(message) }
    }

    /// The text is too large or too deep at `offset`.
    pub(super) fn limit(offset: usize, message: String) -> Self {
        Self { is_limit: true, ..Self::at(offset, message) }
    }

    pub(super) fn undecodable(offset: usize, cause: &str) -> Self {
        Self::at(offset, format!("cannot read the text: {cause}; save the file as UTF-8"))
    }

    pub(super) fn nowhere(message: impl Into<String>) -> Self {
        Self { message: message.into(), offset: None, is_limit: false }
    }

    pub(super) fn within(self, text: &str) -> ParseError {
        let place = self.offset.map(|offset| {
            let (before, after) = text.split_at(offset);
            let line = before.split(is_line_end).count() - before.matches("\r\n").count();
            let before = before.rsplit(is_line_end).next().unwrap_or_default();
            let before = before.trim_start_matches('\u{feff}');
            let column = before.chars().count() + 1;
            Place {
                line,
                column,
                before: printable(before.chars().skip(column.saturating_sub(CONTEXT + 1))),
                after: printable(after.chars().take_while(|&c| !is_line_end(c)).take(CONTEXT)),
            }
        });
        // A message may quote a name of any length.
        let shorten = |word: &str| match word.char_indices().nth(2 * CONTEXT) {
            Some((end, _)) => {
                format!("{}…{}", &word[..end], if word.ends_with('`') { "`" } else { "" })
            }
            None => word.to_owned(),
        };
        ParseError {
            message: Vec::from_iter(self.message.split(' ').map(shorten)).join(" "),
            place,
        }
    }
}

pub(super) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// A tab would move the caret, and other control characters would drive the terminal.
fn printable(text: impl Iterator<Item = char>) -> String {
    text.map(|c| if c.is_control() { ' ' } else { c }).collect()
}
