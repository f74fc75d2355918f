//! Reads the ndjson format of lean4export, version 3.

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use foldhash::HashMap;
use serde::Deserialize;
use serde_json::Value;

use super::export::{
    BinderInfo, Constructor, Declaration, Export, LevelEntry, Literal, NameId, Quantifier,
    Recursor, Role, TermEntry,
};

/// Leaves the back ends room to add binders to an index.
const INDEX_LIMIT: u32 = 1 << 24;

pub fn read(name: &str, text: &str) -> Result<Export> {
    let mut reader = Reader {
        export: Export {
            name: name.to_owned(),
            names: vec![String::new()],
            levels: vec![LevelEntry::Zero],
            terms: Vec::new(),
            declarations: Vec::new(),
        },
        names: Numbering::from_iter([(0, 0)]),
        levels: Numbering::from_iter([(0, 0)]),
        terms: Numbering::default(),
        ranges: Vec::new(),
    };
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        reader.line(line).with_context(|| format!("line {number}"))?;
    }
    Ok(reader.export)
}

/// From the file's numbers to positions in our tables.
type Numbering = HashMap<usize, usize>;

struct Reader {
    export: Export,
    names: Numbering,
    levels: Numbering,
    terms: Numbering,
    /// For each term, how many binders it needs around it.
    ranges: Vec<u32>,
}

impl Reader {
    fn line(&mut self, line: &str) -> Result<()> {
        let Value::Object(mut object) = serde_json::from_str(line)? else { bail!("not an object") };
        let numbers = ["in", "il", "ie"].map(|key| object.remove(key));
        let [(tag, body)] = Vec::from_iter(&object)[..] else { bail!("expected exactly one item") };
        match &numbers {
            [Some(id), None, None] => {
                let at = self.add_name(tag, body)?;
                define(&mut self.names, id, at)
            }
            [None, Some(id), None] => {
                let at = self.add_level(tag, body)?;
                define(&mut self.levels, id, at)
            }
            [None, None, Some(id)] => {
                let at = self.add_term(tag, body)?;
                define(&mut self.terms, id, at)
            }
            [None, None, None] => self.add_declarations(tag, body),
            _ => bail!("more than one of `in`, `il` and `ie`"),
        }
    }

    fn add_name(&mut self, tag: &str, body: &Value) -> Result<usize> {
        let last = match tag {
            "str" => field::<String>(body, "str")?,
            "num" => field::<u64>(body, "i")?.to_string(),
            _ => bail!("unknown kind of name `{tag}`"),
        };
        let name = match self.name(&body["pre"])? {
            0 => last,
            prefix => format!("{}.{last}", self.export.names[prefix as usize]),
        };
        self.export.names.push(name);
        Ok(self.export.names.len() - 1)
    }

    fn add_level(&mut self, tag: &str, body: &Value) -> Result<usize> {
        let entry = match tag {
            "succ" => LevelEntry::Succ(self.level(body)?),
            "max" => LevelEntry::Max(self.level(&body[0])?, self.level(&body[1])?),
            "imax" => LevelEntry::IMax(self.level(&body[0])?, self.level(&body[1])?),
            "param" => LevelEntry::Param(self.name(body)?),
            _ => bail!("unknown kind of level `{tag}`"),
        };
        self.export.levels.push(entry);
        Ok(self.export.levels.len() - 1)
    }

    fn add_term(&mut self, tag: &str, body: &Value) -> Result<usize> {
        let term = |key: &str| self.term(&body[key]).with_context(|| format!("in `{key}`"));
        let name = || self.name(&body["name"]);
        let binder = |quantifier| -> Result<_> {
            let info: BinderInfo = field(body, "binderInfo")?;
            Ok(TermEntry::Binder(quantifier, name()?, info, term("type")?, term("body")?))
        };
        let literal = |literal| TermEntry::Literal(Arc::new(literal));
        let entry = match tag {
            "mdata" => return term("expr"),
            "bvar" => TermEntry::Bound(u32::deserialize(body)?),
            "sort" => TermEntry::Sort(self.level(body)?),
            "const" => TermEntry::Const(name()?, list(body, "us", |id| self.level(id))?),
            "app" => TermEntry::App(term("fn")?, term("arg")?),
            "lam" => binder(Quantifier::Lam)?,
            "forallE" => binder(Quantifier::Pi)?,
            "letE" => TermEntry::Let(name()?, term("type")?, term("value")?, term("body")?),
            "proj" => {
                TermEntry::Proj(self.name(&body["typeName"])?, field(body, "idx")?, term("struct")?)
            }
            "natVal" => literal(Literal::Nat(String::deserialize(body)?.parse()?)),
            "strVal" => literal(Literal::Str(String::deserialize(body)?)),
            _ => bail!("unknown kind of expression `{tag}`"),
        };
        let range = |term: usize| self.ranges[term];
        let under = |term| range(term).saturating_sub(1);
        let range = match entry {
            TermEntry::Bound(index) => index.saturating_add(1),
            TermEntry::App(function, argument) => range(function).max(range(argument)),
            TermEntry::Binder(.., ty, body) => range(ty).max(under(body)),
            TermEntry::Let(_, ty, value, body) => range(ty).max(range(value)).max(under(body)),
            TermEntry::Proj(.., of) => range(of),
            TermEntry::Sort(_) | TermEntry::Const(..) | TermEntry::Literal(_) => 0,
        };
        ensure!(range <= INDEX_LIMIT, "the index is too large");
        self.ranges.push(range);
        self.export.terms.push(entry);
        Ok(self.export.terms.len() - 1)
    }

    fn add_declarations(&mut self, tag: &str, body: &Value) -> Result<()> {
        let declarations = match tag {
            "meta" => Vec::new(),
            "inductive" => {
                let group = |key| list(body, key, |each| self.declaration(key, each));
                [group("types")?, group("ctors")?, group("recs")?].into_iter().flatten().collect()
            }
            _ => vec![self.declaration(tag, body)?],
        };
        self.export.declarations.extend(declarations);
        Ok(())
    }

    fn declaration(&self, tag: &str, body: &Value) -> Result<Declaration<usize, NameId>> {
        let role = self.role(tag, body)?;
        let has_value = matches!(tag, "def" | "thm" | "opaque");
        Ok(Declaration {
            name: self.name(&body["name"])?,
            params: list(body, "levelParams", |id| self.name(id))?,
            ty: self.closed_term(&body["type"])?,
            value: has_value.then(|| self.closed_term(&body["value"])).transpose()?,
            rules: match role {
                Role::Recursor(_) => list(body, "rules", |rule| self.closed_term(&rule["rhs"]))?,
                _ => Vec::new(),
            },
            role,
        })
    }

    fn role(&self, tag: &str, body: &Value) -> Result<Role> {
        let count = |key| field::<u32>(body, key).map(|count| count as usize);
        Ok(match tag {
            "axiom" | "opaque" => Role::Inert,
            "thm" => Role::Definition { height: 0 },
            "def" => Role::Definition {
                height: match body["hints"].as_str() {
                    Some("opaque") => 0,
                    Some("abbrev") => u64::MAX,
                    _ => 1 + u64::from(field::<u32>(&body["hints"], "regular")?),
                },
            },
            "quot" => match field::<&str>(body, "kind")? {
                "type" => Role::Inert,
                "ctor" => Role::QuotMk,
                "lift" => Role::QuotElim { major: 5 },
                "ind" => Role::QuotElim { major: 4 },
                kind => bail!("unknown kind of quotient declaration `{kind}`"),
            },
            "types" => Role::Inductive {
                params: count("numParams")?,
                indices: count("numIndices")?,
                constructors: list(body, "ctors", |id| self.name(id))?,
                is_recursive: field(body, "isRec")?,
            },
            "ctors" => Role::Constructor(Constructor {
                inductive: self.name(&body["induct"])?,
                params: count("numParams")?,
                fields: count("numFields")?,
            }),
            "recs" => Role::Recursor(Recursor {
                prefix: count("numParams")? + count("numMotives")? + count("numMinors")?,
                indices: count("numIndices")?,
                constructors: list(body, "rules", |rule| self.name(&rule["ctor"]))?,
                has_k: field(body, "k")?,
            }),
            _ => bail!("unknown kind of declaration `{tag}`"),
        })
    }

    fn name(&self, id: &Value) -> Result<NameId> {
        Ok(find(&self.names, id, "name")?.try_into()?)
    }

    fn level(&self, id: &Value) -> Result<usize> {
        find(&self.levels, id, "level")
    }

    fn term(&self, id: &Value) -> Result<usize> {
        find(&self.terms, id, "expression")
    }

    fn closed_term(&self, id: &Value) -> Result<usize> {
        let term = self.term(id)?;
        ensure!(self.ranges[term] == 0, "expression {id} has an index with no binder");
        Ok(term)
    }
}

fn define(numbering: &mut Numbering, id: &Value, at: usize) -> Result<()> {
    ensure!(numbering.insert(usize::deserialize(id)?, at).is_none(), "number {id} is taken");
    Ok(())
}

fn find(numbering: &Numbering, id: &Value, what: &str) -> Result<usize> {
    let found = usize::deserialize(id).ok().and_then(|id| numbering.get(&id));
    found.copied().with_context(|| format!("no earlier line defines {what} {id}"))
}

fn field<'a, T: Deserialize<'a>>(body: &'a Value, key: &str) -> Result<T> {
    T::deserialize(&body[key]).with_context(|| format!("in `{key}`"))
}

fn list<T>(body: &Value, key: &str, item: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    body[key].as_array().with_context(|| format!("`{key}` is no list"))?.iter().map(item).collect()
}
