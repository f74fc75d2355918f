//! From text to tokens.

use unicode_ident::is_xid_continue;

use crate::decode::{MAX_TOKENS, SHOWN_NAME, is_mark, shortened};
use crate::error::{Error, Fault, Offset};

/// A piece of the text: a word, an arrow or any other one character. The last token is empty.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub at: Offset,
    pub text: &'a str,
}

impl Token<'_> {
    /// Whether it can follow a lambda: a name, or `_`.
    pub fn is_binder(self) -> bool {
        self.text.starts_with(is_in_word) && !matches!(self.text, "U" | "let")
    }

    pub fn starts_operand(self) -> bool {
        self.is_binder() || matches!(self.text, "U" | "(" | "\\" | "let")
    }

    pub fn describe(self) -> String {
        match self.text.chars().next() {
            None => "the end of the file".into(),
            Some(char::REPLACEMENT_CHARACTER) => "bytes that are not text in UTF-8".into(),
            Some(c) if c.is_ascii_graphic() || is_in_word(c) => {
                format!("`{}`", shortened(self.text, SHOWN_NAME))
            }
            Some(c) => format!("{c:?} (U+{:04X})", u32::from(c)),
        }
    }
}

fn is_in_word(c: char) -> bool {
    c != 'λ' && (is_xid_continue(c) || c.is_alphanumeric() || is_mark(c))
}

/// `λ` and `→` come out as `\` and `->`.
pub fn tokens(text: &str) -> Result<Vec<Token<'_>>, Error> {
    let (mut tokens, mut rest, mut end) = (Vec::new(), text.trim_start(), 0);
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        if tokens.len() > MAX_TOKENS {
            let message = format!("the file is longer than the limit of {MAX_TOKENS} tokens");
            return Err(Fault::Syntax(message).at(at));
        }
        let unclosed = || Fault::Syntax("this comment has no `-}`".into()).at(at);
        let (length, token) = match first {
            '-' if rest.starts_with("--") => (rest.find('\n').unwrap_or(rest.len()), None),
            '{' if rest.starts_with("{-") => (comment_length(rest).ok_or_else(unclosed)?, None),
            '-' if rest.starts_with("->") => (2, Some("->")),
            '→' => (first.len_utf8(), Some("->")),
            'λ' => (first.len_utf8(), Some("\\")),
            _ => {
                let word = rest.find(|c| !is_in_word(c)).unwrap_or(rest.len());
                let length = word.max(first.len_utf8());
                (length, Some(&rest[..length]))
            }
        };
        if let Some(text) = token {
            tokens.push(Token { at, text });
            end = at + length;
        }
        rest = rest[length..].trim_start();
    }
    // What is missing at the end is missing after the last token, not after the last blank line.
    tokens.push(Token { at: end, text: "" });
    Ok(tokens)
}

/// Comments nest, so one can be put around any part of a program.
fn comment_length(text: &str) -> Option<usize> {
    let (mut length, mut depth) = (2, 1_usize);
    while depth > 0 {
        (length, depth) = match text.as_bytes().get(length..length + 2)? {
            b"{-" => (length + 2, depth + 1),
            b"-}" => (length + 2, depth - 1),
            _ => (length + 1, depth),
        };
    }
    Some(length)
}
