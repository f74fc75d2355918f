//! `Env` over long random histories of `push`, `with` and `clone`.

use ln_runtime::Env;
use ln_runtime::prelude::*;
use ln_tests::on_small_stack;
use proptest::collection::vec;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

fn choices(count: usize) -> Vec<usize> {
    vec(0..1_usize << 16, count).new_tree(&mut TestRunner::deterministic()).unwrap().current()
}

#[test]
fn a_push_changes_no_earlier_clone() {
    let (mut env, mut model, mut kept) = (Env::new(), Vec::new(), Vec::new());
    for (value, choice) in choices(2000).into_iter().enumerate() {
        match choice % 16 {
            0..3 => kept.push((env.clone(), model.clone())),
            3 if kept.len() > 1 => (env, model) = kept.swap_remove(kept.len() - 2),
            _ => {}
        }
        env.push(value);
        model.push(value);
    }
    assert!(model.len() > 500, "only {} values", model.len());
    for (env, model) in kept.into_iter().chain([(env, model)]) {
        assert_eq!(env.len(), model.len());
        assert!(env.iter().eq(model.iter().rev()));
        for (index, value) in (0..).zip(model.iter().rev()) {
            assert_eq!(env.get::<()>(Name::Bound(index)), Some(value));
        }
    }
}

/// Without short cuts, these lookups would take tens of billions of steps.
#[test]
fn far_lookups_are_quick_however_the_values_were_added() {
    on_small_stack(|| {
        let mut env = Env::new();
        for (value, choice) in (0..500_000).zip(choices(1001).into_iter().cycle()) {
            if choice % 2 == 0 { env = env.with(value) } else { env.push(value) }
        }
        for index in (0..500_000).step_by(3) {
            assert_eq!(env.get::<()>(Name::Bound(index)), Some(&(499_999 - index)));
        }
    });
}
