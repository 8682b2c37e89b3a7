//! Arithmetic that keeps ties exact.
//!
//! In floating point, 0.1 + 0.2 is more than 0.3, so an item of (10, 20) would weigh more than one of (30, 0). But the
//! denominators of a formula, such as capacities, are known before any item is. So each value is a fraction, of which
//! the program computes only the numerator. Whole numbers below 2⁵³ are exact in floating point.

use num_integer::Integer;

use super::program::{Operand, Operation, ProgramBuilder};

pub(super) const LARGEST_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
/// A number with more decimals is taken as it is.
const MOST_DECIMALS: u32 = 9;
/// A power with a whole exponent up to this is multiplied out, which is exact and fast.
const MOST_FACTORS: f64 = 16.0;

#[derive(Clone, Copy)]
pub(super) struct Fraction {
    pub(super) numerator: Operand,
    denominator: u128,
    /// Whether the numerator is a whole number, and so has not been rounded.
    is_exact: bool,
}

impl Fraction {
    pub(super) fn exact(numerator: Operand, denominator: u128) -> Self {
        Self { numerator, denominator, is_exact: true }
    }

    pub(super) fn rounded(number: Operand) -> Self {
        Self { numerator: number, denominator: 1, is_exact: false }
    }

    /// A number as the decimal that it was written as: 0.25 is 1 ÷ 4.
    pub(super) fn decimal(number: f64) -> Self {
        let with_denominator = |denominator: u64| {
            let numerator = (number * denominator as f64).round();
            (numerator.abs() < LARGEST_EXACT && numerator / denominator as f64 == number).then(|| {
                let common = denominator.gcd(&(numerator.abs() as u64));
                Self::exact(Operand::known(numerator / common as f64), (denominator / common).into())
            })
        };
        let as_decimal = (0..=MOST_DECIMALS).find_map(|decimals| with_denominator(10_u64.pow(decimals)));
        as_decimal.unwrap_or(Self::rounded(Operand::known(number)))
    }

    fn value(self) -> Option<f64> {
        Some(self.numerator.value()? / self.denominator as f64)
    }
}

/// Each of these adds to the program what the numerator of its result needs.
impl ProgramBuilder {
    /// A sum, a difference, a minimum or a maximum.
    pub(super) fn combine(&mut self, operation: Operation, a: Fraction, b: Fraction) -> Fraction {
        let [a, b] = self.with_common_denominator(a, b);
        let numerator = self.apply(operation, a.numerator, b.numerator);
        Fraction { numerator, denominator: a.denominator, is_exact: a.is_exact && b.is_exact }
    }

    pub(super) fn compare(&mut self, operation: Operation, a: Fraction, b: Fraction) -> Fraction {
        // A rounded 7 ÷ 100 equals 0.07, but a hundred times it is not 7.
        let [a, b] = match a.is_exact && b.is_exact {
            true => self.with_common_denominator(a, b),
            false => [a, b].map(|side| self.divided_out(side)),
        };
        Fraction::exact(self.apply(operation, a.numerator, b.numerator), 1)
    }

    pub(super) fn choose(&mut self, condition: Fraction, then: Fraction, otherwise: Fraction) -> Fraction {
        let [then, otherwise] = self.with_common_denominator(then, otherwise);
        let [then, otherwise] =
            [(Operation::When, then), (Operation::Unless, otherwise)].map(|(operation, value)| Fraction {
                numerator: self.apply(operation, condition.numerator, value.numerator),
                ..value
            });
        self.combine(Operation::Add, then, otherwise)
    }

    pub(super) fn multiply(&mut self, a: Fraction, b: Fraction) -> Fraction {
        let Some(denominator) = a.denominator.checked_mul(b.denominator) else {
            let [a, b] = [a, b].map(|factor| self.divided_out(factor));
            return self.multiply(a, b);
        };
        let numerator = self.apply(Operation::Multiply, a.numerator, b.numerator);
        Fraction { numerator, denominator, is_exact: a.is_exact && b.is_exact }
    }

    pub(super) fn divide(&mut self, a: Fraction, b: Fraction) -> Fraction {
        // The inverse of a known fraction is a known fraction.
        if let Some(divisor) =
            b.numerator.value().filter(|known| b.is_exact && (1.0..LARGEST_EXACT).contains(known))
        {
            let common = b.denominator.gcd(&(divisor as u128));
            let numerator = Operand::known((b.denominator / common) as f64);
            return self.multiply(a, Fraction::exact(numerator, divisor as u128 / common));
        }
        // One division of exact numbers rounds equal quotients alike.
        let [a, b] = self.with_common_denominator(a, b);
        Fraction::rounded(self.apply(Operation::Divide, a.numerator, b.numerator))
    }

    pub(super) fn power(&mut self, base: Fraction, exponent: Fraction) -> Fraction {
        match exponent.value() {
            Some(0.5) => self.function(Operation::SquareRoot, base),
            Some(whole) if whole.fract() == 0.0 && whole.abs() <= MOST_FACTORS => {
                // By squaring, from the highest bit of the exponent down.
                let (one, factors) = (Fraction::decimal(1.0), whole.abs() as u32);
                let product = (0..=factors.checked_ilog2().unwrap_or(0)).rev().fold(one, |product, bit| {
                    let square = self.multiply(product, product);
                    if factors >> bit & 1 == 1 { self.multiply(square, base) } else { square }
                });
                if whole < 0.0 { self.divide(one, product) } else { product }
            }
            _ => {
                let [base, exponent] = [base, exponent].map(|side| self.divided_out(side).numerator);
                Fraction::rounded(self.apply(Operation::Power, base, exponent))
            }
        }
    }

    /// An operation on one number.
    pub(super) fn function(&mut self, operation: Operation, argument: Fraction) -> Fraction {
        let root = argument.denominator.isqrt();
        let argument = match operation {
            Operation::Absolute => argument,
            Operation::SquareRoot if root * root == argument.denominator => {
                Fraction { denominator: root, is_exact: false, ..argument }
            }
            _ => Fraction::rounded(self.divided_out(argument).numerator),
        };
        Fraction { numerator: self.apply(operation, argument.numerator, argument.numerator), ..argument }
    }

    fn with_common_denominator(&mut self, a: Fraction, b: Fraction) -> [Fraction; 2] {
        let multiple = a.denominator.checked_mul(b.denominator / a.denominator.gcd(&b.denominator));
        [a, b].map(|side| match multiple {
            Some(denominator) => {
                let factor = Operand::known((denominator / side.denominator) as f64);
                Fraction {
                    numerator: self.apply(Operation::Multiply, side.numerator, factor),
                    denominator,
                    ..side
                }
            }
            None => self.divided_out(side),
        })
    }

    /// The same number with the denominator 1.
    fn divided_out(&mut self, fraction: Fraction) -> Fraction {
        let denominator = Operand::known(fraction.denominator as f64);
        Fraction {
            numerator: self.apply(Operation::Divide, fraction.numerator, denominator),
            denominator: 1,
            is_exact: fraction.is_exact && fraction.denominator == 1,
        }
    }
}
