//! Cuts very long bodies into pieces, each a procedure inside the one that it was part of.
//!
//! LLVM takes far more than linear time over one function. Pieces of a bounded size keep the whole
//! compilation in step with the source. A loop is cut only if it is itself very long.

mod census;
mod cutting;

use crate::analysis::counts::size;
use crate::analysis::graph::Graph;
use crate::visit::{Rewriter, each_statement, rewrite_expression, rewrite_statement};
use crate::{Expression, ExpressionKind, ProcedureId, Program, Statement, StatementKind, Table};
use census::Census;

/// A list of statements is left whole up to this size. Sizes are in nodes of the IR, of which a line
/// of source has about fifteen.
const LONGEST: usize = 4000;
const LONGEST_EXPRESSION: usize = 3000;
const PIECE: usize = 1000;
/// LLVM inlines a procedure up to this size wherever it is called, and any that is called once.
const SMALL: usize = 100;

/// A procedure that must not be inlined again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub procedure: ProcedureId,
    pub runs_once: bool,
}

/// Comes after every other pass.
pub fn cut(program: &mut Program) {
    let graph = Graph::of(program);
    let bodies = graph.bottom_up.iter().flat_map(|&id| &program.procedures[id].body);
    let mut whole = Census::of(bodies);
    whole.count_headings(graph.bottom_up.iter().map(|&id| &program.procedures[id]));
    let mut inlined = program.procedures.map(|_| 0);
    for &owner in &graph.bottom_up {
        let mut body = std::mem::take(&mut program.procedures[owner].body);
        let once = program.main == Some(owner) && Census::of(&body).labels.is_empty();
        let mut cutter =
            Cutter { program, whole: &mut whole, inlined: &inlined, owner, once, size: 0 };
        cutter.statements(&mut body);
        let size = cutter.size;
        if size <= SMALL || whole.calls.get(&owner) == Some(&1) && !stays_apart(&body) {
            inlined[owner] = size;
        }
        program.procedures[owner].body = body;
    }
}

/// Whether LLVM is to leave a procedure with this body out of line. Beside its loops the call costs
/// nothing, and once inlined they would all be optimised a second time.
pub fn stays_apart(body: &[Statement]) -> bool {
    let mut loops = false;
    each_statement(body, |statement| loops |= matches!(statement.kind, StatementKind::Loop(_)));
    loops && size(body) > SMALL
}

struct Cutter<'a> {
    program: &'a mut Program,
    /// Of the whole program.
    whole: &'a mut Census,
    /// What a call of each procedure will add to its caller.
    inlined: &'a Table<ProcedureId, usize>,
    owner: ProcedureId,
    /// What is being walked runs at most once.
    once: bool,
    /// Of what has been walked, and is still in the owner's body.
    size: usize,
}

impl Rewriter for Cutter<'_> {
    fn statements(&mut self, list: &mut Vec<Statement>) {
        let start = self.size;
        let measure = |statement| {
            let before = self.size;
            self.statement(statement);
            self.size - before
        };
        let sizes: Vec<usize> = list.iter_mut().map(measure).collect();
        if self.size - start > LONGEST {
            self.size = start + self.cut_list(list, &sizes);
        }
    }

    fn statement(&mut self, statement: &mut Statement) {
        let (start, once) = (self.size, self.once);
        self.once &= !matches!(statement.kind, StatementKind::Loop(_) | StatementKind::Counted(_));
        self.size += 1;
        rewrite_statement(self, statement);
        if self.size - start > LONGEST
            && let Some(size) = self.cut_case(statement)
        {
            self.size = start + size;
        }
        self.once = once;
    }

    fn expression(&mut self, expression: &mut Expression) {
        let start = self.size;
        self.size += 1;
        if let ExpressionKind::Call(callee, _) = expression.kind {
            self.size += self.inlined[callee];
        }
        rewrite_expression(self, expression);
        let is_long = self.size - start > LONGEST_EXPRESSION
            && !matches!(expression.kind, ExpressionKind::Sequence(..));
        if is_long && self.cut_expression(expression) {
            self.size = start + 1;
        }
    }
}
