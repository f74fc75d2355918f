//! Holds the order of the layers that `docs/architecture.md` gives.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 11] = [
    "atoms",
    "traversal",
    "operations",
    "node",
    "binding",
    "infinite",
    "terms",
    "instances",
    "print",
    "store",
    "testing",
];

/// A folder or file, and the later layer that it may use.
const EXCEPTIONS: [(&str, &str); 2] =
    [("operations", "node"), ("instances/describe.rs", "testing")];

fn files(path: PathBuf) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path];
    }
    fs::read_dir(path).unwrap().flat_map(|entry| files(entry.unwrap().path())).collect()
}

#[test]
fn no_layer_uses_a_later_one() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut met = [false; EXCEPTIONS.len()];
    for (position, layer) in LAYERS.iter().enumerate() {
        for file in files(source.join(layer)) {
            let text = fs::read_to_string(&file).unwrap();
            let code: String =
                text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            for later in
                LAYERS[position + 1..].iter().filter(|it| code.contains(&format!("crate::{it}::")))
            {
                let allows =
                    |(place, used): &(_, _)| used == later && file.starts_with(source.join(place));
                let exception = EXCEPTIONS.iter().position(allows);
                met[exception.unwrap_or_else(|| panic!("{} uses `{later}`", file.display()))] =
                    true;
            }
        }
    }
    assert_eq!(met, [true; EXCEPTIONS.len()], "an exception is no longer needed");
}
