//! Text: bytes are decoded, split into tokens and parsed, and processes are printed.

mod advice;
mod cursor;
mod decode;
mod error;
mod lex;
mod link;
mod parse;
mod prefix;
mod print;
mod scope;
mod size;
mod words;

use std::str::FromStr;

use self::error::Fault;
pub use self::error::ParseError;
use self::parse::Parser;
use self::words::Words;
use crate::model::Model;
use crate::process::Process;

const MAX_TOKENS: usize = 4_000_000;

impl Model {
    /// The size of the largest text that is read, in bytes.
    pub const MAX_BYTES: usize = 16 << 20;

    /// Reads a model from the contents of a file, in UTF-8 or UTF-16.
    ///
    /// # Errors
    /// If the bytes are not text, or the text is not a model.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ParseError> {
        check_size(bytes)?;
        decode::decode(bytes)?.parse()
    }

    /// The places in its text where the reading is probably not the one that the writer meant.
    ///
    /// ```
    /// let model: pi_example::Model = "c?x.([x=a]yes! + [x=b]no!)".parse()?;
    /// assert!(model.warnings()[0].message().starts_with("this match takes in the `+`"));
    /// # Ok::<(), pi_example::ParseError>(())
    /// ```
    #[must_use]
    pub fn warnings(&self) -> &[ParseError] {
        &self.warnings
    }

    /// Reads one process, which may call the definitions of this model.
    ///
    /// # Errors
    /// If the text is not such a process.
    pub fn process(&self, text: &str) -> Result<Process, ParseError> {
        let callees = self.definitions.iter().map(|(name, it)| (name.as_str(), it.callee.clone()));
        let callees = callees.collect();
        read(text, |tokens| {
            let words = Words::of(tokens).defining(self.definitions.keys().map(String::as_str));
            Parser::new(tokens, &words, Some(&callees)).lone_process()
        })
    }
}

impl FromStr for Model {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        read(text, |tokens| link::model(tokens, text))
    }
}

/// Reads names, which commas or spaces separate.
impl FromStr for crate::configuration::Environment {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        read(text, |tokens| Parser::new(tokens, &Words::default(), None).lone_names())
            .map(Self::from_iter)
    }
}

fn read<T>(
    text: &str,
    parse: impl FnOnce(&[lex::Token]) -> Result<T, Fault>,
) -> Result<T, ParseError> {
    check_size(text.as_bytes())?;
    let tokens = check_tokens(text, MAX_TOKENS).and_then(|()| lex::tokens(text, usize::MAX));
    tokens.and_then(|tokens| parse(&tokens)).map_err(|fault| fault.within(text))
}

fn check_tokens(text: &str, most: usize) -> Result<(), Fault> {
    if !lex::has_more_than(text, most)? {
        return Ok(());
    }
    // If its start is already too deep, that says more than its length.
    let start = lex::tokens(text, 1 << 16)?;
    let fault = Parser::new(&start, &Words::of(&start), None).items().err();
    Err(fault.filter(|fault| fault.is_limit).unwrap_or_else(|| {
        Fault::nowhere(format!("the input has more than the limit of {most} names and signs"))
    }))
}

fn check_size(bytes: &[u8]) -> Result<(), ParseError> {
    if bytes.len() <= Model::MAX_BYTES {
        return Ok(());
    }
    let message = format!("the input is larger than the limit of {} MiB", Model::MAX_BYTES >> 20);
    Err(Fault::nowhere(message).within(""))
}

#[cfg(test)]
mod tests {
    use super::check_tokens;

    fn refusal(text: &str, most: usize) -> Option<String> {
        check_tokens(text, most).err().map(|fault| fault.within(text).message().to_owned())
    }

    #[test]
    fn names_and_signs_are_counted_but_not_comments() {
        assert_eq!(refusal("a!b || c' # more", 5), None);
        assert!(refusal("a!b || c'", 4).unwrap().contains("limit of 4 names"));
    }

    #[test]
    fn a_limit_at_the_start_of_a_long_text_is_named_first() {
        let text = "sum x.".repeat(100);
        assert!(refusal(&text, 200).unwrap().contains("nested deeper"));
    }
}
