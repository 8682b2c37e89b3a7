//! How much a formula's value can change when the totals of the packing do, such as `unpacked`.
//!
//! `sum(unpacked*s*r)` has the degree 1: if no total changes by more than 1%, then neither does its value. So pairing
//! can keep a ceiling on the scores of a bin, and need not compute them again after each step.

use super::language::{Expression, Formula, Function, Operator};

/// The powers with which the totals multiply a value, and with which they divide it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Degree {
    pub(crate) above: f64,
    pub(crate) below: f64,
}

#[derive(Clone, Copy)]
struct Term {
    degree: Degree,
    /// 1 if it is never negative, and -1 if it is never positive.
    sign: Option<i8>,
}

impl Degree {
    pub(crate) const ZERO: Self = Self { above: 0.0, below: 0.0 };
    pub(crate) const ONE: Self = Self { above: 1.0, below: 0.0 };

    fn times(self, exponent: f64) -> Self {
        let (above, below) = (self.above * exponent.abs(), self.below * exponent.abs());
        if exponent < 0.0 { Self { above: below, below: above } } else { Self { above, below } }
    }
}

impl Formula {
    /// Returns `None` if its form does not tell.
    pub(crate) fn degree(&self) -> Option<Degree> {
        Some(self.term(&self.expression)?.degree)
    }

    fn term(&self, expression: &Expression) -> Option<Term> {
        let fixed = |sign: Option<i8>| Some(Term { degree: Degree::ZERO, sign });
        match expression {
            Expression::Random(_) => None,
            Expression::Number(_) | Expression::Constant(_) => {
                fixed(Some(self.number(expression)?.signum() as i8))
            }
            Expression::Variable(variable) if variable.follows_packing() => {
                Some(Term { degree: Degree::ONE, sign: Some(1) })
            }
            Expression::Variable(_) => fixed(Some(1)),
            Expression::Negation(operand) => Some(self.term(operand)?.negated()),
            Expression::Binary(operator, operands) => {
                let (a, b) = (self.term(&operands[0])?, self.term(&operands[1])?);
                match (operator, self.number(&operands[1])) {
                    (Operator::Plus, _) => a.beside(b),
                    (Operator::Minus, _) => a.beside(b.negated()),
                    (Operator::Times, _) => Some(a.times(b)),
                    (Operator::Over, _) => Some(a.times(b.power(-1.0))),
                    (Operator::Power, Some(exponent)) => Some(a.power(exponent)),
                    _ => fixed(None).filter(|_| a.is_fixed() && b.is_fixed()),
                }
            }
            Expression::Call(function, arguments) => {
                let terms: Vec<Term> =
                    arguments.iter().map(|argument| self.term(argument)).collect::<Option<_>>()?;
                let first = terms[0];
                match function {
                    Function::Sum | Function::Mean | Function::Minimum | Function::Maximum => {
                        terms.into_iter().try_fold(first, Term::beside)
                    }
                    Function::If => terms[1].beside(terms[2]).filter(|_| first.is_fixed()),
                    Function::SquareRoot => Some(first.power(0.5)),
                    Function::Absolute => Some(Term { sign: Some(1), ..first }),
                    _ => {
                        fixed((*function == Function::Exponential).then_some(1)).filter(|_| first.is_fixed())
                    }
                }
            }
        }
    }

    fn number(&self, expression: &Expression) -> Option<f64> {
        match expression {
            Expression::Number(number) => Some(*number),
            Expression::Constant(name) => Some(self.constants[name]),
            Expression::Negation(operand) => Some(-self.number(operand)?),
            _ => None,
        }
    }
}

impl Term {
    fn is_fixed(self) -> bool {
        self.degree == Degree::ZERO
    }

    fn negated(self) -> Self {
        Self { sign: self.sign.map(|sign| -sign), ..self }
    }

    /// A sum of the two, or a choice between them. Terms of opposite signs can cancel, and then a small change of
    /// either is a large one of the result.
    fn beside(self, other: Self) -> Option<Self> {
        let sign = self.sign.filter(|_| self.sign == other.sign);
        (self.degree == other.degree && (self.is_fixed() || sign.is_some())).then_some(Self { sign, ..self })
    }

    fn times(self, other: Self) -> Self {
        let degree = Degree {
            above: self.degree.above + other.degree.above,
            below: self.degree.below + other.degree.below,
        };
        Self { degree, sign: self.sign.zip(other.sign).map(|(own, other)| own * other) }
    }

    fn power(self, exponent: f64) -> Self {
        let is_odd = exponent.rem_euclid(2.0) == 1.0;
        Self { degree: self.degree.times(exponent), sign: if is_odd { self.sign } else { Some(1) } }
    }
}
