//! Lean's terms through serde.

use anyhow::{Context, Result, ensure};
use ln_runtime::{Graph, Node};

use crate::lean::Export;
use crate::lean::backends::ours::{Expr, Ours};
use crate::lean::environment::Environment;
use crate::lean::runs::on_deep_stack;
use crate::lean::size::Size;
use crate::options::Options;
use crate::table::Table;
use crate::timing::{Repeat, Trial, timed};

/// Format 1 is counted by writing every path, which takes seconds for this many.
const MOST_PATHS: f64 = 1e9;

type Roots = Vec<Node<Expr>>;

struct Format {
    name: &'static str,
    write: fn(&Roots) -> Result<Vec<u8>>,
    read: fn(&[u8]) -> Result<Graph<Roots>>,
}

const FORMATS: [Format; 2] = [
    Format {
        name: "postcard",
        write: |roots| Ok(postcard::to_stdvec(&Graph(roots))?),
        read: |bytes| Ok(postcard::from_bytes(bytes)?),
    },
    Format {
        name: "JSON",
        write: |roots| Ok(serde_json::to_vec(&Graph(roots))?),
        read: |bytes| Ok(serde_json::from_slice(bytes)?),
    },
];

pub fn report(options: &Options) -> Result<()> {
    let mut rows = Vec::from(
        ["nodes as trees", "postcard, format 1: bytes", "distinct nodes"].map(String::from),
    );
    for Format { name, .. } in FORMATS {
        let figures = ["bytes", "ms to write", "ms to read", "distinct nodes read"];
        rows.extend(figures.map(|figure| format!("{name}, Graph: {figure}")));
    }
    let mut table = Table::new(rows);
    for export in &options.exports()? {
        let figures = on_deep_stack(|| measure(export, options.repeat));
        table.column(&export.name, figures.context(export.name.clone())?);
    }
    let caption = "Every type, value and rule of an export, as one value. Nodes are expressions.";
    table.print("Storing Lean's terms", caption)?;
    Ok(())
}

fn measure(export: &Export, repeat: Repeat) -> Result<Vec<Option<f64>>> {
    let roots = Environment::<Ours>::new(export).roots();
    let Size { nodes, paths } = Size::of::<Ours>(&roots);
    let count = || postcard::serialize_with_flavor(&roots, postcard::ser_flavors::Size::default());
    let as_trees = (paths <= MOST_PATHS).then(count).transpose()?;
    let mut figures =
        vec![Some(paths), as_trees.map(|bytes: usize| bytes as f64), Some(nodes as f64)];
    for Format { name, write, read } in FORMATS {
        let bytes = write(&roots)?;
        let Graph(back) = read(&bytes)?;
        ensure!(back == roots, "{name} reads back other terms");
        let nodes_read = Size::of::<Ours>(&back).nodes;
        ensure!(nodes_read <= nodes, "{name} reads {nodes} nodes back as {nodes_read}");
        let writing: Trial = Box::new(|| {
            let (time, again) = timed(|| write(&roots));
            ensure!(again? == bytes, "{name} gives other bytes for the same graph");
            Ok(time)
        });
        let reading: Trial = Box::new(|| {
            let (time, outcome) = timed(|| read(&bytes));
            outcome.map(|_| time)
        });
        let times = repeat.medians([writing, reading])?;
        let row = [bytes.len() as f64, times[0] * 1e3, times[1] * 1e3, nodes_read as f64];
        figures.extend(row.map(Some));
    }
    Ok(figures)
}

#[test]
fn the_generated_export_reads_back() -> Result<()> {
    let exports = crate::lean::load(None, &[])?;
    measure(&exports[0], Repeat { millis: 0, runs: 1 }).map(drop)
}
