//! The macros that turn laws into tests.

/// Expands to one `#[test]` for each law of a type, which needs [`Generate`](trait@crate::Generate),
/// `PartialEq` and `Debug`.
///
/// | call | tests |
/// |---|---|
/// | `axiom_tests!(Term)` | the 18 laws of a `LocallyNameless` type |
/// | `axiom_tests!(Label: PermType)` | the 4 of them that need only `PermType` |
/// | `axiom_tests!(Term: Subst)` | 10 laws of substituting a `Term` into a `Term` |
/// | `axiom_tests!(Term: Subst<Ty>)` | the same, of a `Ty` into a `Term` |
/// | `axiom_tests!(Term: Context)` | 3 laws of [`Context`](crate::Context) |
/// | `axiom_tests!(Term: Env)`, `axiom_tests!(Term: Env<Ty>)` | 2 laws of [`Env`](crate::Env) and `subst_with` |
/// | `axiom_tests!(Term: Subterms)` | 6 laws of [`Subterms`](trait@crate::Subterms) |
/// | `axiom_tests!(mod types for Ty)` | any of these, in a module of their own |
/// | `axiom_tests!(Term, cases = 1000, seed = 7)` | any of these, with the settings of [`Config`](crate::testing::Config) |
///
/// The [`testing`](crate::testing) module lists the laws. They check that the operations agree with
/// one another, so they cannot tell that a `#[binder]` is missing. To catch that, assert that the
/// terms which you build are [`lc`](crate::LocallyNameless::lc).
///
/// ```
/// use ln_runtime::prelude::*;
///
/// #[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst)]
/// #[cfg_attr(test, derive(Generate))]
/// enum Term {
///     #[var]
///     Var(Name),
///     Lam(#[binder] Node<Term>),
///     App(Node<Term>, Node<Term>),
/// }
///
/// #[cfg(test)]
/// mod axioms {
///     use super::*;
///     ln_runtime::axiom_tests!(Term);
///     ln_runtime::axiom_tests!(Term: Subst);
///     ln_runtime::axiom_tests!(mod lists for Vec<Term>, cases = 64);
/// }
/// # fn main() {}
/// ```
#[macro_export]
macro_rules! axiom_tests {
    (mod $module:ident for $($rest:tt)+) => {
        mod $module {
            #[allow(unused_imports)]
            use super::*;
            $crate::axiom_tests!($($rest)+);
        }
    };
    (@each $laws:tt $settings:tt $($law:ident)*) => {$(
        #[test]
        fn $law() {
            $crate::testing::__private::assert_law(
                &$crate::axioms! $laws,
                ::core::stringify!($law),
                &$crate::axiom_tests!(@config $settings),
            );
        }
    )*};
    (@config [$($setting:ident = $value:expr),*]) => {
        <$crate::testing::Config as ::core::default::Default>::default()$(.$setting($value))*
    };
    ($type:ty $(: LocallyNameless)? $(, $setting:ident = $value:expr)* $(,)?) => {
        $crate::axiom_tests!(@each ($type) [$($setting = $value),*]
            perm_id perm_compose supp_swap eq_hash
            open_equivariant close_equivariant lc_equivariant lc_at_equivariant
            lcat_open lc_iff_lc_at open_id open_supp close_id close_supp close_open open_close
            technical_open_id technical_open_close);
    };
    ($type:ty: PermType $(, $setting:ident = $value:expr)* $(,)?) => {
        $crate::axiom_tests!(@each ($type: PermType) [$($setting = $value),*]
            perm_id perm_compose supp_swap eq_hash);
    };
    ($type:ty: Subst $(<$of:ty>)? $(, $setting:ident = $value:expr)* $(,)?) => {
        $crate::axiom_tests!(@each ($type: Subst $(<$of>)?) [$($setting = $value),*]
            subst_var subst_fresh subst_rename subst_equivariant subst_supp subst_lc subst_open
            subst_intro subst_compose subst_simultaneous);
    };
    ($type:ty: Context $(, $setting:ident = $value:expr)* $(,)?) => {
        $crate::axiom_tests!(@each ($type: Context) [$($setting = $value),*]
            context_open context_close context_move);
    };
    ($type:ty: Env $(<$of:ty>)? $(, $setting:ident = $value:expr)* $(,)?) => {
        $crate::axiom_tests!(@each ($type: Env $(<$of>)?) [$($setting = $value),*]
            env_instantiate subst_with_table);
    };
    ($type:ty: Subterms $(, $setting:ident = $value:expr)* $(,)?) => {
        $crate::axiom_tests!(@each ($type: Subterms) [$($setting = $value),*]
            subterms_closed transform_id children_agree transform_unfolds rewrite_ends zip_eq);
    };
    ($($other:tt)*) => {
        ::core::compile_error!(
            "write `axiom_tests!(Term)`, or `(Term: X)` for `PermType`, `Subst`, `Subst<Ty>`, \
             `Context`, `Env`, `Env<Ty>` or `Subterms`; \
             `mod name for` may come first, and settings such as `, cases = 64` last"
        );
    };
}

/// The laws of a type as a `Vec` of [`Law`](crate::testing::Law)s, to run outside a `#[test]` or to
/// look at a failure. It takes `Term`, `Term: Subst` and the other forms of
/// [`axiom_tests!`](crate::axiom_tests).
///
/// It is a macro so that it can find out whether the type has `Hash`.
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::testing::Config;
///
/// for law in ln_runtime::axioms!(Bind<Vec<Hint>, Vec<Name>>) {
///     law.check(&Config::default().cases(32))?;
/// }
/// # Ok::<(), ln_runtime::testing::Failure>(())
/// ```
#[macro_export]
macro_rules! axioms {
    ($type:ty $(: LocallyNameless)?) => {
        $crate::testing::__private::locally_nameless_laws::<$type>(
            $crate::__private::Probe::<$type>::NEW.hash_fn(),
        )
    };
    ($type:ty: PermType) => {
        $crate::testing::__private::perm_type_laws::<$type>(
            $crate::__private::Probe::<$type>::NEW.hash_fn(),
        )
    };
    ($type:ty: Subst) => {
        $crate::axioms!($type: Subst<$type>)
    };
    ($type:ty: Subst<$of:ty>) => {
        $crate::testing::__private::subst_laws::<$type, $of>()
    };
    ($type:ty: Context) => {
        $crate::testing::__private::context_laws::<$type>()
    };
    ($type:ty: Subterms) => {
        $crate::testing::__private::subterms_laws::<$type>()
    };
    ($type:ty: Env) => {
        $crate::axioms!($type: Env<$type>)
    };
    ($type:ty: Env<$of:ty>) => {
        $crate::testing::__private::env_laws::<$type, $of>()
    };
}
