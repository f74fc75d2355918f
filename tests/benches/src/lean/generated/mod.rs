//! A small export that needs each rule of the checker, for when there is no corpus.

mod writer;

use serde_json::json;

use self::writer::Writer;

/// Every declaration in it is well typed.
pub fn text() -> String {
    let mut writer = Writer::default();
    writer.types();
    writer.definitions();
    writer.theorems();
    writer.text
}

/// The same, with one more theorem.
#[cfg(test)]
pub fn with_claim(context: &str, ty: &str, left: &str, right: &str) -> String {
    let mut writer = Writer::default();
    writer.types();
    writer.definitions();
    writer.by_reflexivity("claim", context, ty, left, right);
    writer.text
}

/// A constructor's name, number of fields and type.
type Constructor<'a> = (&'a str, usize, &'a str);

impl Writer {
    fn types(&mut self) {
        let (zero, succ) = (("Nat.zero", 0, "Nat"), ("Nat.succ", 1, "(all n Nat Nat)"));
        let cases = "C (all n Nat Sort:u) z (C Nat.zero) s (all n Nat h (C n) (C (Nat.succ n)))";
        let rules = [("", "z"), ("n Nat", "(s n (Nat.rec:u C z s n))")];
        self.inductive("Nat", "Type", [0, 0], &[zero, succ]);
        self.recursor("Nat.rec:u", [0, 0], cases, "n Nat (C n)", &[zero, succ], &rules);

        let refl = ("Eq.refl:u", 0, "(all A Sort:u a A (Eq:u A a a))");
        let cases = "A Sort:u a A C (all b A h (Eq:u A a b) Sort:v) r (C a (Eq.refl:u A a))";
        let result = "b A h (Eq:u A a b) (C b h)";
        self.inductive("Eq:u", "(all A Sort:u a A b A Prop)", [2, 1], &[refl]);
        self.recursor("Eq.rec:v:u", [2, 1], cases, result, &[refl], &[("", "r")]);

        let pair = ("Pair.mk", 2, "(all a Nat b Nat Pair)");
        let cases = "C (all p Pair Sort:u) f (all a Nat b Nat (C (Pair.mk a b)))";
        let rules = [("a Nat b Nat", "(f a b)")];
        self.inductive("Pair", "Type", [0, 0], &[pair]);
        self.recursor("Pair.rec:u", [0, 0], cases, "p Pair (C p)", &[pair], &rules);

        self.inductive("Unit", "Type", [0, 0], &[("Unit.unit", 0, "Unit")]);
        self.inductive("Char", "Type", [0, 0], &[("Char.ofNat", 1, "(all n Nat Char)")]);
        let nil = ("List.nil:u", 0, "(all A Type (List:u A))");
        let cons = ("List.cons:u", 2, "(all A Type a A l (List:u A) (List:u A))");
        self.inductive("List:u", "(all A Type Type)", [1, 0], &[nil, cons]);
        let string = ("String.mk", 1, "(all l (List:0 Char) String)");
        self.inductive("String", "Type", [0, 0], &[string]);

        let on = "A Sort:u r (all a A b A Prop)";
        let lift = "B Sort:v f (all a A B) h (all a A b A k (r a b) (Eq:v B (f a) (f b)))";
        for (head, kind, rest) in [
            ("Quot:u", "type", "Sort:u"),
            ("Quot.mk:u", "ctor", "a A (Quot:u A r)"),
            ("Quot.lift:u:v", "lift", &format!("{lift} q (Quot:u A r) B")),
        ] {
            let constant =
                self.constant(head, &format!("(all {on} {rest})"), json!({"kind": kind}));
            self.line(&json!({"quot": constant}));
        }
    }

    fn definitions(&mut self) {
        let add = "(Nat.rec:1 (fun n Nat Nat) a (fun n Nat sum Nat (Nat.succ sum)) b)";
        self.define("Nat.add", 1, "a Nat b Nat", "Nat", add);
        self.define("id:u", 1, "A Sort:u a A", "A", "a");
        self.define("twice", 2, "n Nat", "Nat", "(let m Nat (id:1 Nat n) (Nat.add m m))");
        self.define("swap", 1, "p Pair", "Pair", "(Pair.mk (. Pair 1 p) (. Pair 0 p))");
    }

    fn theorems(&mut self) {
        let cast = "(Eq.rec:1:1 Nat a (fun b Nat k (Eq:1 Nat a b) Nat) 7 a h)";
        let first = "(Pair.rec:1 (fun q Pair Nat) (fun a Nat b Nat a) p)";
        let respects = "h (all a Nat b Nat k (r a b) (Eq:1 Nat (f a) (f b)))";
        let quotient = format!("r (all a Nat b Nat Prop) f (all a Nat Nat) {respects}");
        let lifted = "(Quot.lift:1:1 Nat r Nat f h (Quot.mk:1 Nat r 3))";
        let letter = "(String.mk (List.cons:0 Char (Char.ofNat 97) (List.nil:0 Char)))";
        let tower =
            |leaf: &str| (0..8).fold(leaf.to_owned(), |half, _| format!("(f {half} {half})"));
        let (low, high) = (tower("n"), tower("(id:1 Nat n)"));
        for (name, context, ty, left, right) in [
            ("iota", "n Nat", "Nat", "(Nat.add n 2)", "(Nat.succ (Nat.succ n))"),
            ("numbers", "", "Nat", "(twice 18446744073709551616)", "36893488147419103232"),
            ("k", "a Nat h (Eq:1 Nat a a)", "Nat", cast, "7"),
            ("major_eta", "p Pair", "Nat", first, "(. Pair 0 p)"),
            ("pair_eta", "p Pair", "Pair", "(swap (swap p))", "p"),
            ("eta", "f (all n Nat Nat)", "(all n Nat Nat)", "(fun n Nat (f n))", "f"),
            ("irrelevance", "P Prop f (all p P Nat) p P q P", "Nat", "(f p)", "(f q)"),
            ("unit", "a Unit b Unit", "Unit", "a", "b"),
            ("quotient", &quotient, "Nat", lifted, "(f 3)"),
            ("string", "", "String", "\"a\"", letter),
            ("shared", "f (all a Nat b Nat Nat) n Nat", "Nat", &low, &high),
        ] {
            self.by_reflexivity(name, context, ty, left, right);
        }
    }

    fn by_reflexivity(&mut self, name: &str, context: &str, ty: &str, left: &str, right: &str) {
        let value = self.term(&format!("(fun {context} (Eq.refl:1 {ty} {left}))"));
        let claim = format!("(all {context} (Eq:1 {ty} {left} {right}))");
        let constant = self.constant(name, &claim, json!({"value": value}));
        self.line(&json!({"thm": constant}));
    }

    fn define(&mut self, head: &str, height: u32, context: &str, ty: &str, body: &str) {
        let value = self.term(&format!("(fun {context} {body})"));
        let more = json!({"value": value, "hints": {"regular": height}});
        let constant = self.constant(head, &format!("(all {context} {ty})"), more);
        self.line(&json!({"def": constant}));
    }

    fn inductive(&mut self, head: &str, ty: &str, counts: [usize; 2], all: &[Constructor]) {
        let ([params, indices], inductive) = (counts, self.name(name_in(head)));
        let constructors = Vec::from_iter(all.iter().map(|&(head, fields, ty)| {
            let more = json!({"induct": inductive, "numParams": params, "numFields": fields});
            self.constant(head, ty, more)
        }));
        let more = json!({
            "numParams": params,
            "numIndices": indices,
            "ctors": Vec::from_iter(constructors.iter().map(|each| &each["name"])),
            // A constructor names its type once as the result, and again for each recursive field.
            "isRec": all.iter().any(|(.., ty)| ty.matches(head).count() > 1),
        });
        let types = [self.constant(head, ty, more)];
        self.line(&json!({"inductive": {"types": types, "ctors": constructors, "recs": []}}));
    }

    /// `cases` binds the parameters, the motive and the minor premises. A rule binds the fields.
    fn recursor(
        &mut self,
        head: &str,
        [params, indices]: [usize; 2],
        cases: &str,
        result: &str,
        constructors: &[Constructor],
        rules: &[(&str, &str)],
    ) {
        let rules = Vec::from_iter(constructors.iter().zip(rules).map(|(of, (fields, body))| {
            let rhs = self.term(&format!("(fun {cases} {fields} {body})"));
            json!({"ctor": self.name(name_in(of.0)), "nfields": of.1, "rhs": rhs})
        }));
        let more = json!({
            "numParams": params,
            "numIndices": indices,
            "numMotives": 1,
            "numMinors": rules.len(),
            "rules": rules,
            "k": name_in(head) == "Eq.rec",
        });
        let recursors = [self.constant(head, &format!("(all {cases} {result})"), more)];
        self.line(&json!({"inductive": {"types": [], "ctors": [], "recs": recursors}}));
    }
}

fn name_in(head: &str) -> &str {
    head.split_once(':').map_or(head, |(name, _)| name)
}
