//! From text to tokens.

use std::fmt;
use std::ops::Range;

use unicode_ident::is_xid_continue;
use unicode_normalization::UnicodeNormalization;

use super::error::{Fault, is_line_end};

/// `!=` stands before `!`, and `^*` is one sign, so that the longest is found first.
const SIGNS: [&str; 22] = [
    "!=", "^*", "!", "?", ".", ",", ";", "|", "+", "*", "$", "=", "'", "(", ")", "[", "]", "<",
    ">", "{", "}", "’",
];
const COMMENTS: [&str; 3] = ["#", "//", "--"];

#[derive(Debug, PartialEq)]
pub(super) enum Kind {
    /// A name, or a word of the grammar: only its place tells which.
    Word(String),
    /// `@7`
    Numbered(u64),
    Sign(&'static str),
    End,
}

#[derive(Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Range<usize>,
}

/// The last token is `End`.
pub(super) fn tokens(text: &str) -> Result<Vec<Token>, Fault> {
    let (mut tokens, mut at) = (Vec::<Token>::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (kind, length) = if is_blank(first) {
            (None, first.len_utf8())
        } else if COMMENTS.iter().any(|start| rest.starts_with(start)) {
            (None, rest.find(is_line_end).unwrap_or(rest.len()))
        } else if let Some(&sign) = SIGNS.iter().find(|&sign| rest.starts_with(sign)) {
            // Word processors curl the apostrophe.
            (Some(Kind::Sign(if sign == "’" { "'" } else { sign })), sign.len())
        } else if let Some(digits) = rest.strip_prefix('@').map(word) {
            let expected = |_| Fault::at(at, "expected a channel number below 2^64 after `@`");
            (Some(Kind::Numbered(digits.parse().map_err(expected)?)), 1 + digits.len())
        } else if is_xid_continue(first) {
            // `é` is one name, whether it was typed as one character or two.
            (Some(Kind::Word(word(rest).nfc().collect())), word(rest).len())
        } else if first == char::REPLACEMENT_CHARACTER {
            return Err(Fault::undecodable(at, "this character is in another encoding"));
        } else {
            let (shown, code) = (first.escape_debug(), u32::from(first));
            return Err(Fault::at(at, format!("unexpected character `{shown}` (U+{code:04X})")));
        };
        tokens.extend(kind.map(|kind| Token { kind, span: at..at + length }));
        at += length;
    }
    let end = tokens.last().map_or(0, |last| last.span.end);
    tokens.push(Token { kind: Kind::End, span: end..end });
    Ok(tokens)
}

fn word(text: &str) -> &str {
    text.split(|c| !is_xid_continue(c)).next().unwrap_or_default()
}

/// Spaces, and what editors leave unseen: byte-order marks, zero-width spaces, DOS's end of file.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => write!(f, "`{word}`"),
            Self::Numbered(k) => write!(f, "`@{k}`"),
            Self::Sign(sign) => write!(f, "`{sign}`"),
            Self::End => f.write_str("the end of the input"),
        }
    }
}
