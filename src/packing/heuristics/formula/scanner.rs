//! Cutting a formula's text into tokens, and pointing at one that is a mistake.

use std::fmt::Display;

use super::language::Operator;
use crate::error::{Error, error};
use crate::wording::printable;

/// A message shows at most this many characters on either side of a mistake.
const SHOWN_AROUND: usize = 50;

/// A number, a name, an operator or any other single character. At the end of the formula, its text is empty.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    start: usize,
}

pub(super) struct Scanner<'a> {
    formula: &'a str,
    /// The first token that has not been taken.
    pub(super) next: Token<'a>,
}

impl Token<'_> {
    pub(super) fn is_number(self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_digit() || first == '.')
    }

    pub(super) fn is_name(self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
    }
}

impl<'a> Scanner<'a> {
    pub(super) fn new(formula: &'a str) -> Self {
        Self { formula, next: token_from(formula, 0) }
    }

    pub(super) fn take(&mut self) -> Token<'a> {
        let following = token_from(self.formula, self.next.start + self.next.text.len());
        std::mem::replace(&mut self.next, following)
    }

    /// Takes the next token if it has this text, and says whether it had.
    pub(super) fn skip(&mut self, text: &str) -> bool {
        self.next.text == text && !self.take().text.is_empty()
    }

    /// The cause, and below it the formula with carets under the token.
    pub(super) fn mistake(&self, token: Token<'_>, cause: impl Display) -> Error {
        // A formula may go over several lines of a manifest, but the carets need it on one.
        let on_one_line = |text: &str| printable(&text.replace(char::is_whitespace, " "));
        let before: Vec<char> = on_one_line(&self.formula[..token.start]).chars().collect();
        let rest: Vec<char> = on_one_line(&self.formula[token.start..]).chars().collect();

        let (first, end) = (before.len().saturating_sub(SHOWN_AROUND), rest.len().min(SHOWN_AROUND));
        let dots = |is_cut: bool| is_cut.then_some('…');
        let before: String = dots(first > 0).iter().chain(&before[first..]).collect();
        let rest: String = rest[..end].iter().chain(&dots(end < rest.len())).collect();
        let carets = "^".repeat(token.text.chars().count().clamp(1, SHOWN_AROUND));
        error!("{cause}\n    {before}{}\n    {}{carets}", rest.trim_end(), " ".repeat(before.chars().count()))
    }
}

/// The first token at or after a position.
fn token_from(formula: &str, position: usize) -> Token<'_> {
    let rest = formula[position..].trim_start();
    let all = Token { text: rest, start: formula.len() - rest.len() };
    let length = if all.is_number() {
        length_of_number(rest.as_bytes())
    } else if all.is_name() {
        rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
    } else if rest.get(..2).is_some_and(|pair| Operator::named(pair).is_some() || pair == "**") {
        2
    } else {
        rest.chars().next().map_or(0, char::len_utf8)
    };
    Token { text: &rest[..length], ..all }
}

/// Digits and points, and an exponent such as `e-3` if one follows. Whether that makes a number is not checked here.
fn length_of_number(text: &[u8]) -> usize {
    let digits = |text: &[u8]| text.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'.').count();
    let mantissa = digits(text);
    let exponent = match &text[mantissa..] {
        [b'e' | b'E', b'+' | b'-', rest @ ..] if digits(rest) > 0 => 2 + digits(rest),
        [b'e' | b'E', rest @ ..] if digits(rest) > 0 => 1 + digits(rest),
        _ => 0,
    };
    mantissa + exponent
}
