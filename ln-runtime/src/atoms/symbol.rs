//! Spellings packed into one word, so that atoms and hints are `Copy`.

use std::collections::HashMap;
use std::num::NonZeroU64;
use std::sync::{LazyLock, PoisonError, RwLock};

use super::digest;

/// A spelling. Two symbols with the same flags and mark are equal exactly when their text is.
///
/// The low byte holds a length code in bits 0 to 3 and leaves bits 4 to 7 to an atom's kind, or a
/// hint's mark.
/// Codes 1 to 8 mean that the text, of 0 to 7 bytes, fills the other bytes. With `LONG` they hold
/// three bytes of a hash of the text, and then a position in the table of long spellings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(NonZeroU64);

const INLINE_BYTES: usize = 7;
const LONG: u8 = 9;
const CODE_BITS: u8 = 0x0f;
const FLAG_BITS: u8 = 0xf0;
const SPREAD_MASK: u64 = 0xff_ffff;

#[derive(Default)]
struct LongSpellings {
    positions: HashMap<&'static str, u32>,
    texts: Vec<&'static str>,
    bytes: usize,
}

/// About what the table spends on a spelling beside its text, with the slack of its growth.
const ENTRY_BYTES: usize = 64;

static LONG_SPELLINGS: LazyLock<RwLock<LongSpellings>> = LazyLock::new(RwLock::default);

impl Symbol {
    /// The spelling `x`, for binders that have none of their own.
    pub(crate) const DEFAULT: Self = Self::pack(2, b'x' as u64);

    #[inline]
    const fn pack(code: u8, payload: u64) -> Self {
        Self(NonZeroU64::new(payload << 8 | code as u64).expect("a length code is never zero"))
    }

    #[inline]
    pub(crate) fn new(text: &str) -> Self {
        Self::within(text, usize::MAX).expect("a process has fewer than 2^32 long spellings")
    }

    /// `None` if the text is new and would take [`spelling_bytes`] past `limit`.
    #[inline]
    pub(crate) fn within(text: &str, limit: usize) -> Option<Self> {
        if text.len() > INLINE_BYTES {
            let position = u64::from(intern(text, limit)?);
            return Some(Self::pack(LONG, position << 24 | digest(text) & SPREAD_MASK));
        }
        let payload = text.bytes().rev().fold(0, |word, byte| word << 8 | u64::from(byte));
        Some(Self::pack(text.len() as u8 + 1, payload))
    }

    #[inline]
    pub(crate) fn bits(self) -> u64 {
        self.0.get()
    }

    /// A number that depends on the text alone, and not on which spellings were stored before.
    #[inline]
    pub(crate) fn spread(self) -> u32 {
        (self.bits() >> 8 & SPREAD_MASK) as u32
    }

    /// A hash of the whole text. Its low half, like [`Self::spread`], depends on nothing else.
    #[inline]
    pub(crate) fn hashed(self) -> u64 {
        if self.bits() as u8 & CODE_BITS == LONG {
            return self.bits() >> 32 << 32 | u64::from(self.spread());
        }
        self.bits().wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32)
    }

    #[inline]
    pub(crate) fn flags(self) -> u8 {
        self.bits() as u8 & FLAG_BITS
    }

    #[inline]
    pub(crate) fn with_flags(self, flags: u8) -> Self {
        Self::pack(self.bits() as u8 & CODE_BITS | flags, self.bits() >> 8)
    }

    /// The same text with a mark that nothing shows, in the flags and the bytes that it leaves unused.
    pub(crate) fn marked(self, number: u64) -> Self {
        let plain = self.unmarked().with_flags(((number % 15 + 1) << 4) as u8);
        Self(plain.0 | (number / 15).unbounded_shl(self.used_bits()))
    }

    #[inline]
    pub(crate) fn unmarked(self) -> Self {
        let used = self.bits() & !u64::MAX.unbounded_shl(self.used_bits());
        Self::pack(used as u8 & CODE_BITS, used >> 8)
    }

    #[inline]
    fn used_bits(self) -> u32 {
        8 * u32::from(self.bits() as u8 & CODE_BITS)
    }

    pub(crate) fn with_text<R>(self, use_text: impl FnOnce(&str) -> R) -> R {
        let bytes = self.bits().to_le_bytes();
        let code = bytes[0] & CODE_BITS;
        if code == LONG {
            let table = LONG_SPELLINGS.read().unwrap_or_else(PoisonError::into_inner);
            let text = table.texts[(self.bits() >> 32) as usize];
            drop(table);
            return use_text(text);
        }
        use_text(str::from_utf8(&bytes[1..usize::from(code)]).expect("packed from a `str`"))
    }
}

/// The memory that spellings hold, in bytes. It never falls.
///
/// Atoms and hints are `Copy`, so nothing tells when a spelling is no longer used. One of up to
/// seven bytes costs nothing. Each distinct longer one is kept until the process ends, and counts
/// here as its length plus 64. A server that parses strangers' programs can refuse them once this
/// has grown too large.
///
/// ```
/// use ln_runtime::{Atom, spelling_bytes};
///
/// let before = spelling_bytes();
/// let _atoms = ["short", "accumulator", "accumulator"].map(Atom::fresh);
/// assert_eq!(spelling_bytes() - before, 11 + 64);
/// ```
#[must_use]
pub fn spelling_bytes() -> usize {
    LONG_SPELLINGS.read().unwrap_or_else(PoisonError::into_inner).bytes
}

fn intern(text: &str, limit: usize) -> Option<u32> {
    let table = LONG_SPELLINGS.read().unwrap_or_else(PoisonError::into_inner);
    if let Some(&position) = table.positions.get(text) {
        return Some(position);
    }
    drop(table);
    let mut table = LONG_SPELLINGS.write().unwrap_or_else(PoisonError::into_inner);
    if let Some(&position) = table.positions.get(text) {
        return Some(position);
    }
    let position = u32::try_from(table.texts.len()).ok()?;
    table.bytes = Some(table.bytes + text.len() + ENTRY_BYTES).filter(|&bytes| bytes <= limit)?;
    let text = &*Box::leak(Box::<str>::from(text));
    table.texts.push(text);
    table.positions.insert(text, position);
    Some(position)
}
