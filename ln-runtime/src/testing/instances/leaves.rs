//! Data that holds no names. Each type has a few small values, so that they collide.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::num::NonZero;
use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::shorthand::generate;
use crate::instances::Ignore;
use crate::testing::{Generate, Generator};

macro_rules! integers {
    ($values:tt $($type:ty),*) => {
        generate! {$(
            [] $type => |g| g.select(&$values);
            [] NonZero<$type> => |g| Self::new(g.select(&$values[1..]))?;
        )*}
    };
}

macro_rules! texts {
    ($($type:ty),*) => {
        generate! {$([] $type => |g| g.select(&["a", "b", "c", ""]).into();)*}
    };
}

integers!([0, 1, 2, 3, 4, 5] u8, u16, u32, u64, u128, usize);
integers!([0, 1, 2, 3, -1, -2] i8, i16, i32, i64, i128, isize);
texts!(String, Cow<'static, str>, Box<str>, Rc<str>, Arc<str>, PathBuf);

generate! {
    [] () => |_| ();
    [] bool => |g| g.select(&[false, true]);
    [] char => |g| g.select(&['a', 'b', 'c']);
    [] &'static str => |g| g.select(&["a", "b", "c", ""]);
    // No NaN, for which no law about `==` holds.
    [] f32 => |g| g.select(&[0.0, 1.0, 0.5, -1.0]);
    [] f64 => |g| g.select(&[0.0, 1.0, 0.5, -1.0]);
    [] Ordering => |g| g.select(&[Self::Less, Self::Equal, Self::Greater]);
    [] Duration => |g| Self::from_secs(g.value()?);
    [T: Generate] Range<T> => |g| g.value()?..g.value()?;
    [T: Generate] RangeInclusive<T> => |g| g.value()?..=g.value()?;
    [T: ?Sized + 'static] PhantomData<T> => |_| Self;
    [T: Generate] Ignore<T> => |g| Self(g.unseen(Generator::value)?);
}

impl Generate for Infallible {
    fn generate(_: &mut Generator) -> Option<Self> {
        None
    }
}
