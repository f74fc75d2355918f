//! From the bytes of a file to its text, and how large a file may be.

use std::char::REPLACEMENT_CHARACTER;
use std::io::{self, Read};

use unicode_normalization::UnicodeNormalization;

const MAX_BYTES: usize = 16 << 20;

/// A token of one byte can take a hundred as a node.
pub const MAX_TOKENS: usize = 4_000_000;

/// The stack grows as it must, but a level of nesting can take a thousand bytes of it.
pub const MAX_DEPTH: usize = 250_000;

/// Few steps can repeat a long name very often.
pub const MAX_OUTPUT: usize = 128 << 20;

/// The text of `input`. It stops at the limit, so the input may be endless.
pub fn read(input: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    if input.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)? > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(io::Error::other(format!("it is larger than the limit of {limit} MiB")));
    }
    Ok(decode(&bytes))
}

/// A message shows this many characters of a name.
pub const SHOWN_NAME: usize = 120;

/// `text`, with `…` for all that follows its first `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.into(), |(at, _)| format!("{}…", &text[..at]))
}

/// What a name may hold besides letters and digits: `x'`, `x₁`, `x₊`.
pub fn is_mark(c: char) -> bool {
    matches!(c, '\'' | '₀'..='₋')
}

/// Reads UTF-8, UTF-16 or UTF-32. It makes every line end a `\n` and every prime a `'`, and composes
/// accents, so that names which look the same are the same.
///
/// What cannot be decoded becomes U+FFFD. That does no harm in a comment, and anywhere else the
/// parser reports it with its position.
fn decode(bytes: &[u8]) -> String {
    // Without a byte-order mark, the zero bytes of a first character in ASCII tell the encoding.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, _, _, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // Files that were joined have byte-order marks in the middle too.
    let text = text.replace('\u{FEFF}', "").replace("\r\n", "\n");
    let plain = text.chars().map(|c| match c {
        '\r' | '\u{2028}' | '\u{2029}' => '\n',
        '’' | '′' => '\'',
        // What editors leave unseen: zero-width spaces, and DOS's end of file.
        '\u{200B}' | '\u{2060}' | '\u{1A}' => ' ',
        _ => c,
    });
    if text.is_ascii() { plain.collect() } else { plain.nfc().collect() }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, cut_off) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    collect(characters.map(Result::ok), cut_off)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, cut_off) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), cut_off)
}

fn collect(characters: impl Iterator<Item = Option<char>>, cut_off: &[u8]) -> String {
    let last = cut_off.first().map(|_| None);
    characters.chain(last).map(|character| character.unwrap_or(REPLACEMENT_CHARACTER)).collect()
}
