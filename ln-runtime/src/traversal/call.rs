//! Forms of a few idioms that cost less to compile, for code that a user's crate compiles for each type.

/// Like `FnMut(A) -> R`. For each closure that becomes a `dyn FnMut`, a user's crate compiles three
/// functions, and for this only one.
pub trait Call<A, R> {
    /// Calls it.
    fn call(&mut self, argument: A) -> R;
}

impl<A, R, F: FnMut(A) -> R> Call<A, R> for F {
    #[inline]
    fn call(&mut self, argument: A) -> R {
        self(argument)
    }
}

/// `step` of each item. Unlike `collect`, it is compiled once for all walks.
#[inline(never)]
pub(crate) fn mapped<'a, T>(items: &'a [T], step: &mut dyn Call<&'a T, T>) -> Vec<T> {
    let mut all = Vec::with_capacity(items.len());
    for item in items {
        all.push(step.call(item));
    }
    all
}

/// Like `?` on an `Option`, which in a debug build compiles two functions for each type.
macro_rules! some {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return None,
        }
    };
}

pub(crate) use some;
