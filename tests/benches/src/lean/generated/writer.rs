//! Writes the lines of an export, from terms in a small prefix notation.
//!
//! The forms are `(fun x A y B body)`, `(all x A y B body)`, `(let x A value body)`, `(. S 0 of)`,
//! `(f a b)`, `Prop`, `Type`, `12`, `"text"` and names. `Sort:u` and `Eq:1` take levels, each a
//! number or a parameter.

use std::iter::Peekable;
use std::str::SplitWhitespace;

use foldhash::HashMap;
use serde_json::{Value, json};

type Tokens<'a> = Peekable<SplitWhitespace<'a>>;

#[derive(Default)]
pub struct Writer {
    pub text: String,
    /// For each kind of line, the number of each item. Equal items are written once.
    numbers: HashMap<&'static str, HashMap<String, usize>>,
}

impl Writer {
    pub fn line(&mut self, line: &Value) {
        self.text += &format!("{line}\n");
    }

    fn item(&mut self, kind: &'static str, mut item: Value) -> usize {
        let numbers = self.numbers.entry(kind).or_default();
        let next = numbers.len() + 1;
        let number = *numbers.entry(item.to_string()).or_insert(next);
        if number == next {
            item[kind] = number.into();
            self.line(&item);
        }
        number
    }

    pub fn name(&mut self, name: &str) -> usize {
        name.split('.')
            .fold(0, |pre, part| self.item("in", json!({"str": {"pre": pre, "str": part}})))
    }

    fn level(&mut self, level: &str) -> usize {
        if let Ok(number) = level.parse::<u32>() {
            return (0..number).fold(0, |below, _| self.item("il", json!({"succ": below})));
        }
        let name = self.name(level);
        self.item("il", json!({"param": name}))
    }

    pub fn term(&mut self, source: &str) -> usize {
        let spaced = source.replace('(', " ( ").replace(')', " ) ");
        let mut tokens = spaced.split_whitespace().peekable();
        let term = self.parse(&mut tokens, &[]);
        assert!(tokens.next().is_none(), "more than one term in {source}");
        term
    }

    fn parse<'a>(&mut self, tokens: &mut Tokens<'a>, scope: &[&'a str]) -> usize {
        let first = next(tokens);
        if first != "(" {
            return self.word(first, scope);
        }
        let term = match tokens.next_if(|word| ["fun", "all", "let", "."].contains(word)) {
            Some("fun") => self.binders("lam", tokens, scope),
            Some("all") => self.binders("forallE", tokens, scope),
            Some("let") => {
                let var = next(tokens);
                let (ty, value) = (self.parse(tokens, scope), self.parse(tokens, scope));
                let (name, body) = (self.name(var), self.parse(tokens, &[scope, &[var]].concat()));
                let parts = json!({"name": name, "type": ty, "value": value, "body": body});
                self.item("ie", json!({"letE": parts}))
            }
            Some(_) => {
                let name = self.name(next(tokens));
                let index: u32 = next(tokens).parse().expect("the number of a field");
                let of = self.parse(tokens, scope);
                self.item("ie", json!({"proj": {"typeName": name, "idx": index, "struct": of}}))
            }
            None => {
                let mut function = self.parse(tokens, scope);
                while tokens.peek() != Some(&")") {
                    let argument = self.parse(tokens, scope);
                    function = self.item("ie", json!({"app": {"fn": function, "arg": argument}}));
                }
                function
            }
        };
        assert_eq!(next(tokens), ")");
        term
    }

    fn binders<'a>(&mut self, tag: &str, tokens: &mut Tokens<'a>, scope: &[&'a str]) -> usize {
        if tokens.peek() == Some(&"(") || tokens.clone().nth(1) == Some(")") {
            return self.parse(tokens, scope);
        }
        let var = next(tokens);
        let (name, ty) = (self.name(var), self.parse(tokens, scope));
        let body = self.binders(tag, tokens, &[scope, &[var]].concat());
        let parts = json!({"name": name, "type": ty, "body": body, "binderInfo": "default"});
        self.item("ie", json!({tag: parts}))
    }

    fn word(&mut self, word: &str, scope: &[&str]) -> usize {
        let (name, levels) = word.split_once(':').unwrap_or((word, ""));
        let levels = Vec::from_iter(levels.split_terminator(':').map(|level| self.level(level)));
        let item = match name {
            _ if let Some(index) = scope.iter().rev().position(|var| *var == word) => {
                json!({"bvar": index})
            }
            _ if word.starts_with('"') => json!({"strVal": word.trim_matches('"')}),
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => json!({"natVal": word}),
            "Prop" => json!({"sort": 0}),
            "Type" => json!({"sort": self.level("1")}),
            "Sort" => json!({"sort": levels[0]}),
            _ => json!({"const": {"name": self.name(name), "us": levels}}),
        };
        self.item("ie", item)
    }

    /// The fields `more`, and those of every declaration. `head` is like `Eq:u`.
    pub fn constant(&mut self, head: &str, ty: &str, mut more: Value) -> Value {
        let names = Vec::from_iter(head.split(':').map(|name| self.name(name)));
        more["name"] = names[0].into();
        more["levelParams"] = names[1..].into();
        more["type"] = self.term(ty).into();
        more
    }
}

fn next<'a>(tokens: &mut Tokens<'a>) -> &'a str {
    tokens.next().expect("the term ends early")
}
