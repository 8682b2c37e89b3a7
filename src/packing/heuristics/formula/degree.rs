//! How much a score can change as the packing grows.
//!
//! A part of a formula that follows the packing, but knows neither the item nor the bin, is one of its weights. In
//! `sum(unpacked*s*r)` those are the values of `unpacked`, and the score has the degree 1 in them: if none changes by
//! more than 1%, then neither does the score. So pairing can keep a ceiling on the scores of a bin.

use super::language::{Expression, Formula, Function, Operator, Variable};

/// The powers with which the weights multiply a value, and with which they divide it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Degree {
    pub(crate) above: f64,
    pub(crate) below: f64,
}

#[derive(Clone, Copy)]
struct Term {
    /// This is `None` if the form of the term does not tell.
    degree: Option<Degree>,
    /// 1 if it is never negative, and -1 if it is never positive.
    sign: Option<i8>,
    /// Whether it differs from one pair of an item and a bin to the next.
    is_of_pair: bool,
}

impl Degree {
    pub(crate) const ZERO: Self = Self { above: 0.0, below: 0.0 };
    pub(crate) const ONE: Self = Self { above: 1.0, below: 0.0 };
}

impl Formula {
    /// Returns `None` if its form does not tell.
    pub(crate) fn degree(&self) -> Option<Degree> {
        self.term(&self.expression).degree
    }

    fn term(&self, expression: &Expression) -> Term {
        let number = |value: f64| Term {
            degree: Some(Degree::ZERO),
            sign: Some(value.signum() as i8),
            is_of_pair: false,
        };
        let term = match expression {
            Expression::Number(value) => number(*value),
            Expression::Constant(name) => number(self.constants[name]),
            Expression::Random(_) => Term { degree: None, sign: Some(1), is_of_pair: true },
            Expression::Variable(variable) => Term {
                degree: Some(if variable.follows_packing() { Degree::ONE } else { Degree::ZERO }),
                sign: Some(1),
                is_of_pair: matches!(
                    variable,
                    Variable::Size | Variable::Demand | Variable::RoomShare | Variable::Room
                ),
            },
            Expression::Negation(operand) => self.term(operand).negated(),
            Expression::Binary(operator, operands) => {
                let (a, b) = (self.term(&operands[0]), self.term(&operands[1]));
                match (operator, self.value(&operands[1])) {
                    (Operator::Plus, _) => a.beside(b),
                    (Operator::Minus, _) => a.beside(b.negated()),
                    (Operator::Times, _) => a.times(b),
                    (Operator::Over, _) => a.times(b.power(-1.0)),
                    (Operator::Power, Some(exponent)) => a.power(exponent),
                    _ => a.times(b).in_any_function(None),
                }
            }
            Expression::Call(function, arguments) => {
                let terms: Vec<Term> = arguments.iter().map(|argument| self.term(argument)).collect();
                match function {
                    Function::Sum | Function::Mean | Function::Minimum | Function::Maximum => {
                        terms.iter().copied().fold(terms[0], Term::beside)
                    }
                    Function::If => terms[0].in_any_function(Some(1)).times(terms[1].beside(terms[2])),
                    Function::SquareRoot => terms[0].power(0.5),
                    Function::Absolute => Term { sign: Some(1), ..terms[0] },
                    Function::Exponential => terms[0].in_any_function(Some(1)),
                    _ => terms[0].in_any_function(None),
                }
            }
        };
        let is_weight = !term.is_of_pair && !term.is_fixed();
        if is_weight { Term { degree: term.sign.map(|_| Degree::ONE), ..term } } else { term }
    }

    fn value(&self, expression: &Expression) -> Option<f64> {
        match expression {
            Expression::Number(number) => Some(*number),
            Expression::Constant(name) => Some(self.constants[name]),
            Expression::Negation(operand) => Some(-self.value(operand)?),
            _ => None,
        }
    }
}

impl Term {
    fn is_fixed(self) -> bool {
        self.degree == Some(Degree::ZERO)
    }

    fn negated(self) -> Self {
        Self { sign: self.sign.map(|sign| -sign), ..self }
    }

    /// A sum of the two, or a choice between them. Terms of opposite signs can cancel, and then a small change of
    /// either is a large one of the result.
    fn beside(self, other: Self) -> Self {
        let sign = self.sign.filter(|_| self.sign == other.sign);
        let degree =
            self.degree.filter(|_| self.degree == other.degree && (self.is_fixed() || sign.is_some()));
        Self { degree, sign, is_of_pair: self.is_of_pair || other.is_of_pair }
    }

    fn times(self, other: Self) -> Self {
        let degrees = self.degree.zip(other.degree);
        Self {
            degree: degrees.map(|(a, b)| Degree { above: a.above + b.above, below: a.below + b.below }),
            sign: self.sign.zip(other.sign).map(|(a, b)| a * b),
            is_of_pair: self.is_of_pair || other.is_of_pair,
        }
    }

    fn power(self, exponent: f64) -> Self {
        let degree = self.degree.map(|Degree { above, below }| match exponent < 0.0 {
            true => Degree { above: below * -exponent, below: above * -exponent },
            false => Degree { above: above * exponent, below: below * exponent },
        });
        let is_odd = exponent.rem_euclid(2.0) == 1.0;
        Self { degree, sign: if is_odd { self.sign } else { Some(1) }, ..self }
    }

    /// The result of a function about which nothing is known but its sign.
    fn in_any_function(self, sign: Option<i8>) -> Self {
        Self { degree: self.degree.filter(|_| self.is_fixed()), sign, ..self }
    }
}
