//! The auto traits of each public type. A private field can take one away, and so break a user's
//! program: this file then fails to compile.

use std::panic::{RefUnwindSafe, UnwindSafe};

use pi_example::*;

const fn has_all<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}

fn result_has_all(_: impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe) {}

const _: () = {
    has_all::<Action>();
    has_all::<Answer>();
    has_all::<Bisimilarity>();
    has_all::<Callee>();
    has_all::<Comparison>();
    has_all::<Configuration>();
    has_all::<Cutoff>();
    has_all::<Derivation>();
    has_all::<Edge>();
    has_all::<Environment>();
    has_all::<Formula>();
    has_all::<Limits>();
    has_all::<Model>();
    has_all::<ParseError>();
    has_all::<Process>();
    has_all::<Rule>();
    has_all::<Run<'static>>();
    has_all::<StateSpace>();
    has_all::<Trace>();
    has_all::<Transition>();
    has_all::<Transitions<'static>>();
    has_all::<Verdict>();
};

const _: fn(&Environment, &Run<'_>, &StateSpace) = |environment, run, space| {
    result_has_all(environment.iter());
    result_has_all(run.cutoffs());
    result_has_all(space.cutoffs());
    result_has_all(space.states());
};
