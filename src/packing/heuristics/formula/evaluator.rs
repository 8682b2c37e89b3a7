//! Running a formula's program on a batch of candidates. Each instruction is one loop over the batch, so the time for
//! choosing the instruction is shared by all of them.

use std::cell::Cell;
use std::sync::Arc;

use super::compiler::{Candidates, Side, compile};
use super::language::Formula;
use super::program::{ColumnInstruction, Instruction, Operand, Operation, Program, StepInput};
use crate::error::Error;
use crate::packing::heuristics::engine::{SimdPath, vectorised};
use crate::packing::problem::Instance;
use crate::packing::random::Stream;
use crate::packing::work::{StopSignal, Unfinished};
use crate::wording::{listed, quoted};

/// Candidates come in blocks of this many.
pub(crate) const LANES: usize = 8;

/// One number for each candidate of a block.
pub(crate) type Row = [f64; LANES];

/// A batch has as many blocks as lets all columns stay in the fastest cache, within these limits.
const ROWS_IN_CACHE: usize = 384;
const FEWEST_BLOCKS: usize = 13;
pub(crate) const MOST_BLOCKS: usize = 64;

/// What all candidates of one choice have in common, in whole amounts.
#[derive(Default)]
pub(crate) struct Step<'a> {
    /// The room for which an item is chosen, or the item for which a bin is.
    pub(crate) partner: &'a [u64],
    pub(crate) unpacked: &'a [u128],
    pub(crate) unpacked_items: usize,
    pub(crate) total_room: &'a [u128],
}

pub(crate) struct Evaluator {
    formula: Arc<Formula>,
    program: Program,
    simd: SimdPath,
    /// Only a formula with `random()` has one.
    stream: Option<Box<Stream>>,
    of_step: Vec<f64>,
    /// The columns one after another, each with a row for each block of a batch.
    rows: Vec<Row>,
    batch_size: usize,
}

/// An operand, as a loop over the batch sees it.
#[derive(Clone, Copy)]
enum Input<'a> {
    Same(f64),
    /// These are cells, because the result may go into the same column.
    Column(&'a [Cell<Row>]),
}

impl Evaluator {
    pub(crate) fn new(
        formula: &Arc<Formula>,
        candidates: &Candidates<'_>,
        simd: SimdPath,
        stream: &mut Stream,
    ) -> Self {
        let program = compile(formula, candidates);
        let batch_size = (ROWS_IN_CACHE / program.columns).clamp(FEWEST_BLOCKS, MOST_BLOCKS);
        let batch_size = batch_size.min(candidates.instance.len() / LANES + 1);
        Self {
            formula: formula.clone(),
            simd,
            stream: formula.is_random().then(|| Box::new(stream.fork())),
            of_step: vec![0.0; program.for_step.len()],
            rows: vec![[0.0; LANES]; program.columns * batch_size],
            batch_size,
            program,
        }
    }

    /// The most blocks of a batch. It has no bearing on any value.
    pub(crate) fn batch_size(&self) -> usize {
        self.batch_size
    }

    pub(crate) fn start_step(&mut self, step: &Step<'_>) {
        for (position, instruction) in self.program.for_step.iter().enumerate() {
            self.of_step[position] = match *instruction {
                Instruction::Read(StepInput::Partner(dimension)) => step.partner[dimension] as f64,
                Instruction::Read(StepInput::Unpacked(dimension)) => step.unpacked[dimension] as f64,
                Instruction::Read(StepInput::TotalRoom(dimension)) => step.total_room[dimension] as f64,
                Instruction::Read(StepInput::UnpackedItems) => step.unpacked_items as f64,
                Instruction::Apply(operation, [a, b]) => {
                    operation.apply(shared_value(a, &self.of_step), shared_value(b, &self.of_step))
                }
            };
        }
    }

    /// The formula's [weights](super::degree) in the last step.
    pub(crate) fn weights(&self) -> Vec<f64> {
        self.program.weights.iter().map(|&position| self.of_step[position]).collect()
    }

    /// Puts a block, which has a row for each dimension, at a position of the batch. `lanes` has one bit for each
    /// of its candidates. Only those draw random numbers, one candidate after the other.
    #[inline(always)]
    pub(crate) fn set_block(&mut self, position: usize, block: &[Row], lanes: u64) {
        let mut at = position;
        for row in block {
            self.rows[at] = *row;
            at += self.batch_size;
        }
        if let Some(stream) = &mut self.stream {
            for lane in (0..LANES).filter(|lane| lanes >> lane & 1 == 1) {
                let draws = self.rows[at..].iter_mut().step_by(self.batch_size).take(self.formula.draws);
                draws.for_each(|row| row[lane] = stream.fraction());
            }
        }
    }

    /// Gives the values of the first so many blocks, which must have been set since the last call.
    #[inline(never)]
    pub(crate) fn evaluate(&mut self, blocks: usize) -> &[Row] {
        vectorised!(self.simd, _simd => self.run_program(blocks));
        match self.program.result {
            Operand::Column(column) => &self.rows[column * self.batch_size..][..blocks],
            shared => {
                self.rows[..blocks].fill([shared_value(shared, &self.of_step); LANES]);
                &self.rows[..blocks]
            }
        }
    }

    #[inline(always)]
    fn run_program(&mut self, blocks: usize) {
        let rows: &[Cell<Row>] = Cell::from_mut(&mut self.rows[..]).as_slice_of_cells();
        let column = |column: usize| &rows[column * self.batch_size..][..blocks];
        let input = |operand: Operand| match operand {
            Operand::Column(number) => Input::Column(column(number)),
            shared => Input::Same(shared_value(shared, &self.of_step)),
        };

        for &ColumnInstruction { operation, operands: [a, b], addend, target } in &self.program.for_candidates
        {
            let (a, b, target) = (input(a), input(b), column(target));
            if changes_nothing(operation, a, b, target) {
                continue;
            }
            if let Some(addend) = addend {
                add_products(a, b, column(addend), target);
                continue;
            }
            // Each of these operations gets loops of its own, which the compiler turns into vector instructions.
            macro_rules! specialised {
                ($($quick:ident)+) => {
                    match operation {
                        $(Operation::$quick => apply_to_all(Operation::$quick, a, b, target),)+
                        slow => apply_slowly(slow, a, b, target),
                    }
                };
            }
            specialised!(Add Subtract Multiply Divide Minimum Maximum Less AtMost Equal When Unless Absolute SquareRoot);
        }
    }

    /// The error for a value that is not a number. `room` is that of the bin, if one had a part in it.
    pub(crate) fn not_a_number(&self, instance: &Instance, item: usize, room: Option<&[u64]>) -> Error {
        let in_bin =
            room.map_or_else(String::new, |room| format!(", and a bin with the room {}", listed(room)));
        let constants = listed(self.formula.constants().map(|(name, value)| format!("{name}={value}")));
        let constants = if constants.is_empty() { constants } else { format!(" with {constants}") };
        let cause = format!(
            "{}{constants} is not a number for the demands {}{in_bin}. That comes of 0/0, of infinity minus infinity or times 0, \
             or of the root or logarithm of a negative number; `if` can give such a case a value",
            quoted(&self.formula.to_string()),
            listed(instance.item(item))
        );
        Error::new(cause).of_item(item)
    }
}

/// For each item, a number that ranks it as the formula does. None of them is negative zero.
pub(crate) fn item_weights(
    formula: &Arc<Formula>,
    instance: &Instance,
    simd: SimdPath,
    stream: &mut Stream,
    stop: &StopSignal,
) -> Result<Vec<f64>, Unfinished> {
    let dimensions = instance.dimensions();
    let candidates = Candidates { instance, side: Side::Size, size_of_one: &vec![1.0; dimensions] };
    let mut evaluator = Evaluator::new(formula, &candidates, simd, stream);
    evaluator.start_step(&Step::default());

    let mut weights: Vec<f64> = Vec::with_capacity(instance.len() + LANES);
    let mut block: Vec<Row> = vec![[0.0; LANES]; dimensions];
    for batch in instance.demands().chunks(evaluator.batch_size * LANES * dimensions) {
        stop.check()?;
        let blocks = batch.chunks(LANES * dimensions);
        for (position, items) in blocks.clone().enumerate() {
            for (lane, demands) in (0..LANES).zip(items.chunks_exact(dimensions)) {
                // No demand needs the highest bit, and signed numbers are converted faster.
                block.iter_mut().zip(demands).for_each(|(row, &demand)| row[lane] = demand as i64 as f64);
            }
            evaluator.set_block(position, &block, u64::MAX);
        }
        weights.extend(evaluator.evaluate(blocks.len()).as_flattened().iter().map(|weight| weight + 0.0));
    }

    weights.truncate(instance.len());
    match weights.iter().position(|weight| weight.is_nan()) {
        Some(item) => Err(evaluator.not_a_number(instance, item, None).into()),
        None => Ok(weights),
    }
}

/// The value of an operand that is no column.
#[inline(always)]
fn shared_value(operand: Operand, of_step: &[f64]) -> f64 {
    match operand {
        Operand::Known(bits) => f64::from_bits(bits),
        Operand::OfStep(position) => of_step[position],
        Operand::Column(_) => unreachable!("a column has no single value"),
    }
}

/// Whether an operation leaves its column as it is. Much of an `if` does, if all candidates share its condition.
#[inline(always)]
fn changes_nothing(operation: Operation, a: Input<'_>, b: Input<'_>, target: &[Cell<Row>]) -> bool {
    match (operation, a, b) {
        (Operation::When, Input::Same(condition), Input::Column(own)) => {
            condition != 0.0 && std::ptr::eq(own, target)
        }
        (Operation::Add, Input::Column(own), Input::Same(term)) => term == 0.0 && std::ptr::eq(own, target),
        _ => false,
    }
}

#[inline(always)]
fn apply_to_all(operation: Operation, a: Input<'_>, b: Input<'_>, target: &[Cell<Row>]) {
    match (a, b) {
        (Input::Column(a), Input::Column(b)) => {
            for ((target, a), b) in target.iter().zip(a).zip(b) {
                target.set(apply_to_row(operation, a.get(), b.get()));
            }
        }
        (Input::Column(a), Input::Same(b)) => {
            for (target, a) in target.iter().zip(a) {
                target.set(apply_to_row(operation, a.get(), [b; LANES]));
            }
        }
        (Input::Same(a), Input::Column(b)) => {
            for (target, b) in target.iter().zip(b) {
                target.set(apply_to_row(operation, [a; LANES], b.get()));
            }
        }
        (Input::Same(_), Input::Same(_)) => unreachable!("that is computed once for the step"),
    }
}

#[inline(always)]
fn add_products(a: Input<'_>, b: Input<'_>, addend: &[Cell<Row>], target: &[Cell<Row>]) {
    let sums = target.iter().zip(addend);
    match (a, b) {
        (Input::Column(a), Input::Column(b)) => {
            for (((target, sum), a), b) in sums.zip(a).zip(b) {
                target.set(apply_to_row(
                    Operation::Add,
                    sum.get(),
                    apply_to_row(Operation::Multiply, a.get(), b.get()),
                ));
            }
        }
        (Input::Column(a), Input::Same(b)) | (Input::Same(b), Input::Column(a)) => {
            for ((target, sum), a) in sums.zip(a) {
                target.set(apply_to_row(
                    Operation::Add,
                    sum.get(),
                    apply_to_row(Operation::Multiply, a.get(), [b; LANES]),
                ));
            }
        }
        (Input::Same(_), Input::Same(_)) => unreachable!("that is computed once for the step"),
    }
}

/// For the operations that have no vector instruction.
#[inline(never)]
fn apply_slowly(operation: Operation, a: Input<'_>, b: Input<'_>, target: &[Cell<Row>]) {
    apply_to_all(operation, a, b, target);
}

#[inline(always)]
fn apply_to_row(operation: Operation, mut a: Row, b: Row) -> Row {
    for lane in 0..LANES {
        a[lane] = operation.apply(a[lane], b[lane]);
    }
    a
}
