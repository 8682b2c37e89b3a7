//! Turning a formula into a program for one instance. Vectors are written out, one dimension after the other.

use super::fraction::{Fraction, LARGEST_EXACT};
use super::language::{Expression, Formula, Function, Operator, Variable};
use super::program::{Operand, Operation, Program, ProgramBuilder, StepInput};
use crate::packing::problem::Instance;

/// What an evaluator chooses among.
pub(crate) struct Candidates<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) side: Side,
    /// For each dimension, the number that stands for an amount of 1 in the candidates' vectors.
    pub(crate) size_of_one: &'a [f64],
}

/// Which variables the candidates' vectors are. The other two are those of the step's partner.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    /// `s` and `demand`.
    Size,
    /// The same, for a choice of the least. The values are negated.
    LeastSize,
    /// `r` and `room`.
    Room,
}

/// The input columns are the dimensions of the candidates, and then their random numbers. The result is the formula's
/// value times some positive factor, which changes no ranking.
pub(super) fn compile(formula: &Formula, candidates: &Candidates<'_>) -> Program {
    let builder = ProgramBuilder::new(candidates.instance.dimensions() + formula.draws);
    let mut compiler = Compiler { formula, candidates, builder, totals: None };
    let value = compiler.values(&formula.expression)[0];
    let sign = Fraction::decimal(if candidates.side == Side::LeastSize { -1.0 } else { 1.0 });
    let result = compiler.builder.multiply(value, sign).numerator;
    compiler.builder.finish(result)
}

struct Compiler<'a> {
    formula: &'a Formula,
    candidates: &'a Candidates<'a>,
    builder: ProgramBuilder,
    /// The items are added up only if the formula asks for that.
    totals: Option<Vec<u128>>,
}

impl Compiler<'_> {
    /// One value, or one for each dimension.
    fn values(&mut self, expression: &Expression) -> Vec<Fraction> {
        let dimensions = self.candidates.instance.dimensions();
        match expression {
            Expression::Number(number) => vec![Fraction::decimal(*number)],
            Expression::Constant(name) => vec![Fraction::decimal(self.formula.constants[name])],
            Expression::Random(draw) => vec![Fraction::rounded(Operand::Column(dimensions + draw))],
            Expression::Variable(variable) => {
                let length = if variable.is_vector() { dimensions } else { 1 };
                (0..length).map(|dimension| self.variable(*variable, dimension)).collect()
            }
            Expression::Negation(operand) => self
                .in_each_dimension(std::slice::from_ref(operand), |builder, values| {
                    builder.multiply(values[0], Fraction::decimal(-1.0))
                }),
            Expression::Binary(operator, operands) => self
                .in_each_dimension(&operands[..], |builder, values| {
                    binary(builder, *operator, values[0], values[1])
                }),
            Expression::Call(function, arguments) => match (function, &arguments[..]) {
                (
                    Function::Sum
                    | Function::Product
                    | Function::Mean
                    | Function::Minimum
                    | Function::Maximum,
                    [vector],
                ) => {
                    let values = self.values(vector);
                    vec![call(&mut self.builder, *function, &values)]
                }
                _ => self.in_each_dimension(arguments, |builder, values| call(builder, *function, values)),
            },
        }
    }

    /// Applies a rule to the operands' values in each dimension. A single value stands for all dimensions.
    fn in_each_dimension(
        &mut self,
        operands: &[Expression],
        rule: impl Fn(&mut ProgramBuilder, &[Fraction]) -> Fraction,
    ) -> Vec<Fraction> {
        let mut compiled: Vec<Vec<Fraction>> = Vec::new();
        for operand in operands {
            compiled.push(self.values(operand));
        }
        let mut in_dimension: Vec<Fraction> = Vec::new();
        let results = (0..compiled.iter().map(Vec::len).fold(1, usize::max)).map(|dimension| {
            in_dimension.clear();
            in_dimension.extend(compiled.iter().map(|values| values[dimension % values.len()]));
            rule(&mut self.builder, &in_dimension)
        });
        results.collect()
    }

    fn variable(&mut self, variable: Variable, dimension: usize) -> Fraction {
        let Candidates { instance, side, size_of_one } = *self.candidates;
        let capacity = instance.capacities()[dimension];
        let whole = |number: f64| Fraction::exact(Operand::known(number), 1);

        // All amounts get the scale of the candidates, so that those need no conversion. If that scale is too large
        // to be exact, the candidates are brought back to whole amounts instead.
        let given_scale = size_of_one[dimension];
        let is_exact = given_scale.fract() == 0.0 && given_scale * capacity as f64 <= LARGEST_EXACT;
        let scale = if is_exact { given_scale } else { 1.0 };
        let is_candidate = match variable {
            Variable::Size | Variable::Demand => side != Side::Room,
            Variable::RoomShare | Variable::Room => side == Side::Room,
            _ => false,
        };

        let builder = &mut self.builder;
        let amount: Operand = match variable {
            Variable::Capacity => return whole(capacity as f64),
            Variable::Items => return whole(instance.len() as f64),
            Variable::Axis => return whole(dimension as f64 + 1.0),
            Variable::Dimensions => return whole(instance.dimensions() as f64),
            Variable::UnpackedItems => return Fraction::exact(builder.read(StepInput::UnpackedItems), 1),
            Variable::Total => {
                Operand::known(self.totals.get_or_insert_with(|| instance.totals())[dimension] as f64)
            }
            Variable::Unpacked => builder.read(StepInput::Unpacked(dimension)),
            Variable::TotalRoom => builder.read(StepInput::TotalRoom(dimension)),
            _ if !is_candidate => builder.read(StepInput::Partner(dimension)),
            _ if scale == given_scale => Operand::Column(dimension),
            _ => {
                let near =
                    builder.apply(Operation::Divide, Operand::Column(dimension), Operand::known(given_scale));
                builder.apply(Operation::Round, near, near)
            }
        };
        let scaled = builder.apply(
            Operation::Multiply,
            amount,
            Operand::known(if is_candidate { 1.0 } else { scale }),
        );
        let is_share = !matches!(variable, Variable::Demand | Variable::Room);
        Fraction::exact(scaled, scale as u128 * if is_share { capacity.into() } else { 1 })
    }
}

fn binary(builder: &mut ProgramBuilder, operator: Operator, a: Fraction, b: Fraction) -> Fraction {
    match operator {
        Operator::Plus => builder.combine(Operation::Add, a, b),
        Operator::Minus => builder.combine(Operation::Subtract, a, b),
        Operator::Times => builder.multiply(a, b),
        Operator::Over => builder.divide(a, b),
        Operator::Power => builder.power(a, b),
        Operator::Less => builder.compare(Operation::Less, a, b),
        Operator::AtMost => builder.compare(Operation::AtMost, a, b),
        Operator::Greater => builder.compare(Operation::Less, b, a),
        Operator::AtLeast => builder.compare(Operation::AtMost, b, a),
        Operator::Equal => builder.compare(Operation::Equal, a, b),
        Operator::Unequal => {
            let is_equal = builder.compare(Operation::Equal, a, b);
            builder.combine(Operation::Subtract, Fraction::decimal(1.0), is_equal)
        }
    }
}

/// The values are the arguments of the function, or the dimensions of the vector that it reduces.
fn call(builder: &mut ProgramBuilder, function: Function, values: &[Fraction]) -> Fraction {
    let (first, others) = (values[0], values[1..].iter().copied());
    match function {
        Function::Sum => others.fold(first, |sum, value| builder.combine(Operation::Add, sum, value)),
        Function::Product => others.fold(first, |product, value| builder.multiply(product, value)),
        Function::Minimum => {
            others.fold(first, |least, value| builder.combine(Operation::Minimum, least, value))
        }
        Function::Maximum => {
            others.fold(first, |most, value| builder.combine(Operation::Maximum, most, value))
        }
        Function::Mean => {
            let sum = call(builder, Function::Sum, values);
            builder.divide(sum, Fraction::decimal(values.len() as f64))
        }
        Function::Absolute => builder.function(Operation::Absolute, first),
        Function::SquareRoot => builder.function(Operation::SquareRoot, first),
        Function::Exponential => builder.function(Operation::Exponential, first),
        Function::Logarithm => builder.function(Operation::Logarithm, first),
        Function::If => builder.choose(first, values[1], values[2]),
        Function::Random => unreachable!("the parser makes this an expression of its own"),
    }
}
