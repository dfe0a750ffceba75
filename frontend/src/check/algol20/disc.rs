//! What ALGOL-20's disc routines (chapter 6g) need beyond their headings in the prelude, and the
//! logic array formals through which a program moves the words of any array.

use algol20_abi::routines::disc::{
    integer_of_word, restore_lent_words, restore_words, set_print_or_not, word_of_integer,
    words_of_array,
};
use algol20_ir::{Expression, SiteId, Statement, VariableId};

use crate::check::Checker;
use crate::check::actuals::Around;
use crate::check::build::run;
use crate::check::headings::{CalleeId, Formal, Specifier};
use crate::check::scope::Symbol;
use crate::check::types::{Ty, Value};
use crate::dialect::Feature;
use crate::source::Span;
use crate::tree;

impl Checker<'_> {
    /// The program's own variable that says whether lines for a file are printed too.
    fn print_or_not(&self) -> Option<VariableId> {
        match self.outermost_meaning("PRINTORNOT")? {
            Symbol::Variable(variable, Ty::Boolean) => Some(variable),
            _ => None,
        }
    }

    /// Tells the runtime the variable's value, before a statement that may print.
    pub(in crate::check) fn pass_print_or_not(&self, site: SiteId) -> Option<Statement> {
        Some(run(&set_print_or_not, vec![self.load(self.print_or_not()?, site)], site))
    }

    /// The procedure to call: AND.FILE has a twin for a user number that is a string.
    pub(in crate::check) fn disc_routine(
        &mut self,
        id: CalleeId,
        actuals: &[tree::Expression],
        span: Span,
    ) -> CalleeId {
        let callee = &self.callees[id.0];
        match (callee.name.key.as_str(), actuals.first().map(|first| &first.kind)) {
            _ if !callee.context.in_prelude => {}
            ("ANDFILE", Some(tree::ExpressionKind::String(_)))
                if actuals.len() == self.parameter_count(id) =>
            {
                return self.hidden("ANDFILEstring").unwrap_or(id);
            }
            ("HOLLEROUT", _) if self.print_or_not().is_none() => {
                self.uses(Feature::UndeclaredPrintOrNot, span);
            }
            _ => {}
        }
        id
    }

    /// A formal that is a logic array takes an array of reals or halves as its words, which go back
    /// when the call returns, or before a jump that may leave it.
    pub(in crate::check) fn lend_words(
        &mut self,
        id: CalleeId,
        formal: &Formal,
        actual: &tree::Expression,
        around: &mut Around,
    ) -> Option<Expression> {
        let (Specifier::Array(Ty::Logic), false, Ty::Void, tree::ExpressionKind::Name(name)) =
            (formal.specifier, formal.by_value, self.callees[id.0].result, &actual.kind)
        else {
            return None;
        };
        let Some(Symbol::Array(array)) = self.peek(&name.key) else { return None };
        let (site, array) = (self.site(name.span), &self.arrays[array.0]);
        let array =
            matches!(array.ty, Ty::Real | Ty::Half).then(|| self.load(array.variable, site))?;
        let words = self.array_variable(self.spelling(name.span), Ty::Logic, false);
        let copy = Expression::routine(&words_of_array, vec![array.clone()], site);
        around.before.push(Statement::assign(words, copy));
        around.after.push(run(&restore_words, vec![self.load(words, site), array], site));
        self.findings.lends_words = true;
        Some(self.load(words, site))
    }

    /// What must come before a jump that may leave the present procedure.
    pub(in crate::check) fn before_leaving(&self, site: SiteId) -> Option<Statement> {
        self.assumed.lends_words.then(|| run(&restore_lent_words, Vec::new(), site))
    }

    /// An element of type `held`, as a formal of type `seen` has it: an integer as its word.
    pub(in crate::check) fn element_as_seen(element: Expression, held: Ty, seen: Ty) -> Expression {
        let site = element.site;
        match seen == Ty::Logic && held.is_integer() {
            true => Expression::routine(&word_of_integer, vec![element], site),
            false => element,
        }
    }

    /// The other way round.
    pub(in crate::check) fn element_as_held(&mut self, value: Value, held: Ty, seen: Ty) -> Value {
        if seen != Ty::Logic || !held.is_integer() {
            return value;
        }
        let (span, word) = (value.span, self.word(value));
        let site = word.site;
        Value::new(Expression::routine(&integer_of_word, vec![word], site), held, span)
    }
}
