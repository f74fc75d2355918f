//! Data without names that is made from a simpler value, of std and of other crates.

use std::borrow::Cow;
use std::cell::Cell;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::num::{Saturating, Wrapping};
use std::ops::{RangeFrom, RangeFull, RangeTo, RangeToInclusive};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::time::SystemTime;

use super::shorthand::generate;
use crate::instances::Opaque;
use crate::testing::Generate;

macro_rules! pointers_to {
    ($($text:ty),*) => {
        generate! {$(
            [] Cow<'static, $text> => |g| g.value::<&$text>()?.into();
            [] Box<$text> => |g| g.value::<&$text>()?.into();
            [] Rc<$text> => |g| g.value::<&$text>()?.into();
            [] Arc<$text> => |g| g.value::<&$text>()?.into();
        )*}
    };
}

pointers_to!(Path, OsStr, CStr);

generate! {
    [] &'static Path => |g| Path::new(g.value::<&str>()?);
    [] &'static OsStr => |g| OsStr::new(g.value::<&str>()?);
    [] &'static CStr => |g| g.select(&[c"a", c"b", c"c", c""]);
    [] OsString => |g| g.value::<&OsStr>()?.into();
    [] CString => |g| g.value::<&CStr>()?.into();
    [] SystemTime => |g| Self::UNIX_EPOCH + g.value::<std::time::Duration>()?;
    [T: Generate] Wrapping<T> => |g| Self(g.value()?);
    [T: Generate] Saturating<T> => |g| Self(g.value()?);
    [T: Generate] Cell<T> => |g| Self::new(g.value()?);
    [T: Generate] RangeFrom<T> => |g| g.value()?..;
    [T: Generate] RangeTo<T> => |g| ..g.value()?;
    [T: Generate] RangeToInclusive<T> => |g| ..=g.value()?;
    [] RangeFull => |_| ..;
    [T: Default + 'static] Opaque<T> => |_| Self::default();
}

#[cfg(feature = "num-bigint")]
generate! {
    [] num_bigint::BigInt => |g| g.select(&[0, 1, 2, -1, -2, i128::MAX]).into();
    [] num_bigint::BigUint => |g| g.select(&[0, 1, 2, 3, 4, u128::MAX]).into();
    [] num_bigint::Sign => |g| g.select(&[Self::NoSign, Self::Plus, Self::Minus]);
}

#[cfg(feature = "ordered-float")]
generate! {
    [T: Generate] ordered_float::OrderedFloat<T> => |g| Self(g.value()?);
    [T: Generate + ordered_float::FloatCore] ordered_float::NotNan<T>
        => |g| Self::new(g.value()?).ok()?;
}

#[cfg(feature = "smol_str")]
generate! {
    [] smol_str::SmolStr => |g| g.value::<&str>()?.into();
}
