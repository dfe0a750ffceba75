//! Statements.

use crate::{Expression, LabelId, SiteId, VariableId};

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub site: SiteId,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    /// Evaluates the place's offset, then the value.
    Assign(Place, Expression),
    Evaluate(Expression),
    If(Expression, Vec<Statement>, Vec<Statement>),
    /// Runs the arm of this number, counted from 0, or else the last list.
    Case(Expression, Vec<Vec<Statement>>, Vec<Statement>),
    Loop(Box<Loop>),
    Counted(Box<Counted>),
    Block(Block),
    NewArray(Box<NewArray>),
    Label(LabelId),
    /// The label may be an ancestor's. A jump may enter an arm, a [`Loop`] or an unscoped block,
    /// but not an expression, a [`Counted`] loop or a scoped block.
    Goto(LabelId),
    /// Does nothing if the label is the undefined one.
    GotoValue(Expression),
}

/// Where a value is kept.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    Variable(VariableId),
    /// An element of the array that the variable holds. The offset is trusted: it is an
    /// [`crate::ExpressionKind::Offset`] of that array, or the saved value of one.
    Element(VariableId, Box<Expression>),
    /// The variable whose address this variable holds.
    Referent(VariableId),
}

/// `while test do begin body; advance end`
#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    pub test: Expression,
    pub body: Vec<Statement>,
    pub advance: Vec<Statement>,
}

/// A loop whose rounds are known on entry. Only passes bring it in.
///
/// The integer `variable` runs from the value that it has, by `step`, while it has not passed
/// `last`, and is left at the first value that has. Nothing else changes it, and it cannot overflow.
#[derive(Clone, Debug, PartialEq)]
pub struct Counted {
    pub variable: VariableId,
    /// Evaluated once.
    pub last: Expression,
    /// Evaluated once, after `last`. It is not zero, and its sign is that of `ascending`.
    pub step: Expression,
    pub ascending: bool,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// What the source declares here, for a debugger.
    pub variables: Vec<VariableId>,
    /// The block is a scope of the runtime: its arrays and recovery switches go when it is left, by
    /// whatever way.
    pub scoped: bool,
    pub body: Vec<Statement>,
}

/// Makes an array of zeros with the variable's shape, in the innermost scoped block, which for a
/// piece of a long body may be its caller's. Nothing else assigns to that variable.
#[derive(Clone, Debug, PartialEq)]
pub struct NewArray {
    /// If it is static the array is own: it belongs to no scope, and when the statement runs again
    /// it keeps every element that is within both the old bounds and the new.
    pub variable: VariableId,
    /// Lower and upper.
    pub bounds: Vec<(Expression, Expression)>,
    /// An upper bound below its lower gives an array with no elements, and not a run error.
    pub may_be_empty: bool,
}

impl Statement {
    pub fn new(kind: StatementKind, site: SiteId) -> Statement {
        Statement { kind, site }
    }

    pub fn assign(variable: VariableId, value: Expression) -> Statement {
        Statement {
            site: value.site,
            kind: StatementKind::Assign(Place::Variable(variable), value),
        }
    }

    pub fn evaluate(value: Expression) -> Statement {
        Statement { site: value.site, kind: StatementKind::Evaluate(value) }
    }

    pub fn branch(test: Expression, then: Vec<Statement>, otherwise: Vec<Statement>) -> Statement {
        Statement { site: test.site, kind: StatementKind::If(test, then, otherwise) }
    }
}
