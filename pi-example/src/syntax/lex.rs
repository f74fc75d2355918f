//! From text to tokens.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use unicode_ident::is_xid_continue;
use unicode_normalization::UnicodeNormalization;

use super::error::{Fault, is_line_end};

/// `!=` stands before `!`, and `^*` is one sign, so that the longest is found first.
const SIGNS: [&str; 21] = [
    "!=", "^*", "!", "?", ".", ",", ";", "|", "+", "*", "$", "=", "'", "(", ")", "[", "]", "<",
    ">", "{", "}",
];
/// Other ways to write some of them. Word processors curl the apostrophe.
const SYNONYMS: [(&str, &str); 10] = [
    ("||", "|"),
    ("‖", "|"),
    ("∥", "|"),
    (":=", "="),
    ("≝", "="),
    ("≜", "="),
    ("≠", "!="),
    ("⟨", "<"),
    ("⟩", ">"),
    ("’", "'"),
];
const APOSTROPHES: [char; 2] = ['\'', '’'];
const PRIMES: [char; 3] = ['\'', '’', '′'];
const COMMENTS: [&str; 3] = ["#", "//", "--"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind<'t> {
    /// A name, or a word of the grammar: only its place tells which.
    Word(Cow<'t, str>),
    /// `@7`
    Numbered(u64),
    Sign(&'static str),
    /// A line end that was found to end a definition.
    Break,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind<'t>,
    pub(super) span: Range<usize>,
}

/// The tokens of `text`, up to about `most` of them, and then `End`.
pub(super) fn tokens(text: &str, most: usize) -> Result<Vec<Token<'_>>, Fault> {
    let mut tokens = scan(text, |tokens| tokens.len() < most)?;
    let end = tokens.last().map_or(0, |last| last.span.end);
    tokens.push(Token { kind: Kind::End, span: end..end });
    Ok(tokens)
}

/// Whether `text` has more than `most` tokens. None is kept, since they are far larger than the text.
pub(super) fn has_more_than(text: &str, most: usize) -> Result<bool, Fault> {
    let mut count = 0;
    if text.len() > most {
        scan(text, |tokens| {
            count += tokens.drain(..).count();
            count <= most
        })?;
    }
    Ok(count > most)
}

fn scan<'t>(
    text: &'t str,
    mut go_on: impl FnMut(&mut Vec<Token<'t>>) -> bool,
) -> Result<Vec<Token<'t>>, Fault> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while go_on(&mut tokens)
        && let Some(first) = text[at..].chars().next()
    {
        let rest = &text[at..];
        let (kind, length) = if is_blank(first) {
            (None, first.len_utf8())
        } else if is_xid_continue(first) {
            let word = rest.split(|c| !is_in_word(c)).next().unwrap_or_default();
            // `é` is one name, whether it was typed as one character or two.
            let spelling = word.nfc().map(|c| if PRIMES.contains(&c) { '\'' } else { c });
            let spelling = if word.is_ascii() { word.into() } else { spelling.collect() };
            (Some(Kind::Word(spelling)), word.len())
        } else if COMMENTS.iter().any(|start| rest.starts_with(start)) {
            (None, rest.find(is_line_end).unwrap_or(rest.len()))
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let unclosed = || Fault::at(at, "this comment has no `*/` to end it");
            (None, comment.find("*/").ok_or_else(unclosed)? + "/**/".len())
        } else if let Some((written, sign)) = sign(rest) {
            if sign == "<" && written == sign {
                split_off_tick(&mut tokens, text);
            }
            (Some(Kind::Sign(sign)), written.len())
        } else if let Some(after) = rest.strip_prefix('@') {
            let digits = after.split(|c| !is_xid_continue(c)).next().unwrap_or_default();
            let expected = |_| Fault::at(at, "expected a channel number below 2^64 after `@`");
            (Some(Kind::Numbered(digits.parse().map_err(expected)?)), 1 + digits.len())
        } else if first == char::REPLACEMENT_CHARACTER {
            return Err(Fault::undecodable(at, "this character is in another encoding"));
        } else {
            return Err(Fault::at(at, unexpected(first)));
        };
        tokens.extend(kind.map(|kind| Token { kind, span: at..at + length }));
        at += length;
    }
    Ok(tokens)
}

/// The sign that `text` starts with: as it is written, and as the parser knows it.
fn sign(text: &str) -> Option<(&'static str, &'static str)> {
    let mut signs = SYNONYMS.iter().copied().chain(SIGNS.iter().map(|&sign| (sign, sign)));
    signs.find(|(written, _)| {
        written.bytes().next() == text.bytes().next() && text.starts_with(written)
    })
}

fn is_in_word(c: char) -> bool {
    is_xid_continue(c) || PRIMES.contains(&c) || matches!(c, '₀'..='₋')
}

/// Before `<`, an apostrophe may be pifra's mark of an output and no prime. The parser decides.
fn split_off_tick(tokens: &mut Vec<Token>, text: &str) {
    if let Some(Token { kind: Kind::Word(word), span }) = tokens.last_mut()
        && let Some(stem) = text[span.clone()].strip_suffix(APOSTROPHES)
    {
        word.to_mut().pop();
        let tick = span.start + stem.len()..span.end;
        span.end = tick.start;
        tokens.push(Token { kind: Kind::Sign("'"), span: tick });
    }
}

fn unexpected(c: char) -> String {
    let advice = match c {
        '^' => ": for the restriction `(^x)P`, write `new x.P`",
        '\\' => ": for the restriction `P \\ {x}`, write `new x.P`",
        _ => "",
    };
    let shown = if c == '\\' { c.to_string() } else { c.escape_debug().to_string() };
    format!("unexpected character `{shown}` (U+{:04X}){advice}", u32::from(c))
}

/// Spaces, and what editors leave unseen: byte-order marks, zero-width spaces, DOS's end of file.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

impl fmt::Display for Kind<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => write!(f, "`{word}`"),
            Self::Numbered(k) => write!(f, "`@{k}`"),
            Self::Sign(sign) => write!(f, "`{sign}`"),
            Self::Break => f.write_str("the end of the line"),
            Self::End => f.write_str("the end of the input"),
        }
    }
}
