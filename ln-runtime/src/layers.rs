//! Holds the order of the layers that `docs/architecture.md` gives, the order within `testing`, and that
//! a type's name means one thing.

use std::collections::HashMap;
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
const EXCEPTIONS: [(&str, &str); 1] = [("operations", "node")];

/// The folders of `testing`, and the files of each, from the bottom up. A `mod` gathers what is
/// before it. `macros` is last, since its output runs in a user's crate and so uses the public paths.
const TESTING: [(&str, &str); 8] = [
    ("choices", "rng sample tree trail tape shrink mod"),
    ("values", "shape in_scope heights budget sites generator strategy mod"),
    ("listing", "distinct exhaustive mod"),
    ("instances", "shorthand leaves converted collections containers binding or functions mod"),
    ("satisfying", "variety graft growth mod"),
    ("checking", "config panics case law mod"),
    (
        "laws",
        "common perm_type locally_nameless subst env context sharing subterms equivariance hygiene mod",
    ),
    ("", "private mod macros"),
];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path];
    }
    fs::read_dir(path).unwrap().flat_map(|entry| files(entry.unwrap().path())).collect()
}

/// The text of a file without its comments, whose links may point anywhere.
fn code(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

#[test]
fn no_layer_uses_a_later_one() {
    let source = source();
    let mut met = [false; EXCEPTIONS.len()];
    for (position, layer) in LAYERS.iter().enumerate() {
        for file in files(source.join(layer)) {
            let code = code(&file);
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

#[test]
fn no_file_of_testing_uses_a_later_one() {
    let testing = source().join("testing");
    let mut order = Vec::new();
    for (folder, names) in TESTING {
        order.extend(names.split(' ').map(|name| testing.join(folder).join(format!("{name}.rs"))));
    }
    for file in files(testing) {
        assert!(order.contains(&file), "{} has no place in `TESTING`", file.display());
    }
    for (position, file) in order.iter().enumerate() {
        let code = code(file);
        let used = files_named(file, &code);
        for later in &order[position + 1..] {
            let complaint = format!("{} uses {}", file.display(), later.display());
            assert!(!used.contains(later), "{complaint}");
            for method in added_methods(later) {
                let calls = [format!(".{method}("), format!("::{method}")];
                assert!(!calls.iter().any(|call| code.contains(call)), "{complaint}: `{method}`");
            }
        }
    }
}

#[test]
fn no_layer_reaches_testing_through_a_re_export() {
    let testing = source().join("testing");
    for file in LAYERS.iter().flat_map(|layer| files(source().join(layer))) {
        let reaches = files_named(&file, &code(&file)).iter().any(|it| it.starts_with(&testing));
        assert!(!reaches || file.starts_with(&testing), "{} uses `testing`", file.display());
    }
}

#[test]
fn no_two_types_share_a_name() {
    let mut homes = HashMap::new();
    for file in files(source()) {
        for line in code(&file).lines().filter(|line| !line.starts_with(' ')) {
            let mut words = line.split(|it: char| !it.is_alphanumeric());
            words.find(|word| ["struct", "enum", "trait", "type"].contains(word));
            let Some(name) = words.next().filter(|it| it.starts_with(char::is_uppercase)) else {
                continue;
            };
            let other = homes.insert(name.to_owned(), file.clone());
            assert_eq!(other, None, "`{name}` is in {} too", file.display());
        }
    }
    assert!(homes.contains_key("Node"));
}

#[test]
fn each_way_to_name_a_file_is_seen() {
    let values = source().join("testing/values");
    for code in [
        "use super::generator::Generator;",
        "use super::{shape::{self, Shape}, generator::*};",
        "use super::Generator as Maker;",
        "use super::super::Generator;",
        "use crate::testing::values::generator;",
        "use crate::{Atom, testing::{Config, Generator}};",
        "fn make<T: $crate::Generate>() {}",
    ] {
        let named = files_named(&values.join("budget.rs"), code);
        assert!(named.contains(&values.join("generator.rs")), "{code}");
    }
}

/// The files that define what `code` names, if it stands in `file`.
fn files_named(file: &Path, code: &str) -> Vec<PathBuf> {
    paths(file, code).iter().map(|path| definition(path)).collect()
}

/// The paths in `code` that start with `crate`, `super` or `self`, each from the crate's root.
fn paths(file: &Path, code: &str) -> Vec<Vec<String>> {
    let relative = file.strip_prefix(source()).unwrap().with_extension("");
    let mut module: Vec<String> = relative.iter().map(|it| it.to_str().unwrap().into()).collect();
    module.retain(|name| name != "mod" && name != "lib");

    let mut spaced = String::new();
    for letter in code.chars() {
        match letter.is_alphanumeric() || letter == '_' {
            true => spaced.push(letter),
            false => spaced.extend([' ', letter, ' ']),
        }
    }
    let tokens: Vec<&str> = spaced.split_whitespace().collect();

    let (mut found, mut rest) = (Vec::new(), &tokens[..]);
    while !rest.is_empty() {
        rest = match rest {
            ["crate" | "super" | "self", ":", ":", ..] => {
                read_path(rest, module.clone(), &mut found)
            }
            _ => &rest[1..],
        };
    }
    found
}

/// Reads a path that goes on from `path`, or several as in `a::{b, c}`. Gives the tokens after it.
fn read_path<'a>(
    tokens: &'a [&'a str],
    mut path: Vec<String>,
    found: &mut Vec<Vec<String>>,
) -> &'a [&'a str] {
    let mut rest = &tokens[1..];
    match tokens[0] {
        "{" => loop {
            rest = match rest {
                ["}", after @ ..] => return after,
                [",", after @ ..] | ["as", _, after @ ..] => after,
                _ => read_path(rest, path.clone(), found),
            };
        },
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        name => path.push(name.into()),
    }
    if let [":", ":", after @ ..] = rest {
        return read_path(after, path, found);
    }
    found.push(path);
    rest
}

/// The file that defines what is at `path`, after following re-exports.
fn definition(path: &[String]) -> PathBuf {
    let mut folder = source();
    let mut file = folder.join("lib.rs");
    for name in path {
        // The module `__private` is in `private.rs`.
        let leaf = folder.join(format!("{}.rs", name.trim_start_matches("__")));
        if leaf.is_file() && is_listed(&leaf) {
            return leaf;
        }
        folder.push(name);
        if !folder.is_dir() {
            let is_origin = |it: &Vec<String>| it.last() == Some(name) && !path.starts_with(it);
            let origin = paths(&file, &code(&file)).into_iter().find(is_origin);
            return origin.map_or(file, |origin| definition(&origin));
        }
        file = folder.join("mod.rs");
    }
    file
}

/// Whether the file has just this spelling. Some file systems also find `law.rs` as `Law.rs`.
fn is_listed(file: &Path) -> bool {
    fs::read_dir(file.parent().unwrap()).unwrap().any(|entry| entry.unwrap().path() == file)
}

/// The methods that `file` adds to the types of other files. A call of one shows in no path.
fn added_methods(file: &Path) -> Vec<String> {
    let first_word = |text: &str| -> String {
        text.chars().take_while(|&it| it.is_alphanumeric() || it == '_').collect()
    };
    let (code, mut is_added, mut methods) = (code(file), false, Vec::new());
    for line in code.lines() {
        if line.starts_with("impl") {
            // The type follows `impl`, or the `>` that ends its parameters. That of `->` ends none.
            let line = line.replace("->", "");
            let header = line.strip_prefix("impl ").or_else(|| Some(line.split_once("> ")?.1));
            let name = first_word(header.unwrap_or_default());
            is_added = !["struct", "enum"].iter().any(|it| code.contains(&format!("{it} {name}")));
        } else if is_added && line.starts_with("    pub") {
            methods.extend(line.split_once(" fn ").map(|(_, rest)| first_word(rest)));
        }
    }
    methods
}
