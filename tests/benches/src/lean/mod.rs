//! Real proof terms: one type checker for exports of Lean 4, over two representations of terms.
//!
//! It is a workload, not a proof checker. It trusts inductive blocks, and does not ask that a
//! declaration use only earlier ones, or only its own universe parameters.

pub mod backends;
pub mod checker;
pub mod environment;
mod export;
mod generated;
mod reader;
pub mod runs;
pub mod size;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

pub use self::export::Export;

const GENERATED: &str = "generated";

/// The exports called `wanted`. With no names it gives every file, or else the generated export.
pub fn load(corpora: Option<&Path>, wanted: &[String]) -> Result<Vec<Export>> {
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|each| each == name);
    let mut exports = Vec::new();
    if let Some(folder) = corpora.map(|corpora| corpora.join("lean")) {
        let cannot_read = |path: &Path| format!("cannot read {}", path.display());
        for entry in fs::read_dir(&folder).with_context(|| cannot_read(&folder))? {
            let path = entry?.path();
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            if path.extension().is_some_and(|ending| ending == "ndjson") && is_wanted(&name) {
                let text = fs::read_to_string(&path).with_context(|| cannot_read(&path))?;
                exports.push(reader::read(&name, &text).with_context(|| cannot_read(&path))?);
            }
        }
        exports.sort_by(|a, b| a.name.cmp(&b.name));
    }
    if wanted.iter().any(|name| name == GENERATED) || wanted.is_empty() && exports.is_empty() {
        exports.push(reader::read(GENERATED, &generated::text())?);
    }
    for name in wanted {
        let is_found = exports.iter().any(|export| export.name == *name);
        ensure!(is_found, "there is no {name}.ndjson in $LN_CORPORA/lean");
    }
    Ok(exports)
}
