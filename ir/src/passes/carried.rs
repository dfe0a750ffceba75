//! Keeps in a variable the integer that one round of a counted loop stores and the next loads, as in
//! `a[j] := a[j - 1] + 1`.
//!
//! LLVM would do that too, but in half words, and each round would then wait for a widening.

use crate::analysis::reach::Reach;
use crate::edit::has_label;
use crate::visit::{
    Rewriter, each_expression, each_statement, rewrite_expression, rewrite_statement,
};
use crate::{
    Binary, Comparison, Counted, Element, Expression, ExpressionKind, Overflow, Place, ProcedureId,
    Program, Statement, StatementKind, Type, VariableId,
};

pub fn run(program: &mut Program, reach: &Reach) {
    for &procedure in &reach.procedures {
        program
            .with_body(procedure, |program, body| Carrier { program, procedure }.statements(body));
    }
}

struct Carrier<'a> {
    program: &'a mut Program,
    procedure: ProcedureId,
}

impl Carrier<'_> {
    fn is_half_word_store(&self, statement: &Statement) -> bool {
        let StatementKind::Assign(Place::Element(array, _), _) = statement.kind else {
            return false;
        };
        self.program.variables[array].shape.is_some_and(|it| it.element == Element::Integer32)
    }

    /// The place in the body of the only store that could change such an element, if every round
    /// makes it.
    fn only_store(&self, body: &[Statement]) -> Option<usize> {
        let (mut stores, mut refers) = (0, false);
        each_statement(body, |it| {
            stores += usize::from(self.is_half_word_store(it));
            refers |= matches!(it.kind, StatementKind::Assign(Place::Referent(_), _));
        });
        let place = body.iter().position(|it| self.is_half_word_store(it));
        place.filter(|_| stores == 1 && !refers && !has_label(body))
    }

    /// Gives the statement that must come before the loop.
    fn carry(&mut self, counted: &mut Counted) -> Option<Statement> {
        let place = self.only_store(&counted.body)?;
        let mut wanted = load_of_last_round(counted, &counted.body[place])?;
        let mut found = false;
        each_expression(&counted.body[..=place], |it| found |= is_same_load(it, &wanted));
        found.then_some(())?;
        let original = wanted.clone();
        let first = self.program.save(&mut wanted, self.procedure);
        let mut replacer = Replacer { load: &original, by: &wanted };
        counted.body[..=place].iter_mut().for_each(|statement| replacer.statement(statement));
        let StatementKind::Assign(_, value) = &mut counted.body[place].kind else { return None };
        let stored = std::mem::replace(value, wanted.clone());
        counted.body.insert(place, Statement::assign(first.variable()?, stored));
        // A loop with no rounds has shown no subscript to be in bounds.
        let onward = if counted.ascending { Comparison::NotGreater } else { Comparison::NotLess };
        let counter = Expression::load(counted.variable, Type::Integer, first.site);
        Some(Statement::branch(
            counter.compare(onward, counted.last.clone()),
            vec![first],
            Vec::new(),
        ))
    }
}

/// The unchecked load of what this store wrote one round before.
fn load_of_last_round(counted: &Counted, store: &Statement) -> Option<Expression> {
    let StatementKind::Assign(Place::Element(array, offset), _) = &store.kind else { return None };
    let mut offset = offset.clone();
    let ExpressionKind::Offset(_, subscripts) = &mut offset.kind else { return None };
    let step = counted.step.as_integer()?;
    let mut assigned: Vec<VariableId> = vec![counted.variable];
    each_statement(&counted.body, |it| assigned.extend(it.as_assignment().map(|(id, _)| id)));
    let is_steady =
        |it: &Expression| it.is_atom() && !it.variable().is_some_and(|id| assigned.contains(&id));
    let plain = subscripts.iter().all(|it| !it.checked) && !assigned.contains(array);
    let (last, others) = subscripts.split_last_mut()?;
    let suits = last.value.as_variable() == Some(counted.variable)
        && others.iter().all(|it| is_steady(&it.value));
    let back = if step > 0 { Binary::Subtract } else { Binary::Add };
    let distance = Expression::integer(step.checked_abs()?, store.site);
    last.value = last.value.take().binary(back(Overflow::Impossible), distance);
    let kind = ExpressionKind::Load(Place::Element(*array, offset));
    (plain && suits).then(|| Expression::new(kind, Type::Integer, store.site))
}

fn is_same_load(expression: &Expression, load: &Expression) -> bool {
    matches!(expression.kind, ExpressionKind::Load(Place::Element(..))) && expression.is_like(load)
}

struct Replacer<'a> {
    load: &'a Expression,
    by: &'a Expression,
}

impl Rewriter for Replacer<'_> {
    fn expression(&mut self, expression: &mut Expression) {
        match is_same_load(expression, self.load) {
            true => *expression = self.by.clone(),
            false => rewrite_expression(self, expression),
        }
    }
}

impl Rewriter for Carrier<'_> {
    fn statements(&mut self, statements: &mut Vec<Statement>) {
        for mut statement in std::mem::take(statements) {
            match &mut statement.kind {
                StatementKind::Counted(counted) => statements.extend(self.carry(counted)),
                _ => rewrite_statement(self, &mut statement),
            }
            statements.push(statement);
        }
    }
}
