//! Bounds on the value of an integer expression, from those of its variables.

use rustc_hash::FxHashMap;

use crate::{
    Binary, Constant, Expression, ExpressionKind, Fit, Place, Program, RealFormat, Unary,
    VariableId,
};

/// Inclusive. It is wider than an integer, so that it can show an overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub min: i128,
    pub max: i128,
}

impl Range {
    pub const ALL: Range = Range { min: i64::MIN as i128, max: i64::MAX as i128 };

    pub const fn up_to_magnitude(max: i128) -> Range {
        Range { min: -max, max }
    }

    pub fn magnitude(self) -> i128 {
        self.min.abs().max(self.max.abs())
    }

    pub fn least_magnitude(self) -> i128 {
        if self.contains(0) { 0 } else { self.min.abs().min(self.max.abs()) }
    }

    pub fn contains(self, value: i128) -> bool {
        (self.min..=self.max).contains(&value)
    }

    pub fn is_within(self, other: Range) -> bool {
        other.min <= self.min && self.max <= other.max
    }

    pub fn union(self, other: Range) -> Range {
        Range { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The part within `other`. If there is none, no run gets this far, and any range will do.
    pub fn cut_to(self, other: Range) -> Range {
        let cut = |value: i128| value.clamp(other.min, other.max);
        Range { min: cut(self.min), max: cut(self.max) }
    }

    pub fn bounds(self) -> (i64, i64) {
        let Range { min, max } = self.cut_to(Range::ALL);
        (min as i64, max as i64)
    }

    fn negated(self) -> Range {
        Range { min: -self.max, max: -self.min }
    }

    fn absolute(self) -> Range {
        Range { min: self.least_magnitude(), max: self.magnitude() }
    }

    /// Of an operation that is monotonic in each operand.
    fn corners(self, other: Range, operation: fn(i128, i128) -> i128) -> Range {
        let at = |left, right| Range { min: operation(left, right), max: operation(left, right) };
        let low = at(self.min, other.min).union(at(self.min, other.max));
        low.union(at(self.max, other.min)).union(at(self.max, other.max))
    }

    /// The exact results of an integer operation, before any check.
    pub fn of_binary(operator: Binary, left: Range, right: Range) -> Range {
        let natural = left.min >= 0 && right.min >= 0;
        match operator {
            Binary::Add(_) => left.corners(right, |a, b| a + b),
            Binary::Subtract(_) => left.corners(right, |a, b| a - b),
            Binary::Multiply(_) => left.corners(right, |a, b| a * b),
            Binary::Divide(_) if !right.contains(0) => left.corners(right, |a, b| a / b),
            Binary::Divide(_) if natural => Range { min: 0, max: left.max },
            Binary::Divide(_) => Range::up_to_magnitude(left.magnitude()),
            Binary::Remainder(_) => {
                let most = (right.magnitude() - 1).max(0);
                Range { min: left.min.clamp(-most, 0), max: left.max.clamp(0, most) }
            }
            Binary::And if natural => Range { min: 0, max: left.max.min(right.max) },
            Binary::And if left.min >= 0 => Range { min: 0, max: left.max },
            Binary::And if right.min >= 0 => Range { min: 0, max: right.max },
            Binary::Or | Binary::Xor if natural => {
                Range { min: 0, max: (1 << (128 - left.max.max(right.max).leading_zeros())) - 1 }
            }
            Binary::ShiftRight if left.min >= 0 => {
                Range { min: 0, max: left.max >> right.min.clamp(0, 63) }
            }
            _ => Range::ALL,
        }
    }

    /// As [`Range::of_binary`].
    pub fn of_unary(operator: Unary, operand: Range) -> Range {
        match operator {
            Unary::Negate(_) => operand.negated(),
            Unary::Abs(_) => operand.absolute(),
            Unary::Fit(fit) if operand.is_within(fit.range().into()) => operand,
            Unary::Fit(fit @ Fit::Checked { .. }) => operand.cut_to(fit.range().into()),
            Unary::Fit(fit @ Fit::SignAndLowBits(_)) => {
                operand.union((0, 0).into()).cut_to(fit.range().into())
            }
            Unary::Fit(fit) | Unary::ToInteger(_, fit) => fit.range().into(),
            // Every format keeps more than 16 bits.
            Unary::RoundAsReal => {
                let slack = |bound: i128| bound.abs() >> 16;
                Range {
                    min: operand.min - slack(operand.min),
                    max: operand.max + slack(operand.max),
                }
            }
            _ => Range::ALL,
        }
    }
}

impl From<(i64, i64)> for Range {
    fn from((min, max): (i64, i64)) -> Range {
        Range { min: min.into(), max: max.into() }
    }
}

/// The integers that are reals too, with no gap.
pub fn exact(reals: RealFormat) -> Range {
    Range::up_to_magnitude(1 << reals.machine().bits())
}

/// Deeper operands are taken to have any value, which keeps the cost of a question bounded.
const DEPTH: u32 = 32;

#[derive(Clone, Default)]
pub struct Ranges {
    /// What is known here of these variables, beyond what always holds.
    pub assumed: FxHashMap<VariableId, Range>,
}

impl Ranges {
    pub fn of(&self, program: &Program, expression: &Expression) -> Range {
        self.within_depth(program, expression, DEPTH)
    }

    fn within_depth(&self, program: &Program, expression: &Expression, depth: u32) -> Range {
        let Some(depth) = depth.checked_sub(1) else { return Range::ALL };
        let of = |operand: &Expression| self.within_depth(program, operand, depth);
        let declared = |variable: VariableId| Range::from(program.variables[variable].range);
        let unchecked = match &expression.kind {
            ExpressionKind::Constant(Constant::Integer(value)) => (*value, *value).into(),
            ExpressionKind::Load(Place::Variable(variable)) => {
                self.assumed.get(variable).copied().unwrap_or_else(|| declared(*variable))
            }
            ExpressionKind::Load(place) => declared(place.variable()),
            ExpressionKind::Unary(Unary::ToInteger(_, fit), _) => fit.range().into(),
            ExpressionKind::Unary(Unary::FromAny | Unary::Reinterpret, _) => Range::ALL,
            ExpressionKind::Unary(operator, operand) => match of(operand) {
                whole
                    if *operator == Unary::RoundAsReal && whole.is_within(exact(program.reals)) =>
                {
                    whole
                }
                operand => Range::of_unary(*operator, operand),
            },
            ExpressionKind::Binary(operator, left, right) => {
                Range::of_binary(*operator, of(left), of(right))
            }
            ExpressionKind::If(_, chosen, otherwise) => of(chosen).union(of(otherwise)),
            ExpressionKind::Sequence(_, value) => of(value),
            ExpressionKind::Call(callee, _) => {
                program.procedures[*callee].result.map_or(Range::ALL, declared)
            }
            _ => Range::ALL,
        };
        unchecked.cut_to(Range::ALL)
    }
}

/// What always holds of an integer expression.
pub fn range(program: &Program, expression: &Expression) -> Range {
    Ranges::default().of(program, expression)
}
