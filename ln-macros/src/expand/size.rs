//! The derives' output grows no faster than their input.

use proc_macro2::{TokenStream, TokenTree};

use crate::attr::Derive;

const DERIVES: [Derive; 7] = [
    Derive::PermType,
    Derive::LocallyNameless,
    Derive::Subst,
    Derive::Pattern,
    Derive::Subterms,
    Derive::NameFree,
    Derive::Generate,
];

fn tokens(stream: TokenStream) -> usize {
    let size =
        |tree| if let TokenTree::Group(group) = tree { 1 + tokens(group.stream()) } else { 1 };
    stream.into_iter().map(size).sum()
}

/// Ten times as many copies of `part`, each with its own number for `@`, go where `whole` has `...`.
/// As many patterns go where it has `LATE`.
fn assert_linear(whole: &str, part: &str) {
    for (position, derive) in DERIVES.into_iter().enumerate() {
        let [small, large] = [5, 50].map(|count| {
            let parts: String = (0..count).map(|it| part.replace('@', &it.to_string())).collect();
            let late: String = (0..count).map(|it| format!("late{it}: Pat,")).collect();
            let whole = whole.replace("LATE", &late);
            let output =
                super::derive(derive, &syn::parse_str(&whole.replace("...", &parts)).unwrap());
            let is_refused = output.to_string().contains("compile_error");
            assert!(
                !is_refused || matches!(derive, Derive::Pattern | Derive::NameFree),
                "{output}"
            );
            tokens(output)
        });
        assert!(
            large <= 10 * small,
            "derive {position} gives {small} and then {large} tokens for `{part}`"
        );
    }
}

#[test]
fn in_the_number_of_variants() {
    let whole = "enum Term<A> { #[var] Var(Name), ... }";
    assert_linear(whole, "App@(Node<Self>, Vec<Node<Self>>, Other@<A>),");
    assert_linear(whole, "Lam@(Hint, #[binder] Node<Self>),");
    assert_linear(whole, "Case@ { pattern: Pat, #[binder(of = pattern)] body: Node<Self> },");
}

#[test]
fn in_the_number_of_fields() {
    let whole = "enum Term<A> { #[var] Var(Name), Wide { ... } }";
    assert_linear(whole, "field@: Other@<A>,");
    assert_linear(whole, "#[binder] body@: Node<Self>,");
    assert_linear(whole, "hint@: Hint, #[binder] body@: Node<Self>,");
    assert_linear(whole, "pattern@: Pat, #[binder(of = pattern@)] body@: Node<Self>,");
    assert_linear(whole, "#[binder(of = pattern@)] body@: Node<Self>, pattern@: Pat,");
    assert_linear("struct Wide { ... LATE }", "#[binder(of = late@)] body@: Node<Term>,");
}
