//! `Generate` for each type that the library has an instance for.

mod binding;
pub(super) mod containers;
mod converted;
mod functions;
mod leaves;
mod or;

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

use generate;
