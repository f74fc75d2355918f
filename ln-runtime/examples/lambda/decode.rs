//! From the bytes of a file to its text.

use std::char::REPLACEMENT_CHARACTER;

use unicode_normalization::UnicodeNormalization;

/// Reads UTF-8, UTF-16 or UTF-32. It makes every line end a `\n`, and composes accents, so that
/// names which look the same are the same.
///
/// What cannot be decoded becomes U+FFFD. That does no harm in a comment, and anywhere else the
/// parser reports it with its position.
pub fn decode(bytes: &[u8]) -> String {
    // Without a byte-order mark, the zero bytes of a first character in ASCII tell the encoding.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, _, _, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // Files that were joined have byte-order marks in the middle too.
    text.replace('\u{FEFF}', "").replace("\r\n", "\n").replace('\r', "\n").nfc().collect()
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
