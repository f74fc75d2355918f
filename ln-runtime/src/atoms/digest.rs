//! A hash that is the same in every process, release and platform.
//!
//! The entries of a `HashMap` are read in the order of this hash, so it shows in `free_atoms` and in
//! canonical forms, which users store. No hasher of std or of our dependencies promises to stay.

use std::hash::{Hash, Hasher};

/// The hash of `value`. It has no secret key.
#[inline]
pub(crate) fn digest<T: Hash + ?Sized>(value: &T) -> u64 {
    let mut hasher = Digest(PI);
    value.hash(&mut hasher);
    hasher.0
}

/// The first 64 bits after the point of π, and of the golden ratio.
const PI: u64 = 0x243f_6a88_85a3_08d3;
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

struct Digest(u64);

/// An integer counts by its value, whatever its width and the order of its bytes.
macro_rules! as_words {
    ($($method:ident $type:ty),*) => {$(
        #[inline]
        fn $method(&mut self, number: $type) {
            self.write_u64(number as u64);
        }
    )*};
}

impl Hasher for Digest {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * u128::from(GOLDEN);
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    as_words!(write_u8 u8, write_u16 u16, write_u32 u32, write_usize usize, write_isize isize);

    fn write_u128(&mut self, number: u128) {
        self.write_u64(number as u64);
        self.write_u64((number >> 64) as u64);
    }

    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            self.write_u64(chunk.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
        self.write_usize(bytes.len());
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
