//! Printing. It opens nothing, so it reads each `Bind` as it is stored.

use std::fmt;

use ln_runtime::prelude::*;

use crate::{Scope, Term};

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let namer = Namer::new().reserve(["Type", "Nat", "S", "induction"]);
        f.write_str(&namer.print(|names| print(self, names)))
    }
}

fn print(term: &Term, names: &mut NameScope) -> String {
    match term {
        Term::Var(x) => names.name(*x),
        Term::Type => "Type".into(),
        Term::Nat => "Nat".into(),
        Term::Zero => "0".into(),
        Term::Succ(n) => format!("S({})", print(n, names)),
        Term::Pi(scope) => format!("(Π{})", print_scope(scope, names)),
        Term::Lam(scope) => format!("(λ{})", print_scope(scope, names)),
        Term::App(function, arguments) => {
            let arguments: Vec<_> = arguments.iter().map(|term| print(term, names)).collect();
            format!("{}({})", print(function, names), arguments.join(", "))
        }
        Term::Induction { target, motive, base, step } => {
            let (target, base) = (print(target, names), print(base, names));
            let n = names.binder(*motive.pattern());
            let claim = names.under(&n, |names| print(motive.closed_body(), names));
            let both = names.binders(&["n", "result"].map(Hint::new));
            let step = names.under(&both, |names| print(step, names));
            let (m, result) = (&both[0], &both[1]);
            format!("induction({target}, {n}. {claim}, {base}, {m} {result}. {step})")
        }
    }
}

fn print_scope(scope: &Scope, names: &mut NameScope) -> String {
    let binders = names.binders(scope.pattern());
    let entries = names.entries(scope.pattern(), &binders, |names, (_, of), own| {
        format!("{}: {}", own[0], print(of, names))
    });
    let body = names.under(&binders, |names| print(scope.closed_body(), names));
    format!("{}. {body}", entries.join(", "))
}
