//! A closure behind a pointer, at the least cost in compile time.

/// Like `FnMut(A) -> R`. For each closure that becomes a `dyn FnMut`, a user's crate compiles three
/// functions, and for this only one.
pub trait Call<A, R> {
    /// Calls it.
    fn call(&mut self, argument: A) -> R;
}

impl<A, R, F: FnMut(A) -> R> Call<A, R> for F {
    fn call(&mut self, argument: A) -> R {
        self(argument)
    }
}
