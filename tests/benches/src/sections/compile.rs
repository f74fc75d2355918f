//! What the derives add to the compile time of a large enum.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::options::Options;
use crate::table::Table;
use crate::timing::{Trial, timed};

const VARIANTS: [usize; 2] = [20, 200];

/// The parts of a crate that defines `Term`.
struct Library {
    prelude: &'static str,
    derives: &'static str,
    /// The attributes of the variable variant and of a binding field.
    attributes: [&'static str; 2],
    variable: &'static str,
    pointer: &'static str,
    scope: &'static str,
    /// Generic code costs little until it is used.
    uses: &'static str,
}

const LN: Library = Library {
    prelude: "ln_runtime::prelude",
    // unbound's `Alpha` includes equality and hashing.
    derives: "PartialEq, Eq, Hash, PermType, LocallyNameless, Subst",
    attributes: ["#[var]", "#[binder]"],
    variable: "Name",
    pointer: "Node<Term>",
    scope: "Node<Term>",
    uses: "pub fn uses(t: &Node<Term>, x: Atom) -> impl Sized {
        let hash = std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), t);
        let body = t.close(x);
        (body.unbind(), body.instantiate(t), t.subst(x, t), t.support(), *t == body, hash)
    }",
};

const UNBOUND: Library = Library {
    prelude: "unbound::prelude",
    derives: "Alpha, Subst",
    attributes: ["", ""],
    variable: "Name<Term>",
    pointer: "Shared<Term>",
    scope: "Bind<Name<Term>, Shared<Term>>",
    uses: "pub fn uses(t: &Shared<Term>, x: Name<Term>) -> impl Sized {
        let b = bind(x.clone(), t.clone());
        let substituted = (b.instantiate(&**t), t.subst(&x, &**t));
        (b.unbind_ref(), substituted, t.fv(), t.aeq(b.body()), t.alpha_hash())
    }",
};

pub fn report(options: &Options) -> Result<()> {
    let package = &scratch_package("large-enum", "unbound = \"0.4\"")
        .context("cannot write the package to compile")?;
    let mut table = Table::new(["ln", "`Subterms`, on top of that", "unbound"]);
    for command in ["check", "build"] {
        // Builds the dependencies, outside the timing.
        compile(package, command, "")?;
        for count in VARIANTS {
            let sources = [
                LN.source(count, false),
                LN.source(count, true),
                with_subterms(&LN.source(count, true)),
                UNBOUND.source(count, false),
                UNBOUND.source(count, true),
            ];
            let trials =
                sources.iter().map(|text| Box::new(|| compile(package, command, text)) as Trial);
            let times = options.repeat.medians(trials)?;
            let added = [1, 2, 4].map(|at| (times[at] - times[at - 1]) * 1e3);
            table.column(&format!("`{command}`, {count}"), added);
        }
    }
    let caption = "Milliseconds that the derives add to `cargo check` and to a debug `cargo build` of an \
        enum of 20 or 200 variants,\nwithout incremental compilation. That includes one use each of \
        open, close, instantiate, subst, support, `==` and\nhashing, and for `Subterms` one of `transform`.";
    table.print("Compile time", caption)?;
    Ok(())
}

fn with_subterms(source: &str) -> String {
    source.replace("pub enum", "#[derive(Subterms)]\npub enum")
        + "use ln_runtime::Subterms;
        pub fn walks(t: &Term) -> Term { t.transform(|_| std::hint::black_box(None)) }"
}

impl Library {
    fn source(&self, variants: usize, derived: bool) -> String {
        let Self { prelude, variable, pointer, scope, .. } = self;
        let (derives, [var, binder], uses) =
            if derived { (self.derives, self.attributes, self.uses) } else { ("", ["", ""], "") };
        let shapes = [
            format!("{pointer}, {pointer}"),
            format!("{binder} {scope}"),
            format!("u32, Vec<{pointer}>"),
            format!("{pointer}, {binder} {scope}"),
        ];
        let mut text = format!("use {prelude}::*;\n{uses}\n#[derive(Clone, Debug, {derives})]\n");
        _ = writeln!(text, "pub enum Term {{\n{var} Var({variable}),");
        for (number, fields) in (1..variants).zip(shapes.iter().cycle()) {
            _ = writeln!(text, "Case{number}({fields}),");
        }
        text + "}\n"
    }
}

pub fn scratch_package(name: &str, peer: &str) -> Result<PathBuf> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let package = here.join("target").join(name);
    fs::create_dir_all(package.join("src"))?;
    let manifest = format!(
        r#"
        [workspace]
        [package]
        name = "{name}"
        edition = "2024"
        [dependencies]
        ln-runtime = {{ path = "../../../../ln-runtime" }}
        {peer}
    "#
    );
    fs::write(package.join("Cargo.toml"), manifest)?;
    // The same versions as in the other sections, which are downloaded already.
    fs::copy(here.join("Cargo.lock"), package.join("Cargo.lock"))?;
    Ok(package)
}

fn compile(package: &Path, command: &str, source: &str) -> Result<Duration> {
    fs::write(package.join("src/lib.rs"), source)?;
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([command, "--offline", "--color=never"]).current_dir(package);
    let (time, output) = timed(|| cargo.env("CARGO_INCREMENTAL", "0").output());
    let output = output.context("cannot start cargo")?;
    let log = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`cargo {command}` failed:\n{log}");
    ensure!(log.contains("large-enum"), "`cargo {command}` did not compile the enum again:\n{log}");
    Ok(time)
}
