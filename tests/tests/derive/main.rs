//! The derives take every ordinary item, and their output is hygienic and free of lints.

#![deny(warnings, clippy::pedantic)]

mod foreign;
mod generate;
mod generics;
mod hygiene;
mod shapes;
mod spellings;
mod validate;
mod variables;

use std::fmt::Debug;

use ln_runtime::prelude::*;

/// Checks each operation on the value that `build` makes around one name, which it must put under
/// `depth` binders.
#[track_caller]
fn check_at<T: LocallyNameless + PartialEq + Debug>(depth: u32, build: impl Fn(Name) -> T) {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    let (with_x, with_y, closed) = (build(x.into()), build(y.into()), build(Name::Bound(depth)));
    assert_eq!(with_x.permute(&Perm::swap(x, y)), with_y);
    assert_eq!(with_x.free_atoms(), [x]);
    assert_eq!(with_x.close(x), closed);
    assert_eq!(closed.open(y), with_y);
    assert!(with_x.lc() && with_x.lc_cofinite());
    assert!(!closed.lc() && !closed.lc_cofinite() && closed.lc_at(1));
}

/// The same, and that substitution reaches the name.
#[track_caller]
fn check_subst_at<T: Subst<ln_tests::lambda::Term> + PartialEq + Debug>(
    depth: u32,
    build: impl Fn(Name) -> T,
) {
    check_at(depth, &build);
    let y = Atom::named("y");
    assert_eq!(build(Name::Bound(depth)).instantiate(&ln_tests::lambda::var(y)), build(y.into()));
}
