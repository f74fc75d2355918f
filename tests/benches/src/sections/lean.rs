//! The time to check exports of Lean, and that of single operations on their terms.

use std::hash::BuildHasher;
use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use foldhash::fast::RandomState;

use crate::lean::Export;
use crate::lean::backends::{Backend, Choice, Shape, with_backend};
use crate::lean::environment::Environment;
use crate::lean::runs::{Conduct, check_all, on_deep_stack};
use crate::options::Options;
use crate::table::Table;
use crate::timing::{Trial, timed};

pub fn report(options: &Options) -> Result<()> {
    let mut exports = options.exports()?;
    let mut notes = String::new();
    exports.retain(|export| {
        let Some(gap) = export.gap() else { return true };
        notes += &format!("\n{} is left out: {gap}.", export.name);
        false
    });
    on_deep_stack(|| {
        if !options.only_check {
            for export in &exports {
                notes += &agreement(export, options).context(export.name.clone())?;
            }
        }
        let caption = format!("Milliseconds to check every declaration.{notes}");
        compare(options, &exports, 1e3, |choice, export| {
            with_backend!(choice, checking(export, 1))
        })?
        .print("Checking Lean", &caption)?;
        if options.only_check {
            return Ok(());
        }
        let caption = "Milliseconds, with the declarations dealt out over one environment.";
        compare(options, &exports, 1e3, |choice, export| {
            with_backend!(choice, checking(export, 2))
        })?
        .print("Checking Lean on two threads", caption)?;
        for (operation, title) in OPERATIONS {
            let caption = "Microseconds for the bodies under the leading binders of all types, \
                           values and rules.";
            compare(options, &exports, 1e6, |choice, export| {
                with_backend!(choice, operating(export, operation))
            })?
            .print(&format!("Lean's terms: {title}"), caption)?;
        }
        Ok(())
    })
}

fn agreement(export: &Export, options: &Options) -> Result<String> {
    let conduct = Conduct::agreed(export, options.backends())?;
    let ((rejected, swaps), calls) = (conduct.rejected_swaps(), conduct.calls);
    Ok(format!(
        "\n{}: {} declarations; {} calls instantiate, {} close, and {} put in levels. \
         With swapped types, {rejected} of {swaps} are rejected.",
        export.name,
        export.declarations.len(),
        calls.instantiate,
        calls.close,
        calls.subst_levels,
    ))
}

/// A row for each back end and a column for each export, in seconds times `scale`.
fn compare<'a>(
    options: &Options,
    exports: &'a [Export],
    scale: f64,
    trial: impl Fn(Choice, &'a Export) -> Trial<'a>,
) -> Result<Table> {
    let mut table = Table::new(options.backends());
    for export in exports {
        let trials = options.backends().iter().map(|&choice| trial(choice, export));
        let times = options.repeat.medians(trials).context(export.name.clone())?;
        table.column(&export.name, times.into_iter().map(|seconds| seconds * scale));
    }
    table.ratio(Choice::Ours, Choice::Kernel);
    Ok(table)
}

fn checking<B: Backend>(export: &Export, threads: usize) -> Trial<'_> {
    Box::new(move || {
        // New terms each time, so that no run profits from what an earlier one left in the nodes.
        let env = Environment::<B>::new(export);
        let (time, outcome) = timed(|| check_all(&env, threads));
        outcome.map(|()| time)
    })
}

#[derive(Clone, Copy)]
enum Operation {
    Instantiate,
    Close,
    InstantiateAndHash,
    HasVars,
}

const OPERATIONS: [(Operation, &str); 4] = [
    (Operation::Instantiate, "instantiate_many"),
    (Operation::Close, "close_many"),
    (Operation::InstantiateAndHash, "instantiate and hash"),
    (Operation::HasVars, "asking for free variables"),
];

/// The body under a run of binders, with a variable for each.
struct Scope<B: Backend> {
    body: B::Term,
    vars: Vec<B::Var>,
    values: Vec<B::Term>,
}

impl<B: Backend> Scope<B> {
    fn under(mut term: &B::Term) -> Option<Self> {
        let mut vars = Vec::new();
        while let Shape::Binder(_, hint, _, _, body) = B::view(term) {
            vars.push(B::fresh(hint, vars.len() as u32));
            term = body;
        }
        let values = vars.iter().map(|&var| B::term(Shape::Free(var))).collect();
        (!vars.is_empty()).then(|| Self { body: term.clone(), vars, values })
    }

    fn open(&self) -> B::Term {
        B::instantiate(&self.body, &self.values)
    }
}

fn operating<B: Backend>(export: &Export, operation: Operation) -> Trial<'_> {
    let roots = Environment::<B>::new(export).roots();
    let scopes = Vec::from_iter(roots.iter().filter_map(Scope::<B>::under));
    let hasher = RandomState::default();
    Box::new(move || {
        let open_all = || Vec::from_iter(scopes.iter().map(Scope::open));
        let close_all = |opened: &[B::Term]| {
            Vec::from_iter(scopes.iter().zip(opened).map(|(it, term)| B::close(term, &it.vars)))
        };
        let bodies = || scopes.iter().map(|scope| &scope.body);
        let (time, closed) = match operation {
            Operation::Instantiate => {
                let (time, opened) = timed(open_all);
                (time, close_all(&opened))
            }
            Operation::Close => {
                let opened = open_all();
                timed(|| close_all(&opened))
            }
            Operation::InstantiateAndHash => {
                let hashed = scopes.iter().map(Scope::open).inspect(|term| {
                    black_box(hasher.hash_one(term));
                });
                let (time, opened) = timed(|| Vec::from_iter(hashed));
                (time, close_all(&opened))
            }
            Operation::HasVars => {
                let opened = open_all();
                let (time, answers) = timed(|| Vec::from_iter(opened.iter().map(B::has_vars)));
                let changed = bodies().zip(&opened).map(|(body, opened)| body != opened);
                ensure!(changed.eq(answers), "a term is wrong about its free variables");
                return Ok(time);
            }
        };
        ensure!(bodies().eq(&closed), "closing does not undo opening");
        Ok(time)
    })
}
