//! The output means the same whatever names surround it.

use crate::check_subst_at;

mod hostile {
    #![no_implicit_prelude]
    #![allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]

    struct Option;
    struct Some;
    struct None;
    struct Result;
    struct Ok;
    struct Clone;
    struct FnMut;
    struct Sized;
    struct Send;
    struct u32;
    struct usize;
    struct bool;
    struct PermType;
    mod core {}
    mod std {}
    mod ln_runtime {}
    const depth: () = ();
    const visitor: () = ();
    const field0: () = ();
    macro_rules! unreachable {
        () => {};
    }

    /// Methods with the names of the traits' own.
    trait Intruder {
        fn visit_names(&self) {}
        fn map_names(&self) {}
        fn subst_names(&self) {}
        fn clone(&self) {}
    }

    impl<T> Intruder for T {}

    #[derive(
        ::core::fmt::Debug,
        ::core::cmp::PartialEq,
        ::ln_runtime::PermType,
        ::ln_runtime::LocallyNameless,
        ::ln_runtime::Subst,
    )]
    pub enum Term<V, M> {
        #[var]
        Var(::ln_runtime::Name),
        Sort(V, M),
        Locals {
            __field0: Pat,
            #[ln(skip)]
            __visitor: u8,
            __mapper: u8,
            __subst: u8,
            #[binder(of = __field0)]
            __depth: ::ln_runtime::Node<Self>,
        },
    }

    #[derive(
        ::core::fmt::Debug,
        ::core::cmp::PartialEq,
        ::ln_runtime::PermType,
        ::ln_runtime::LocallyNameless,
        ::ln_runtime::Subst,
        ::ln_runtime::Pattern,
    )]
    pub struct Pat {
        pub __scopes: ::ln_runtime::Hint,
        #[binder(of = __scopes)]
        pub __start: ::ln_runtime::Hint,
    }
}

#[test]
fn shadowed_names_and_no_prelude() {
    use hostile::{Pat, Term};
    use ln_runtime::{Hint, Node};

    check_subst_at(2, |name| Term::<u8, u8>::Locals {
        __field0: Pat { __scopes: Hint::default(), __start: Hint::default() },
        __visitor: 1,
        __mapper: 2,
        __subst: 3,
        __depth: Node::new(Term::Var(name)),
    });
}
