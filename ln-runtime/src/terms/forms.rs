//! The methods of `Subterms` that follow one scheme for each direction of a pass.

/// The `_of`, `try_` and `_in` forms of the calls that replace or keep.
macro_rules! forms {
    ($($order:ident: $plain:ident, $of:ident, $try:ident, $in:ident, $try_in:ident;)*) => {$(
        #[doc = concat!("[`", stringify!($plain), "`](Self::", stringify!($plain), "), for subterms of type `T`.")]
        #[must_use]
        #[track_caller]
        fn $of<T: Holds<T>>(&self, mut f: impl FnMut(&T) -> Option<T>) -> Self
        where
            Self: Holds<T>,
        {
            run(self, Start::at(self), Direction::$order, &mut |term, _| replacing(f(term)))
        }

        #[doc = concat!("[`", stringify!($plain), "`](Self::", stringify!($plain), "), with a closure that may fail.")]
        ///
        /// # Errors
        /// The first that `f` gives.
        #[track_caller]
        fn $try<T: Holds<T>, E>(
            &self,
            mut f: impl FnMut(&T) -> Result<Option<T>, E>,
        ) -> Result<Self, E>
        where
            Self: Holds<T>,
        {
            try_run(self, Start::at(self), Direction::$order, |term, _| f(term))
        }

        #[doc = concat!("[`", stringify!($plain), "`](Self::", stringify!($plain), "), for a term that lies in `context`.")]
        /// It opens nothing: each subterm, and what `f` puts for it, lies in the context that `f` gets.
        /// Look at the stored piece, but build from an opened one, with [`Context::opened`].
        #[must_use]
        #[track_caller]
        fn $in<T: Holds<T>>(
            &self,
            context: &mut Context,
            mut f: impl FnMut(&T, &mut Context) -> Option<T>,
        ) -> Self
        where
            Self: Holds<T>,
        {
            run(self, Start::In(context), Direction::$order, &mut |term, context| replacing(f(term, context)))
        }

        #[doc = concat!("[`", stringify!($in), "`](Self::", stringify!($in), "), with a closure that may fail.")]
        ///
        /// # Errors
        /// The first that `f` gives.
        #[track_caller]
        fn $try_in<T: Holds<T>, E>(
            &self,
            context: &mut Context,
            f: impl FnMut(&T, &mut Context) -> Result<Option<T>, E>,
        ) -> Result<Self, E>
        where
            Self: Holds<T>,
        {
            try_run(self, Start::In(context), Direction::$order, f)
        }
    )*};
}

pub(super) use forms;
