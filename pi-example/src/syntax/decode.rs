//! From the bytes of a file to its text.

use std::borrow::Cow;

use super::error::{Fault, ParseError};

/// Reads UTF-8 or UTF-16. A byte-order mark stays in the text, where it counts as a space.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ParseError> {
    // A model is mostly ASCII, so in UTF-16 one half of its bytes holds most of the zeros.
    let zeros = |half: usize| bytes.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(refuse("", "it is UTF-32")),
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes),
        _ if zeros(1) > bytes.len() / 8 => utf16(bytes, u16::from_le_bytes),
        _ if zeros(0) > bytes.len() / 8 => utf16(bytes, u16::from_be_bytes),
        // A comment in another encoding does no harm. Anywhere else the lexer refuses the mark
        // that stands for a bad byte.
        _ => Ok(String::from_utf8_lossy(bytes)),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'_, str>, ParseError> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(decoded.map_err(|_| refuse(&text, "this is not valid UTF-16"))?);
    }
    if odd_byte.is_empty() {
        Ok(text.into())
    } else {
        Err(refuse(&text, "it ends in the middle of a UTF-16 character"))
    }
}

fn refuse(read: &str, cause: &str) -> ParseError {
    Fault::undecodable(read.len(), cause).within(read)
}
