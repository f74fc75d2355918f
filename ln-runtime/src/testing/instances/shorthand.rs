//! A short way to write many instances.

/// Each type, with the expression that makes it from the generator `$g`.
macro_rules! generate {
    ($([$($generics:tt)*] $type:ty => |$g:pat_param| $make:expr;)*) => {$(
        impl<$($generics)*> $crate::testing::Generate for $type {
            fn generate($g: &mut $crate::testing::Generator) -> Option<Self> {
                Some($make)
            }
        }
    )*};
}

pub(super) use generate;
