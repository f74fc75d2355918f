//! Normalisation by evaluation: the `lambda` example's own files, and the same with no library.

pub mod by_hand;
#[path = "../../../../ln-runtime/examples/lambda/evaluate.rs"]
pub mod evaluate;
#[path = "../../../../ln-runtime/examples/lambda/steps.rs"]
pub mod steps;
#[allow(dead_code, reason = "the example's parser uses the rest")]
#[path = "../../../../ln-runtime/examples/lambda/term.rs"]
pub mod term;
