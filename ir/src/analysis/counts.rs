//! How often each variable, label and procedure is used, and how large code is.

use crate::analysis::reach::Reach;
use crate::visit::{Visitor, walk_expression, walk_statement};
use crate::{
    Expression, ExpressionKind, LabelId, Place, ProcedureId, Program, Statement, StatementKind,
    Table, VariableId,
};

pub struct Counts {
    /// The passing of a parameter is one, and so is the zero of a static variable. To take an
    /// address counts as more than one.
    pub assignments: Table<VariableId, u32>,
    /// The giving of a result is one.
    pub reads: Table<VariableId, u32>,
    /// Jumps to the label, and takings of its value.
    pub mentions: Table<LabelId, u32>,
    pub calls: Table<ProcedureId, u32>,
    /// It is also reached other than by a call: it is an entry, an export or a root.
    pub indirect: Table<ProcedureId, bool>,
}

impl Counts {
    pub fn of(program: &Program, reach: &Reach) -> Counts {
        let mut counts = Counts {
            assignments: program.variables.map(|variable| variable.owner.is_none().into()),
            reads: program.variables.map(|_| 0),
            mentions: program.labels.map(|_| 0),
            calls: program.procedures.map(|_| 0),
            indirect: program.procedures.map(|_| false),
        };
        for &id in &reach.procedures {
            let procedure = &program.procedures[id];
            procedure.parameters.iter().for_each(|&parameter| counts.assignments[parameter] += 1);
            procedure.result.iter().for_each(|&result| counts.reads[result] += 1);
            counts.statements(&procedure.body);
        }
        let entries = reach.closures.iter().flat_map(|&closure| &program.closures[closure].entries);
        let roots = program.main.iter().chain(&program.exports).chain(&program.recovery);
        for &procedure in entries.map(|(_, entry)| entry).chain(roots) {
            counts.indirect[procedure] = true;
        }
        counts
    }

    /// Whether no jump from elsewhere can arrive within the statement.
    pub fn is_entered_only_at_the_top(&self, statement: &Statement) -> bool {
        let (mut labels, mut jumps) = (Vec::new(), Vec::new());
        crate::visit::each_statement(std::slice::from_ref(statement), |inner| match inner.kind {
            StatementKind::Label(label) => labels.push(label),
            StatementKind::Goto(label) => jumps.push(label),
            _ => {}
        });
        labels.sort_unstable();
        let inside = jumps.iter().filter(|label| labels.binary_search(label).is_ok()).count();
        labels.iter().map(|&label| self.mentions[label] as usize).sum::<usize>() == inside
    }
}

impl Visitor for Counts {
    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Assign(Place::Variable(variable), _) => self.assignments[*variable] += 1,
            StatementKind::Assign(place, _) => self.reads[place.variable()] += 1,
            StatementKind::NewArray(array) => self.assignments[array.variable] += 1,
            StatementKind::Counted(counted) => {
                self.assignments[counted.variable] += 1;
                self.reads[counted.variable] += 1;
            }
            StatementKind::Goto(label) => self.mentions[*label] += 1,
            _ => {}
        }
        walk_statement(self, statement);
    }

    fn expression(&mut self, expression: &Expression) {
        if let Some(variable) = expression.variable() {
            self.reads[variable] += 1;
        }
        match expression.kind {
            ExpressionKind::Address(variable) => self.assignments[variable] += 2,
            ExpressionKind::Label(label) => self.mentions[label] += 1,
            ExpressionKind::Call(callee, _) => self.calls[callee] += 1,
            _ => {}
        }
        walk_expression(self, expression);
    }
}

/// The number of statements and operations. Constants and plain variables are free.
pub fn size(statements: &[Statement]) -> usize {
    let mut size = Size(0);
    size.statements(statements);
    size.0
}

pub fn expression_size(expression: &Expression) -> usize {
    let mut size = Size(0);
    size.expression(expression);
    size.0
}

/// Whether the statements hold this many loops inside one another. It looks no deeper than that, so
/// to ask of every loop in a nest takes time in step with the nest.
pub fn has_nest(statements: &[Statement], loops: usize) -> bool {
    struct Search {
        wanted: usize,
        found: bool,
    }
    impl Visitor for Search {
        fn statement(&mut self, statement: &Statement) {
            let repeats = usize::from(matches!(statement.kind, StatementKind::Loop(_)));
            self.found |= repeats == self.wanted;
            if !self.found {
                self.wanted -= repeats;
                walk_statement(self, statement);
                self.wanted += repeats;
            }
        }
    }
    let mut search = Search { wanted: loops, found: loops == 0 };
    search.statements(statements);
    search.found
}

struct Size(usize);

impl Visitor for Size {
    fn statement(&mut self, statement: &Statement) {
        self.0 += 1;
        walk_statement(self, statement);
    }

    fn expression(&mut self, expression: &Expression) {
        self.0 += usize::from(!expression.is_atom());
        walk_expression(self, expression);
    }
}
