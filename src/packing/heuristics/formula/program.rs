//! A formula as a straight list of operations on two numbers each. It has no jump, so it always ends.
//!
//! A step of a heuristic chooses one of many candidates, which are items or bins. What all candidates of an instance
//! share is computed while the program is built, and what those of a step share is computed once for that step.

use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Minimum,
    Maximum,
    Less,
    AtMost,
    Equal,
    /// The second number if the first is not 0, and else 0. With `Unless`, this makes up an `if`.
    When,
    Unless,
    Power,
    // These ignore their second number.
    Absolute,
    SquareRoot,
    Exponential,
    Logarithm,
    Round,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operand {
    /// The bits of a number that is the same throughout.
    Known(u64),
    /// The result of the instruction at this position in [`Program::for_step`].
    OfStep(usize),
    /// A column, which has one number for each candidate.
    Column(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Instruction {
    Read(StepInput),
    Apply(Operation, [Operand; 2]),
}

/// A whole number that a [`Step`](super::evaluator::Step) supplies, in some dimension.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum StepInput {
    Partner(usize),
    Unpacked(usize),
    TotalRoom(usize),
    UnpackedItems,
}

#[derive(Clone, Copy)]
pub(super) struct ColumnInstruction {
    pub(super) operation: Operation,
    pub(super) operands: [Operand; 2],
    /// A column that is added to a product. That saves a pass over the batch for each term of a sum.
    pub(super) addend: Option<usize>,
    pub(super) target: usize,
}

pub(super) struct Program {
    pub(super) for_step: Vec<Instruction>,
    pub(super) for_candidates: Vec<ColumnInstruction>,
    pub(super) columns: usize,
    /// The first so many columns are the inputs.
    input_columns: usize,
    pub(super) result: Operand,
    /// Positions in `for_step`.
    pub(super) weights: Vec<usize>,
}

/// Builds a program in which nothing is computed twice. Until it is finished, each instruction has its own column.
pub(super) struct ProgramBuilder {
    program: Program,
    results: HashMap<Instruction, Operand>,
}

impl Operation {
    /// IEEE 754 defines most of these exactly, and `libm` computes the others in the same way everywhere.
    ///
    /// What is not a number stays so, even through a comparison, so that a mistake cannot pass unseen. Only the
    /// value that an `if` does not take is dropped.
    #[inline(always)]
    pub(super) fn apply(self, a: f64, b: f64) -> f64 {
        let truth = |holds: bool| if holds { 1.0 } else { 0.0 };
        let compared = |holds: bool| if a.is_nan() | b.is_nan() { f64::NAN } else { truth(holds) };
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Minimum => {
                if (a < b) | a.is_nan() {
                    a
                } else {
                    b
                }
            }
            Self::Maximum => {
                if (a > b) | a.is_nan() {
                    a
                } else {
                    b
                }
            }
            Self::Less => compared(a < b),
            Self::AtMost => compared(a <= b),
            Self::Equal => compared(a == b),
            Self::When => {
                if a == 0.0 {
                    0.0
                } else {
                    b
                }
            }
            Self::Unless => {
                if a.abs() > 0.0 {
                    0.0
                } else {
                    a + b
                }
            }
            Self::Power => libm::pow(a, b),
            Self::Absolute => a.abs(),
            Self::SquareRoot => a.sqrt(),
            Self::Exponential => libm::exp(a),
            Self::Logarithm => libm::log(a),
            Self::Round => a.round(),
        }
    }
}

impl Operand {
    pub(super) fn known(number: f64) -> Self {
        Self::Known(number.to_bits())
    }

    pub(super) fn value(self) -> Option<f64> {
        if let Self::Known(bits) = self { Some(f64::from_bits(bits)) } else { None }
    }

    fn column(self) -> Option<usize> {
        if let Self::Column(column) = self { Some(column) } else { None }
    }
}

impl ProgramBuilder {
    pub(super) fn new(input_columns: usize) -> Self {
        let (for_step, for_candidates, weights) = Default::default();
        let program = Program {
            for_step,
            for_candidates,
            columns: input_columns,
            input_columns,
            weights,
            result: Operand::known(0.0),
        };
        Self { program, results: HashMap::new() }
    }

    pub(super) fn read(&mut self, input: StepInput) -> Operand {
        self.add(Instruction::Read(input))
    }

    pub(super) fn apply(&mut self, operation: Operation, a: Operand, b: Operand) -> Operand {
        match (operation, a.value(), b.value()) {
            (_, Some(a), Some(b)) => Operand::known(operation.apply(a, b)),
            (Operation::Multiply | Operation::Divide, _, Some(1.0)) => a,
            (Operation::Multiply, Some(1.0), _) | (Operation::Add, Some(0.0), _) => b,
            (Operation::Add, _, Some(0.0)) => a,
            _ => self.add(Instruction::Apply(operation, [a, b])),
        }
    }

    fn add(&mut self, instruction: Instruction) -> Operand {
        let Program { for_step, for_candidates, columns, .. } = &mut self.program;
        *self.results.entry(instruction).or_insert_with(|| match instruction {
            Instruction::Apply(operation, operands)
                if operands.iter().any(|side| side.column().is_some()) =>
            {
                for_candidates.push(ColumnInstruction {
                    operation,
                    operands,
                    addend: None,
                    target: *columns,
                });
                *columns += 1;
                Operand::Column(*columns - 1)
            }
            _ => {
                for_step.push(instruction);
                Operand::OfStep(for_step.len() - 1)
            }
        })
    }

    pub(super) fn finish(mut self, result: Operand) -> Program {
        self.program.result = result;
        self.program.weights = self.program.find_weights();
        self.program.fuse_sums_of_products();
        self.program.share_columns();
        self.program
    }
}

impl ColumnInstruction {
    fn read_columns(&mut self) -> impl Iterator<Item = &mut usize> {
        let operands = self.operands.iter_mut().filter_map(|operand| match operand {
            Operand::Column(column) => Some(column),
            _ => None,
        });
        operands.chain(&mut self.addend)
    }
}

impl Program {
    /// The positions of the step's results that are [weights](super::degree): they do not rest on the partner, and
    /// they are used together with that or with the candidates.
    fn find_weights(&self) -> Vec<usize> {
        let (mut rests_on_partner, mut used): (Vec<bool>, Vec<Operand>) = (Vec::new(), vec![self.result]);
        for instruction in &self.for_step {
            rests_on_partner.push(match *instruction {
                Instruction::Read(input) => matches!(input, StepInput::Partner(_)),
                Instruction::Apply(_, operands) => {
                    let does = operands
                        .iter()
                        .any(|operand| matches!(*operand, Operand::OfStep(at) if rests_on_partner[at]));
                    used.extend(operands.into_iter().filter(|_| does));
                    does
                }
            });
        }
        used.extend(self.for_candidates.iter().flat_map(|instruction| instruction.operands));
        let weights = used.into_iter().filter_map(|operand| match operand {
            Operand::OfStep(at) if !rests_on_partner[at] => Some(at),
            _ => None,
        });
        weights.collect()
    }

    /// How often each column is read.
    fn readers(&mut self) -> Vec<usize> {
        let mut readers: Vec<usize> = vec![0; self.columns];
        let read =
            self.for_candidates.iter_mut().flat_map(ColumnInstruction::read_columns).map(|column| *column);
        read.chain(self.result.column()).for_each(|column| readers[column] += 1);
        readers
    }

    /// Moves a product into the addition that alone reads it. It is still rounded before it is added.
    fn fuse_sums_of_products(&mut self) {
        let (readers, instructions) = (self.readers(), &mut self.for_candidates);
        let mut is_moved: Vec<bool> = vec![false; self.columns];
        for position in 0..instructions.len() {
            let ColumnInstruction {
                operation: Operation::Add,
                operands: [Operand::Column(sum), Operand::Column(term)],
                target,
                ..
            } = instructions[position]
            else {
                continue;
            };
            let maker = term.checked_sub(self.input_columns).map(|maker| instructions[maker]);
            if let Some(product @ ColumnInstruction { operation: Operation::Multiply, addend: None, .. }) =
                maker
                && readers[term] == 1
            {
                instructions[position] = ColumnInstruction { addend: Some(sum), target, ..product };
                is_moved[term] = true;
            }
        }
        instructions.retain(|instruction| !is_moved[instruction.target]);
    }

    /// Lets each result take a column that nothing reads any more, so that all columns fit into the fastest cache.
    fn share_columns(&mut self) {
        let mut readers = self.readers();
        let (mut moved_to, mut free): (Vec<usize>, Vec<usize>) = ((0..self.columns).collect(), Vec::new());
        self.columns = self.input_columns;
        for instruction in &mut self.for_candidates {
            for column in instruction.read_columns() {
                readers[*column] -= 1;
                free.extend((readers[*column] == 0).then_some(moved_to[*column]));
                *column = moved_to[*column];
            }
            let shared = free.pop().unwrap_or(self.columns);
            self.columns = self.columns.max(shared + 1);
            moved_to[std::mem::replace(&mut instruction.target, shared)] = shared;
        }
        if let Operand::Column(column) = &mut self.result {
            *column = moved_to[*column];
        }
    }
}
