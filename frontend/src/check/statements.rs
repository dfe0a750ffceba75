//! Statements.

use algol20_ir::Statement;

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::dialect::Feature;
use crate::tree::{self, StatementKind};

impl<'a> Checker<'a> {
    pub(super) fn statement(&mut self, statement: &'a tree::Statement, out: &mut Vec<Statement>) {
        for label in &statement.labels {
            out.push(self.define_label(label));
        }
        let span = statement.span;
        match &statement.kind {
            StatementKind::Dummy | StatementKind::Error => {}
            StatementKind::Block(block) if block.declarations.is_empty() => {
                block.statements.iter().for_each(|inner| self.statement(inner, out));
            }
            StatementKind::Block(block) => out.extend(self.block(block, span)),
            StatementKind::Assign(lefts, value) => self.assignment(lefts, value, out),
            StatementKind::Goto(target) => self.jump(target, out),
            StatementKind::Call(name, actuals) => {
                if !self.context_statement(name, actuals, span, out) {
                    out.push(self.procedure_statement(name, actuals, span));
                }
            }
            StatementKind::If(test, then, otherwise) => {
                out.push(self.conditional_statement(test, then, otherwise.as_deref()));
            }
            StatementKind::For(clause, body) => self.for_statement(clause, body, out),
            StatementKind::Case(index, arms) => self.case_statement(index, arms, out),
            StatementKind::While(test, body) => self.while_statement(test, body, out),
            StatementKind::Repeat(body, test) => self.repeat_statement(body, test, out),
            StatementKind::Names(list) => self.name_statement(list, span, out),
            StatementKind::Format(device, list) => self.format_statement(*device, list, span, out),
        }
    }

    pub(super) fn statement_list(&mut self, statement: &'a tree::Statement) -> Vec<Statement> {
        let mut out = Vec::new();
        self.statement(statement, &mut out);
        out.shrink_to_fit();
        out
    }

    fn conditional_statement(
        &mut self,
        test: &tree::Expression,
        then: &'a tree::Statement,
        otherwise: Option<&'a tree::Statement>,
    ) -> Statement {
        match &then.kind {
            StatementKind::If(..) => {
                let message = "`then` cannot be followed by another if statement";
                let hint = "put the inner one between `begin` and `end`";
                self.report(Diagnostic::error(38, then.span, message).hint(hint));
            }
            StatementKind::For(..) if otherwise.is_some() => {
                self.uses(Feature::ForBeforeElse, then.span);
            }
            _ => {}
        }
        let (test, then) = (self.condition(test), self.statement_list(then));
        let otherwise = otherwise.map(|otherwise| self.statement_list(otherwise));
        Statement::branch(test, then, otherwise.unwrap_or_default())
    }
}

/// The statements directly inside a statement, apart from those in its declarations.
pub fn inner_statements(statement: &tree::Statement) -> impl Iterator<Item = &tree::Statement> {
    let (list, last): (&[tree::Statement], _) = match &statement.kind {
        StatementKind::Block(block) => (&block.statements, None),
        StatementKind::If(_, then, otherwise) => (std::slice::from_ref(then), otherwise.as_deref()),
        StatementKind::For(_, body) | StatementKind::While(_, body) => {
            (std::slice::from_ref(body), None)
        }
        StatementKind::Case(_, list) | StatementKind::Repeat(list, _) => (list, None),
        _ => (&[], None),
    };
    list.iter().chain(last)
}
