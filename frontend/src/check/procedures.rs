//! Procedure declarations and their bodies.

use algol20_abi::routines::system::copy_array;
use algol20_ir::{Expression, OriginKind, ProcedureId, Statement, VariableId};

use super::array_kinds::Holder;
use super::headings::{CalleeId, Formal, Implementation, Specifier};
use super::scope::Symbol;
use super::types::Ty;
use super::{Checker, Context};
use crate::diagnostic::Diagnostic;
use crate::dialect::Feature;
use crate::tree::{self, Body};

impl<'a> Checker<'a> {
    pub(super) fn declare_procedure(&mut self, declaration: &'a tree::Procedure) -> CalleeId {
        let callee = self.heading(declaration);
        self.declare(&declaration.name, Symbol::Procedure(callee));
        if matches!(declaration.body, Body::Statement(_)) {
            self.open_procedure(callee);
        }
        callee
    }

    /// Gives a callee its procedure in the IR, with parameters and a result but no body.
    pub(super) fn open_procedure(&mut self, id: CalleeId) -> ProcedureId {
        let callee = &self.callees[id.0];
        let (span, result, formals) = (callee.name.span, callee.result, callee.formals.clone());
        let (context, name) = (callee.context, self.spelling(span));
        let kind = if context.in_prelude { OriginKind::Hidden } else { OriginKind::Procedure };
        let origin = self.new_origin(&name, kind, span);
        let procedure = self.within(Context { origin, ..context }, |checker| {
            let site = checker.site(span);
            checker.new_procedure(name.clone(), site)
        });
        let parameters = formals.iter().map(|formal| self.parameter(formal, procedure)).collect();
        let result = (result != Ty::Void).then(|| self.new_variable(name, result, Some(procedure)));
        let opened = &mut self.program.procedures[procedure];
        (opened.parameters, opened.result) = (parameters, result);
        self.callees[id.0].implementation = Implementation::Procedure(procedure);
        procedure
    }

    fn parameter(&mut self, formal: &Formal, procedure: ProcedureId) -> VariableId {
        let ty = match formal.specifier {
            Specifier::Simple(ty) if formal.by_value => ty,
            Specifier::Array(ty) => ty,
            _ => Ty::Any,
        };
        let variable = self.new_variable(self.spelling(formal.name.span), ty, Some(procedure));
        self.program.variables[variable].ty = formal.representation();
        variable
    }

    pub(super) fn procedure_body(&mut self, id: CalleeId) {
        let callee = &self.callees[id.0];
        let (Implementation::Procedure(procedure), Some(Body::Statement(body))) =
            (callee.implementation, callee.declaration.map(|declaration| &declaration.body))
        else {
            return;
        };
        let origin = self.program.sites[self.program.procedures[procedure].site].origin;
        let context =
            Context { procedure: Some(procedure), origin, callee: Some(id), ..callee.context };
        let receivers = std::mem::take(&mut self.mentions.receivers);
        self.within(context, |checker| {
            checker.here = checker.inner_scope(Some(id));
            checker.fill_procedure(|checker| {
                let mut statements = checker.enter(id, procedure);
                statements.extend(checker.body(body));
                statements
            });
            checker.warn_of_missing_result(id);
            checker.close_scope(checker.here.scope);
        });
        self.mentions.receivers = receivers;
    }

    /// Declares the formals, and gives the statements that come before the body.
    fn enter(&mut self, id: CalleeId, procedure: ProcedureId) -> Vec<Statement> {
        let (formals, ty) = (self.callees[id.0].formals.clone(), self.callees[id.0].result);
        let opened = &self.program.procedures[procedure];
        let (parameters, site) = (opened.parameters.clone(), opened.site);
        let mut out =
            Vec::from_iter(opened.result.map(|result| Statement::assign(result, ty.zero(site))));
        for (formal, parameter) in formals.iter().zip(parameters) {
            let symbol = match (formal.specifier, formal.by_value) {
                (Specifier::Simple(ty), true) => Symbol::Variable(parameter, ty),
                (Specifier::String, _) => Symbol::Variable(parameter, Ty::String),
                (Specifier::Label, true) => Symbol::LabelValue(parameter),
                (Specifier::Array(ty), true) => {
                    self.value_array(parameter, ty, procedure, &mut out)
                }
                (Specifier::Array(ty), false) => {
                    self.array_symbol(parameter, ty, Holder::Formal(formal.name.span, ty), None)
                }
                (specifier, _) => Symbol::ByName(parameter, specifier),
            };
            self.declare(&formal.name, symbol);
            if self.rules().patterns {
                self.findings.note_formal(parameter, formal.name.span);
                self.note_field_formal(id, formal, parameter);
            }
        }
        out
    }

    fn value_array(
        &mut self,
        parameter: VariableId,
        ty: Ty,
        procedure: ProcedureId,
        out: &mut Vec<Statement>,
    ) -> Symbol {
        let site = self.program.procedures[procedure].site;
        let name = std::mem::take(&mut self.program.variables[parameter].name);
        let copy = self.array_variable(name, ty, false);
        let arguments =
            vec![self.load(parameter, site), Expression::integer(ty.element() as i64, site)];
        out.push(Statement::assign(copy, Expression::routine(&copy_array, arguments, site)));
        self.builder.needs_scope = true;
        self.array_symbol(copy, ty, Holder::Declared(ty), None)
    }

    fn warn_of_missing_result(&mut self, id: CalleeId) {
        let callee = &self.callees[id.0];
        if callee.result != Ty::Void && !callee.assigned && !self.here.in_prelude {
            let (span, name) = (callee.name.span, self.spelling(callee.name.span));
            let message = format!("nothing is assigned to `{name}` in its body");
            self.uses(Feature::FunctionWithoutValue, span);
            let hint = "a function's value is what was last assigned to its identifier";
            self.report(Diagnostic::warning(46, span, message).hint(hint));
        }
    }
}
