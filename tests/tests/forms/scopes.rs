//! The one call that closes, opens or instantiates each form.

use ln_runtime::prelude::*;

use crate::encode::{atoms, bind, closed_parts, encode, open_parts};
use crate::generate::sources;
use crate::named::{self, Form, Var};
use crate::property::check;
use crate::syntax::{Annotated, Lets, Parameters, Pat, Shape, Term};

fn closes<P: Shape>(form: Form) {
    check(200, 50, sources(), |mut source| {
        let scope = source.scope(form, 1);
        let (open, closed) = (open_parts::<P>(&scope), closed_parts::<P>(&scope, &[]));
        let atoms = atoms(&scope.pattern.names());
        assert_eq!(open.0.binder_count(), atoms.len());
        assert_eq!(open.0.close_scope(&atoms, &open.1), closed, "{scope:?}");
        let is_used = open != closed;
        assert_eq!(Bind::new(open.0, &atoms, open.1), bind(closed.0, closed.1));
        is_used
    });
}

/// The atoms may repeat, and may be free in the scope already.
fn opens<P: Shape>(form: Form) {
    check(200, 50, sources(), |mut source| {
        let scope = source.scope(form, 1);
        let names: Vec<Var> = scope.pattern.names().iter().map(|x| source.var(x.is_type)).collect();
        let (expected, closed) = (open_parts(&scope.open(&names)), closed_parts::<P>(&scope, &[]));
        assert_eq!(closed.0.open_scope(&atoms(&names), &closed.1), expected, "{scope:?}");
        let is_used = expected != closed;
        assert_eq!(bind(closed.0, closed.1).open_with(&atoms(&names)), expected);
        is_used
    });
}

fn unbinds<P: Shape>(form: Form) {
    check(100, 10, sources(), |mut source| {
        let scopes = [source.neighbour().scope(form, 1), source.scope(form, 1)];
        let [left, right] = scopes.each_ref().map(|scope| {
            let (pattern, bodies) = closed_parts::<P>(scope, &[]);
            bind(pattern, bodies)
        });
        let (atoms, pattern, bodies) = left.unbind_any();
        assert!(pattern_is_open(&pattern) && bodies.lc());
        assert!(atoms.iter().all(|&atom| !left.support().contains(atom)));
        assert_eq!(Bind::new(pattern, &atoms, bodies), left);

        let (atoms, ours, theirs) = left.unbind2_any(&right).unwrap();
        let [s, t] = scopes.map(named::Term::Scope);
        assert_eq!(ours == theirs, s.alpha_eq(&t));
        assert_eq!(theirs, right.open_with(&atoms));
        ours == theirs && s != t
    });
}

/// Whether opening the pattern again finds nothing left to open.
fn pattern_is_open<P: Shape>(pattern: &P) -> bool {
    pattern.open_scope(&pattern.fresh_atoms_any(), &()).0 == *pattern
}

fn instantiates<P: Shape>(form: Form) {
    check(200, 15, sources(), |mut source| {
        let scope = source.scope(form, 1);
        let names = scope.pattern.names();
        // One call takes values of one sort.
        if names.iter().any(|x| x.is_type) {
            return false;
        }
        let pairs: Vec<_> = names.iter().map(|x| (x.clone(), source.value_for(x))).collect();
        let values: Vec<Term> = pairs.iter().map(|(_, value)| encode(value)).collect();
        let expected: Vec<_> =
            scope.bodies.iter().map(|body| encode(&body.subst(&pairs))).collect();
        // In the pattern: rename its names apart, and substitute for those.
        let apart = |i| Var { is_type: false, spelling: format!("apart{i}") };
        let apart: Vec<_> = (0..names.len()).map(apart).collect();
        let mut opened = scope.open(&apart);
        let pairs = Vec::from_iter(apart.into_iter().zip(pairs.into_iter().map(|pair| pair.1)));
        opened.pattern = opened.pattern.subst_embedded(&pairs);
        let both = (open_parts::<P>(&opened).0, expected.clone());

        let (pattern, bodies) = closed_parts::<P>(&scope, &[]);
        assert_eq!(pattern.instantiate_scope(&values, &bodies), both);
        let is_used = bodies != expected;
        let bind = bind(pattern, bodies);
        assert_eq!(bind.instantiate_many(&values), expected);
        assert_eq!(bind.instantiate_with(&values), both);
        is_used
    });
}

macro_rules! forms {
    ($($module:ident: $form:ident, $pattern:ty;)*) => {$(mod $module {
        use super::*;

        forms!(@ $form, $pattern: closes, opens, unbinds, instantiates);
    })*};
    (@ $form:ident, $pattern:ty: $($test:ident),*) => {$(
        #[test]
        fn $test() {
            super::$test::<$pattern>(Form::$form);
        }
    )*};
}

forms! {
    lambda: Lambda, Vec<Hint>;
    arm: Arm, Pat;
    arm_behind_a_node: Arm, Node<Pat>;
    let_star: LetStar, Lets;
    letrec: LetRec, Vec<Hint>;
    annotated_letrec: AnnotatedRec, Annotated;
    pi: Pi, Parameters;
}
