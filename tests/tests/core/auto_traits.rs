//! The auto traits of each public type. A private field can take one away, and so break a user's
//! program: this file then fails to compile. To gain one is no break, so none is denied here.

use std::panic::{RefUnwindSafe, UnwindSafe};

use ln_runtime::testing::proptest::strategy::Strategy;
use ln_runtime::testing::{AllTerms, Config, Failure, Families, Generator, Law, Satisfying, Terms};
use ln_runtime::*;

/// Each type has the traits.
macro_rules! types {
    ($first:ident $(+ $rest:ident)*: $($type:ty),+ $(,)?) => {
        const _: () = {
            const fn has<T: $first $(+ $rest)*>() {}
            $(has::<$type>();)+
        };
    };
}

/// What each closure returns has the traits.
macro_rules! results {
    ($first:ident $(+ $rest:ident)*: $(|$value:ident: $type:ty| $result:expr),+ $(,)?) => {
        const _: () = {
            fn has<T: $first $(+ $rest)*>(_: T) {}
            $(let _: fn($type) = |$value| has($result);)+
        };
    };
}

/// A tree of the library's types, where a parameter needs to be one.
#[derive(Clone, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
enum Term {
    #[var]
    Var(Name),
    Lam(Hint, #[binder] Node<Term>),
}

type Filtered = Satisfying<u8, fn(&u8) -> bool>;

types! {
    Send + Sync + Unpin + UnwindSafe + RefUnwindSafe:
    // Atoms and operations.
    AnyAtom, AnyHint, AnyName, Atom, AtomKind, Hint, Name, Perm, Sort,
    ScopeError, Substituter<'static, Term>, Support,
    // Parts of a tree.
    ln_runtime::Graph<u8>, Ignore<u8>, Interner<u8>, Node<u8>, Opaque<u8>, Term,
    Bind<u8, u8>, Context, Embed<u8>, Or<u8>, OrMismatch, PatternMismatch, Telescope<u8>,
    <Telescope<u8> as IntoIterator>::IntoIter, <&'static Telescope<u8> as IntoIterator>::IntoIter,
    AtomSet, Comparison, Countable<u8>,
    // Passes and printing.
    Blocked, Descent<u8>, MetaScope, OtherTerm, Rule<u8>, RuleError, Snapshot, StepLimit<u8>, SubtermIter<u8>,
    Unifier<u8>, UnifyError<u8>,
    Binder, NameScope, Namer, Respelled,
    // Testing.
    AllTerms<u8>, Config, Failure, Families, Generator, Filtered, Terms<u8>,
    <Filtered as Strategy>::Tree, <Terms<u8> as Strategy>::Tree,
}
types!(Send + Sync + Unpin: Function<u8, u8>, InfiniteAtoms);
types!(Send + Unpin + UnwindSafe: Scopes<'static>);
types!(Unpin + UnwindSafe + RefUnwindSafe: Env<u8>);
types!(Unpin: Law<'static>);

results! {
    Send + Sync + Unpin + UnwindSafe + RefUnwindSafe:
    |family: &Countable<Name>| family.iter(),
    |or: &Or<Hint>| or.alternatives(),
    |or: &Or<Hint>| or.alternatives_with(&[0_u8]),
    |term: &Term| term.children(),
    |term: &Term| term.children_of::<Term>(),
    |term: &Term| term.zip(term),
}
results!(Unpin + UnwindSafe + RefUnwindSafe: |env: &Env<u8>| env.iter());
