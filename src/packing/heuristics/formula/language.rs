//! What a formula is made of, and its canonical form.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::sync::Arc;

/// A weight, a measure or a score: one that has a name, or a user's own.
#[derive(Clone, Copy)]
pub(crate) enum Rule<'a, Named> {
    Named(Named),
    Formula(&'a Arc<Formula>),
}

/// A formula that is known to give one number, with the values of its constants. It is displayed in its canonical form.
#[derive(Debug)]
pub(crate) struct Formula {
    pub(super) expression: Expression,
    pub(super) constants: BTreeMap<String, f64>,
    /// How often it says `random()`.
    pub(super) draws: usize,
    pub(super) follows_packing: bool,
}

/// What a formula is for. Each role may use all variables of those before it.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Role {
    /// It sorts the items once, before any is packed.
    Weight,
    /// It rates an item or a room by itself, while the packing grows.
    Measure,
    /// It rates an item together with a bin.
    Score,
}

#[derive(Debug)]
pub(super) enum Expression {
    Number(f64),
    Constant(String),
    Variable(Variable),
    /// The position of this `random()` among those of the formula.
    Random(usize),
    Negation(Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    Call(Function, Vec<Expression>),
}

/// Declares an enum together with the word for each of its values.
macro_rules! words {
    ($name:ident { $($(#[$doc:meta])* $value:ident = $word:literal,)+ }) => {
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub(super) enum $name { $($(#[$doc])* $value),+ }

        impl $name {
            pub(super) const ALL: &[Self] = &[$(Self::$value),+];

            pub(super) fn word(self) -> &'static str {
                match self { $(Self::$value => $word),+ }
            }

            pub(super) fn named(word: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|value| value.word() == word)
            }
        }
    };
}

words!(Variable {
    Size = "s",
    RoomShare = "r",
    Demand = "demand",
    Room = "room",
    Capacity = "capacity",
    /// The sizes of all items together.
    Total = "total",
    Items = "items",
    /// The sizes of the unpacked items together.
    Unpacked = "unpacked",
    UnpackedItems = "unpacked_items",
    /// The rooms of all bins that have been opened, as shares of the capacity.
    TotalRoom = "total_room",
    /// The number of each dimension, from 1.
    Axis = "axis",
    Dimensions = "dimensions",
});

words!(Function {
    Sum = "sum",
    Product = "prod",
    Mean = "mean",
    Minimum = "min",
    Maximum = "max",
    Absolute = "abs",
    SquareRoot = "sqrt",
    Exponential = "exp",
    Logarithm = "log",
    If = "if",
    Random = "random",
});

words!(Operator {
    Less = "<",
    AtMost = "<=",
    Greater = ">",
    AtLeast = ">=",
    Equal = "==",
    Unequal = "!=",
    Plus = "+",
    Minus = "-",
    Times = "*",
    Over = "/",
    Power = "^",
});

/// How tightly something binds, from the loosest up.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Precedence {
    Comparison,
    Sum,
    Product,
    Negation,
    Power,
    Operand,
}

pub(crate) fn is_variable(name: &str) -> bool {
    Variable::named(name).is_some()
}

impl<'a, Named> Rule<'a, Named> {
    pub(crate) fn map<Other>(self, change: impl FnOnce(Named) -> Other) -> Rule<'a, Other> {
        match self {
            Self::Named(named) => Rule::Named(change(named)),
            Self::Formula(formula) => Rule::Formula(formula),
        }
    }
}

impl Formula {
    pub(crate) fn is_random(&self) -> bool {
        self.draws > 0
    }

    /// Whether its value for the same item and room can change as other items are packed.
    pub(crate) fn follows_packing(&self) -> bool {
        self.follows_packing
    }

    /// The constants that it uses, by name, each with its value in a canonical form.
    pub(crate) fn constants(&self) -> impl Iterator<Item = (&str, String)> {
        self.constants.iter().map(|(name, &value)| (name.as_str(), Expression::Number(value).to_string()))
    }
}

impl Role {
    /// A formula to show in messages.
    pub(crate) fn example(self) -> &'static str {
        if self == Self::Score { "sum(s*r)" } else { "sum(s^2)" }
    }
}

impl Variable {
    pub(super) fn is_vector(self) -> bool {
        !matches!(self, Self::Items | Self::UnpackedItems | Self::Dimensions)
    }

    pub(super) fn follows_packing(self) -> bool {
        matches!(self, Self::Unpacked | Self::UnpackedItems | Self::TotalRoom)
    }

    pub(super) fn is_known_to(self, role: Role) -> bool {
        match self {
            Self::RoomShare | Self::Room => role >= Role::Score,
            _ => role >= Role::Measure || !self.follows_packing(),
        }
    }
}

impl Operator {
    pub(super) fn precedence(self) -> Precedence {
        match self {
            Self::Plus | Self::Minus => Precedence::Sum,
            Self::Times | Self::Over => Precedence::Product,
            Self::Power => Precedence::Power,
            _ => Precedence::Comparison,
        }
    }

    /// How tightly its left and its right operand must bind to go without brackets.
    pub(super) fn operand_precedences(self) -> [Precedence; 2] {
        match self.precedence() {
            Precedence::Sum => [Precedence::Sum, Precedence::Product],
            Precedence::Product => [Precedence::Product, Precedence::Negation],
            // As in mathematics, `-a^b` is `-(a^b)`, and `a^b^c` is `a^(b^c)`.
            Precedence::Power => [Precedence::Operand, Precedence::Negation],
            _ => [Precedence::Sum, Precedence::Sum],
        }
    }
}

impl Expression {
    fn write_operand(&self, f: &mut fmt::Formatter<'_>, needed: Precedence) -> fmt::Result {
        let own = match self {
            Self::Negation(_) => Precedence::Negation,
            Self::Binary(operator, _) => operator.precedence(),
            _ => Precedence::Operand,
        };
        if own < needed { write!(f, "({self})") } else { write!(f, "{self}") }
    }
}

/// The canonical form has no spaces, no needless brackets and the shortest numbers. Random streams and stored rows are
/// keyed by it, so it must not change.
impl Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) if *number == 0.0 => f.write_str("0"),
            Self::Number(number) if (1e-6..1e15).contains(&number.abs()) => write!(f, "{number}"),
            Self::Number(number) => write!(f, "{number:e}"),
            Self::Constant(name) => f.write_str(name),
            Self::Variable(variable) => f.write_str(variable.word()),
            Self::Random(_) => write!(f, "{}()", Function::Random.word()),
            Self::Negation(operand) => {
                f.write_str("-")?;
                operand.write_operand(f, Precedence::Negation)
            }
            Self::Binary(operator, operands) => {
                let [left, right] = operator.operand_precedences();
                operands[0].write_operand(f, left)?;
                f.write_str(operator.word())?;
                operands[1].write_operand(f, right)
            }
            Self::Call(function, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(Self::to_string).collect();
                write!(f, "{}({})", function.word(), arguments.join(","))
            }
        }
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expression.fmt(f)
    }
}
