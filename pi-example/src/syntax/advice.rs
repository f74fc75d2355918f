//! What to tell someone who writes in the syntax of another tool: errors that name the construct,
//! and warnings where the text can be read, but probably not as it was meant.

use unicode_normalization::UnicodeNormalization;

use super::cursor::Cursor;
use super::error::{Fault, ParseError};
use super::parse::{Parsed, Parser};

/// Finding the line of each takes a pass over the text.
const MAX_WARNINGS: usize = 20;

pub(super) fn report(mut warnings: Vec<Fault>, text: &str) -> Vec<ParseError> {
    warnings.sort_by_key(|warning| warning.offset);
    if warnings.len() > MAX_WARNINGS {
        let hidden = warnings.drain(MAX_WARNINGS..).len();
        warnings.push(Fault::nowhere(format!("further warnings are not shown: {hidden}")));
    }
    warnings.into_iter().map(|warning| warning.within(text)).collect()
}

/// Textbooks leave out the `.0` after an input, which then looks like a call with brackets.
pub(super) fn unknown_call(offset: usize, name: &str, arguments: Option<usize>) -> Fault {
    let advice = match arguments.filter(|_| !name.starts_with(char::is_uppercase)) {
        Some(0) => format!(": for an input, write `{name}().0` or `{name}?`"),
        Some(1) => format!(": for an input, write `{name}(x).0` or `{name}?x`"),
        _ => String::new(),
    };
    Fault::at(offset, format!("unknown definition `{name}`{advice}"))
}

impl Parser<'_, '_> {
    /// Looks at what would otherwise be read as a call.
    pub(super) fn refuse_foreign(&self) -> Parsed<()> {
        let (input, word) = (self.input, self.input.word(0).unwrap_or_default());
        let is_keyword = !self.words.is_defined(word) && input.is_name(1);
        let message = match word {
            "" if input.is(0, &["'"]) => "for the output `'c<n>`, write `c<n>` or `c!n`".into(),
            "" => return Ok(()),
            // After a definition that ends in a call, the main process may start with a match.
            _ if input.is(1, &["["]) && input.is(3, &[",", "]"])
                || input.is(1, &["["]) && input.is(2, &["]"]) =>
            {
                format!(
                    "square brackets hold only a match: for `{word}[a, b]`, write `{word}(a, b)`"
                )
            }
            _ if input.is(1, &["."]) => format!(
                "`{word}.` is no prefix: write `{word}?.` to receive, `{word}!.` to send, or `tau.` for an internal step"
            ),
            "agent" | "proc" | "process" | "def" | "let" if is_keyword => {
                format!("a definition has no keyword: leave out `{word}`, and write `A(x, y) = P`")
            }
            "if" if is_keyword => "there is no `if`: write `([a=b]P) + ([a!=b]Q)`".into(),
            "new" | "ν" if is_keyword => {
                format!("a restriction has commas and a dot: write `{word} x, y.P`")
            }
            _ => return Ok(()),
        };
        Err(Fault::at(input.offset(), message))
    }

    /// Looks at what follows the first name of the message at `start`.
    pub(super) fn refuse_several_names(&self, start: Cursor, is_input: bool) -> Parsed<()> {
        if !self.input.is(0, &[","]) {
            return Ok(());
        }
        let word = start.word(0).unwrap_or("c");
        let message = if self.words.is_defined(word) && !is_input {
            format!("a call has round brackets: for `{word}<a, b>`, write `{word}(a, b)`")
        } else {
            format!(
                "several names in one message are not supported: pass them over a private channel, with `new p.{word}!p.p!a.p!b.P` to send and `{word}?p.p?x.p?y.P` to receive"
            )
        };
        Err(Fault::at(start.offset(), message))
    }

    /// Looks at what follows the first unit in the body of the match at `offset`.
    pub(super) fn doubt_match(&mut self, offset: usize) {
        if let Some(sign) = ["+", "|"].into_iter().find(|sign| self.input.is(0, &[sign])) {
            let message = format!(
                "this match takes in the `{sign}` after it: write `([a=b]P) {sign} Q` to end it sooner, or `[a=b](P {sign} Q)` if that is meant"
            );
            self.warnings.push(Fault::at(offset, message));
        }
    }

    /// Looks at the channel of the prefix that is next.
    pub(super) fn doubt_prefix(&mut self) {
        let input = self.input;
        let Some(word) = input.word(0).filter(|word| !self.is_bound(word)) else { return };
        let is_angled = input.is(1, &["<"]);
        // In `A'<x>`, the prime is a token of its own.
        let called =
            if input.is(1, &["'"]) { self.words.primed(word) } else { is_angled.then_some(word) };
        let is_bar = |c| matches!(c, '\u{304}' | '\u{305}');
        let message = if let Some(word) = called.filter(|word| self.words.is_defined(word)) {
            format!("`{word}<…>` is an output on a channel: to call `{word}`, write `{word}(…)`")
        } else if matches!(word, "new" | "ν") && input.is(1, &["("]) {
            format!(
                "`{word}(x).` is an input on the channel `{word}`: to restrict, write `{word} x.`"
            )
        } else if is_angled && word.nfd().any(is_bar) {
            let plain: String = word.nfd().filter(|&c| !is_bar(c)).nfc().collect();
            format!(
                "`{word}` is another name than `{plain}`: to send on `{plain}`, leave out the bar"
            )
        } else {
            return;
        };
        self.warnings.push(Fault::at(input.offset(), message));
    }
}
