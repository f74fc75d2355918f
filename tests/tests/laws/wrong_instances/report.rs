//! What a failure says.

use std::process::Command;

use ln_runtime::testing::Config;

use super::Mistake::{self, *};
use super::{failure, operations, traversal};

fn report(mistake: Mistake, law: &str, seed: u64) -> String {
    let report = failure(mistake, &operations(), law, &Config::default().seed(seed));
    println!("{report}");
    report.to_string()
}

/// These tests also pass under the variables that override a setting.
fn setting(variable: &str, given: u64) -> u64 {
    std::env::var(variable).ok().and_then(|text| text.parse().ok()).unwrap_or(given)
}

#[test]
fn it_gives_the_law_its_statement_the_least_inputs_and_the_seed() {
    for seed in (0..50).map(|seed| setting("LN_SEED", seed)) {
        let expected = format!(
            "the law `open_close` fails for `laws::wrong_instances::operations::Overriding`
  if lc_i(t) and i ≤ i' then {{i' ▷ x}}{{i' ◁ x}}t = t
with
  t = Overriding(Lam(Hint(\"x\"), Var(Free(a))))
  i = 0
  i' = 0
  x = a
because
  left:  Overriding(Lam(Hint(\"x\"), Var(Bound(0))))
  right: Overriding(Lam(Hint(\"x\"), Var(Free(a))))
seed {seed} (set LN_SEED={seed} to repeat)"
        );
        assert_eq!(report(CloseKeepsDepth, "open_close", seed), expected);
    }
}

#[test]
fn a_panic_is_shrunk_and_reported_with_its_place() {
    let report = report(OpenPanics, "open_id", 0);
    let least = r#"t = Overriding(Lam(Hint("x"), Lam(Hint("x"), Var(Free(a)))))"#;
    assert!(report.contains(least), "{report}");
    assert!(report.contains("operations.rs:") && report.contains(": too deep"), "{report}");
}

#[test]
fn a_premise_that_is_never_met_is_a_failure() {
    for law in ["open_supp", "close_id", "close_supp", "close_open", "subst_fresh", "subst_supp"] {
        let report = report(SupportIsEverything, law, 0);
        let end = format!("inputs met the premise; {} must", setting("LN_CASES", 256));
        assert!(report.contains("only 0 of") && report.contains(&end), "{report}");
    }
}

#[test]
fn the_law_of_equality_says_whether_it_checks_hashes() {
    let statement = |laws: Vec<ln_runtime::testing::Law>| {
        laws.iter().find(|law| law.name() == "eq_hash").unwrap().statement()
    };
    assert!(statement(traversal()).contains("hash(t) = hash(u)"));
    assert!(statement(operations()).contains("no `Hash`"));
}

#[test]
#[should_panic = "a law needs at least one case"]
fn no_cases_are_refused() {
    let _ = Config::default().cases(0);
}

/// Runs a test of this file again in a process with this variable, and gives what it printed.
fn output_with(variable: &str, value: &str, test: &str) -> String {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output =
        command.args(["--exact", "--nocapture", test]).env(variable, value).output().unwrap();
    [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap()).concat()
}

#[test]
fn the_environment_overrides_the_settings() {
    let test = "wrong_instances::report::a_premise_that_is_never_met_is_a_failure";
    assert!(output_with("LN_SEED", "77", test).contains("LN_SEED=77 to repeat"));
    assert!(output_with("LN_CASES", "20", test).contains("of 200 inputs met the premise; 20"));
    assert!(output_with("LN_CASES", "0", test).contains("at least one case"));
    assert!(output_with("LN_SEED", "x", test).contains("LN_SEED must be a whole number"));
}
