//! The generator and the generated laws.

mod equivariance;
mod forms;
mod generate;
mod instances;
mod wrong_instances;
