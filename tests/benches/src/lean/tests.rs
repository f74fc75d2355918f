use anyhow::Result;
use clap::ValueEnum;

use super::backends::kernel::Kernel;
use super::backends::ours::Ours;
use super::backends::{Backend, Choice};
use super::environment::Environment;
use super::reader::read;
use super::runs::{Conduct, check_all};
use super::size::Size;
use super::{Export, generated};

fn sample() -> Export {
    read("sample", &generated::text()).unwrap()
}

#[test]
fn the_back_ends_accept_the_generated_export_and_agree() -> Result<()> {
    let export = sample();
    assert_eq!(export.gap(), None);
    Conduct::agreed(&export, Choice::value_variants())?;
    check_all(&Environment::<Ours>::new(&export), 2)?;
    check_all(&Environment::<Kernel>::new(&export), 2)
}

#[test]
fn false_claims_are_rejected() {
    let cast = "(Eq.rec:1:1 Nat a (fun c Nat k (Eq:1 Nat a c) Nat) 7 b h)";
    for (context, ty, left, right) in [
        ("", "Nat", "(twice 2)", "5"),
        ("n Nat", "Nat", "(Nat.add n 2)", "(Nat.succ n)"),
        ("a Nat b Nat", "Nat", "a", "b"),
        ("a Nat b Nat h (Eq:1 Nat a b)", "Nat", cast, "7"),
        ("p Pair", "Pair", "(swap p)", "p"),
        ("P Prop Q Prop", "Prop", "P", "Q"),
        ("f (all n Nat Nat)", "(all n Nat Nat)", "(fun n Nat (f 0))", "f"),
        ("", "String", "\"a\"", "(String.mk (List.nil:0 Char))"),
        ("", "Type", "Type", "Type"),
        ("", "Nat", "(twice Unit.unit)", "(twice Unit.unit)"),
    ] {
        let export = read("false", &generated::with_claim(context, ty, left, right)).unwrap();
        let ours = check_all(&Environment::<Ours>::new(&export), 1);
        let kernel = check_all(&Environment::<Kernel>::new(&export), 1);
        for verdict in [ours, kernel] {
            assert_eq!(verdict.expect_err(left).to_string(), "claim is rejected");
        }
    }
}

#[test]
fn the_back_ends_intern_alike() {
    fn nodes<B: Backend>(export: &Export) -> [usize; 2] {
        let roots = Environment::<B>::new(export).roots();
        [&roots, &B::intern(&roots).0].map(|roots| Size::of::<B>(roots).nodes)
    }
    let [before, after] = nodes::<Ours>(&sample());
    assert!(after < before);
    assert_eq!(nodes::<Kernel>(&sample()), [before, after]);
}

#[test]
fn a_bad_line_is_named() {
    for (line, message) in [
        ("{", "EOF"),
        (r#"{"ie":1,"app":{"fn":0,"arg":1}}"#, "no earlier line defines expression 1"),
        (r#"{"ie":0,"sort":0}"#, "number 0 is taken"),
        (r#"{"ie":1,"hole":0}"#, "unknown kind of expression"),
        (r#"{"ie":1,"bvar":4294967295}"#, "too large"),
        (r#"{"axiom":{"name":0,"levelParams":[],"type":0}}"#, "an index with no binder"),
    ] {
        let error = read("bad", &format!("{{\"ie\":0,\"bvar\":0}}\n{line}")).err().expect(line);
        let error = format!("{error:#}");
        assert!(error.starts_with("line 2: ") && error.contains(message), "{error}");
    }
}

#[test]
fn metadata_is_looked_through_and_gaps_are_found() -> Result<()> {
    let text = r#"{"in":1,"str":{"pre":0,"str":"A"}}
        {"ie":0,"const":{"name":1,"us":[]}}
        {"ie":1,"mdata":{"expr":0,"data":{}}}
        {"axiom":{"name":0,"levelParams":[],"type":1}}"#;
    let export = read("gap", text)?;
    assert_eq!((export.terms.len(), export.declarations[0].ty), (1, 0));
    assert_eq!(export.gap().as_deref(), Some("it does not declare A"));
    Ok(())
}
