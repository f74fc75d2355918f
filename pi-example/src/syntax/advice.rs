//! What to tell someone who writes in the syntax of another tool: errors that name the construct,
//! and warnings where the text can be read, but probably not as it was meant.

use unicode_normalization::UnicodeNormalization;

use super::cursor::Cursor;
use super::error::{Fault, ParseError};
use super::parse::{Parsed, Parser};

/// Finding the line of each takes a pass over the text.
const MAX_WARNINGS: usize = 20;

/// The first few warnings about a text, in its order, and the number of the others.
#[derive(Default)]
pub(super) struct Warnings {
    first: Vec<Fault>,
    hidden: usize,
}

impl Warnings {
    pub(super) fn push(&mut self, warning: Fault) {
        let place = self.first.partition_point(|other| other.offset <= warning.offset);
        self.first.insert(place, warning);
        self.hidden += self.first.drain(MAX_WARNINGS.min(self.first.len())..).count();
    }

    pub(super) fn within(self, text: &str) -> Vec<ParseError> {
        let Self { first, hidden } = self;
        let rest = (hidden > 0)
            .then(|| Fault::nowhere(format!("further warnings are not shown: {hidden}")));
        first.into_iter().chain(rest).map(|warning| warning.within(text)).collect()
    }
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
            "v" if is_keyword && input.is(2, &[".", ",", ")"]) => {
                "the letter `v` is not `ν`: for a restriction, write `new x.P`".into()
            }
            _ if word.starts_with('v')
                && word != "v"
                && !self.words.is_defined(word)
                && input.is(1, &[".", ",", ")"]) =>
            {
                let name = &word[1..];
                format!(
                    "`{word}` is not defined, and the letter `v` is not `ν`: for a restriction, write `new {name}.P`; for a message, `{word}?.P` or `{word}!.P`"
                )
            }
            _ if input.is(1, &["."]) => format!(
                "`{word}.` is no prefix: write `{word}?.` to receive, `{word}!.` to send, or `tau.` for an internal step"
            ),
            "agent" | "def" | "define" if is_keyword => {
                format!("`{word}` can only start a definition: write `{word} A(x, y) = P`")
            }
            "proc" | "process" | "let" if is_keyword => {
                format!("this is no keyword: leave out `{word}`, and write `A(x, y) = P`")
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

    /// Looks at the name that is next in a message.
    pub(super) fn doubt_object(&mut self) {
        let mut after = self.input;
        after.skip();
        if let Some(word @ ("agent" | "def" | "define")) = self.input.word(0)
            && after.at_heading()
        {
            let message = format!(
                "this `{word}` is the name in the message before it: if it starts a definition, end the message with `.0`"
            );
            self.warnings.push(Fault::at(self.input.offset(), message));
        } else if let Some(word) = self.input.word(0)
            && word.strip_prefix('ν').is_some_and(|name| !name.is_empty())
            && after.is(0, &["("])
            && !self.input.at_heading()
        {
            let message = format!(
                "this `{word}` is the name in the message before it: if it starts a restriction, end the message with `.0`"
            );
            self.warnings.push(Fault::at(self.input.offset(), message));
        }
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
