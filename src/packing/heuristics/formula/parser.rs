//! Reading a formula by precedence climbing, and checking that it gives one number.

use std::collections::BTreeMap;

use super::language::{Expression, Formula, Function, Operator, Precedence, Role, Variable};
use super::scanner::{Scanner, Token};
use crate::error::{Error, Result, bail};
use crate::wording::{listed, nearest, quoted, thousands};

const MAX_LENGTH: usize = 2_000;
/// Of brackets, calls, signs and exponents within each other.
const MAX_DEPTH: usize = 64;

/// A constant takes the place of any other variable with its name, so a new variable breaks no formula.
const NEVER_CONSTANTS: [Variable; 5] =
    [Variable::Size, Variable::RoomShare, Variable::Demand, Variable::Room, Variable::Capacity];

/// Reads a formula. `constant` gives the value of a name if the user has set one.
pub(crate) fn parse(
    text: &str,
    role: Role,
    constant: &dyn Fn(&str) -> Result<Option<f64>>,
) -> Result<Formula> {
    check_length(text)?;
    let scanner = Scanner::new(text);
    let mut parser = Parser {
        scanner,
        role,
        constant,
        constants: BTreeMap::new(),
        draws: 0,
        follows_packing: false,
        depth: 0,
    };
    let whole = parser.expression(Precedence::Comparison)?;
    parser.expect("", "an operator")?;
    if let Some(vector) = whole.vector {
        let cause = format!(
            "`{}` has a value for each dimension, but the formula must give one number; \
             reduce it with sum, prod, mean, min or max",
            vector.text
        );
        return Err(parser.scanner.mistake(vector, cause));
    }

    let Parser { constants, draws, follows_packing, .. } = parser;
    let formula = Formula { expression: whole.expression, constants, draws, follows_packing };
    // The canonical form is read again from outcome files, and it can be the longer one, as `0.5` is for `.5`.
    check_length(&formula.to_string()).map(|()| formula)
}

fn check_length(text: &str) -> Result<()> {
    if text.chars().nth(MAX_LENGTH).is_some() {
        bail!("the formula is longer than the limit of {} characters", thousands(MAX_LENGTH));
    }
    Ok(())
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    role: Role,
    constant: &'a dyn Fn(&str) -> Result<Option<f64>>,
    constants: BTreeMap<String, f64>,
    draws: usize,
    follows_packing: bool,
    depth: usize,
}

struct Parsed<'a> {
    expression: Expression,
    /// If it has a value for each dimension, the first variable that makes it so.
    vector: Option<Token<'a>>,
}

impl<'a> Parser<'a> {
    /// Reads on for as long as the operators bind at least so tightly.
    fn expression(&mut self, loosest: Precedence) -> Result<Parsed<'a>> {
        let mut left = self.operand()?;
        let mut has_compared = false;
        while let Some(operator) =
            Operator::named(self.scanner.next.text).filter(|operator| operator.precedence() >= loosest)
        {
            let token = self.scanner.take();
            let needed = operator.operand_precedences()[1];
            let right = match operator.precedence() {
                Precedence::Comparison if std::mem::replace(&mut has_compared, true) => {
                    let cause = "comparisons cannot be chained; write (a < b) * (b < c) for both";
                    return Err(self.scanner.mistake(token, cause));
                }
                Precedence::Power => self.nested(token, needed)?,
                _ => self.expression(needed)?,
            };
            left = Parsed {
                vector: left.vector.or(right.vector),
                expression: Expression::Binary(operator, Box::new([left.expression, right.expression])),
            };
        }
        Ok(left)
    }

    /// The same within what a token has opened.
    fn nested(&mut self, opening: Token<'_>, loosest: Precedence) -> Result<Parsed<'a>> {
        if self.depth == MAX_DEPTH {
            let cause = format!("the formula is nested deeper than the limit of {MAX_DEPTH} levels");
            return Err(self.scanner.mistake(opening, cause));
        }
        self.depth += 1;
        self.expression(loosest).inspect(|_| self.depth -= 1)
    }

    fn operand(&mut self) -> Result<Parsed<'a>> {
        let token = self.scanner.take();
        match token.text {
            "(" => {
                let inner = self.nested(token, Precedence::Comparison)?;
                self.expect(")", "an operator or `)`").map(|()| inner)
            }
            "+" => self.nested(token, Precedence::Negation),
            "-" => {
                let Parsed { expression, vector } = self.nested(token, Precedence::Negation)?;
                Ok(Parsed { expression: Expression::Negation(Box::new(expression)), vector })
            }
            _ if token.is_number() => match token.text.parse::<f64>() {
                Ok(number) if number.is_finite() => {
                    Ok(Parsed { expression: Expression::Number(number), vector: None })
                }
                _ => {
                    Err(self.scanner.mistake(token, format!("{} is not a finite number", quoted(token.text))))
                }
            },
            _ if token.is_name() && self.scanner.skip("(") => self.call(token),
            _ if token.is_name() => self.name(token),
            _ => Err(self.unexpected(token, "a number, a name or `(`")),
        }
    }

    fn name(&mut self, name: Token<'a>) -> Result<Parsed<'a>> {
        let variable = Variable::named(name.text);
        if variable.is_none_or(|variable| !NEVER_CONSTANTS.contains(&variable))
            && let Some(value) =
                (self.constant)(name.text).map_err(|cause| self.scanner.mistake(name, cause))?
        {
            self.constants.insert(name.text.to_owned(), value);
            return Ok(Parsed { expression: Expression::Constant(name.text.to_owned()), vector: None });
        }

        let known =
            Variable::ALL.iter().filter(|known| known.is_known_to(self.role)).map(|known| known.word());
        let cause = match variable {
            Some(variable) if variable.is_known_to(self.role) => {
                self.follows_packing |= variable.follows_packing();
                let vector = variable.is_vector().then_some(name);
                return Ok(Parsed { expression: Expression::Variable(variable), vector });
            }
            Some(variable) if variable.follows_packing() => {
                format!("a weight is computed before anything is packed, so it has no `{}`", name.text)
            }
            Some(_) => format!("only a score knows a bin, and has `{}`", name.text),
            None if Function::named(name.text).is_some() => {
                format!("the function `{}` needs brackets", name.text)
            }
            None => format!(
                "{} is unknown; give it a value as a constant, or use one of {}",
                quoted(name.text),
                listed(known)
            ),
        };
        Err(self.scanner.mistake(name, cause))
    }

    /// The opening bracket has been taken.
    fn call(&mut self, name: Token<'a>) -> Result<Parsed<'a>> {
        let Some(function) = Function::named(name.text) else {
            let known = Function::ALL.iter().map(|function| function.word());
            let advice = nearest(name.text, known.clone()).map_or_else(
                || format!("expected one of {}", listed(known)),
                |meant| format!("did you mean `{meant}`?"),
            );
            return Err(self
                .scanner
                .mistake(name, format!("there is no function {}; {advice}", quoted(name.text))));
        };

        let mut arguments: Vec<Parsed<'a>> = Vec::new();
        while !self.scanner.skip(")") {
            if !arguments.is_empty() {
                self.expect(",", "an operator, `,` or `)`")?;
            }
            arguments.push(self.nested(name, Precedence::Comparison)?);
        }

        let vector = arguments.iter().find_map(|argument| argument.vector);
        let reduces = arguments.len() == 1 && vector.is_some();
        let (is_fine, takes, reduces): (bool, &str, bool) = match function {
            Function::Sum | Function::Product | Function::Mean => (reduces, "one vector, such as s", true),
            Function::Minimum | Function::Maximum => {
                (reduces || arguments.len() > 1, "one vector, or several values to compare", reduces)
            }
            Function::If => (arguments.len() == 3, "a condition and two values", false),
            Function::Random => (arguments.is_empty(), "nothing", false),
            _ => (arguments.len() == 1, "one value", false),
        };
        if !is_fine {
            return Err(self.scanner.mistake(name, format!("`{}` takes {takes}", name.text)));
        }

        let expression = if function == Function::Random {
            self.draws += 1;
            Expression::Random(self.draws - 1)
        } else {
            Expression::Call(function, arguments.into_iter().map(|argument| argument.expression).collect())
        };
        Ok(Parsed { expression, vector: vector.filter(|_| !reduces) })
    }

    fn expect(&mut self, text: &str, expected: &str) -> Result<()> {
        let token = self.scanner.take();
        if token.text == text { Ok(()) } else { Err(self.unexpected(token, expected)) }
    }

    fn unexpected(&self, token: Token<'_>, expected: &str) -> Error {
        // These are the habits of other languages.
        let advice = match token.text {
            "**" => "; a power is written with ^",
            "=" => "; equality is written ==",
            "[" => "; sum(s*(axis==1)) is the size in the first dimension",
            "&" | "|" | "and" | "or" => {
                "; a condition is 1 or 0, so * stands for \"and\", and max for \"or\""
            }
            "?" | "if" => "; a choice is written if(condition, a, b)",
            _ if token.is_name() || token.text == "(" => "; a product is written with *",
            _ => "",
        };
        let found =
            if token.text.is_empty() { "the end of the formula".to_owned() } else { quoted(token.text) };
        self.scanner.mistake(token, format!("expected {expected}, found {found}{advice}"))
    }
}
