//! What each identifier stands for, block by block.

use algol20_ir::VariableId;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::arrays::ArrayId;
use super::headings::{CalleeId, Specifier};
use super::labels::{LabelSymbol, SwitchId};
use super::types::Ty;
use super::{Checker, Context};
use crate::diagnostic::Diagnostic;
use crate::dialect::Feature;
use crate::source::Span;
use crate::tree::Name;

/// Looking for a likely spelling reads every visible name, so only the first mistakes get one.
const MOST_SUGGESTIONS: usize = 100;
/// And each reads only this many names, the innermost first.
const MOST_COMPARED: usize = 5_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScopeId(usize);

impl ScopeId {
    /// Empty. The prelude lies beyond it.
    pub const OUTERMOST: ScopeId = ScopeId(0);
}

#[derive(Clone, Copy, Debug)]
pub enum Symbol {
    /// A declared variable, a formal called by value, or a string formal.
    Variable(VariableId, Ty),
    /// A simple variable of a context block: the one element of the array that the variable holds.
    Kept(VariableId, Ty),
    Array(ArrayId),
    /// With its number.
    StandardZone(usize),
    /// A formal that the variable holds as a closure.
    ByName(VariableId, Specifier),
    Label(LabelSymbol),
    /// A label called by value.
    LabelValue(VariableId),
    Switch(SwitchId),
    Procedure(CalleeId),
    /// Its declaration, or the lack of one, has drawn an error.
    Error,
}

#[derive(Default)]
struct Scope {
    parent: Option<ScopeId>,
    names: FxHashMap<SmolStr, (Symbol, Span)>,
    /// The procedure whose formals these are.
    heading_of: Option<CalleeId>,
}

pub struct Scopes {
    all: Vec<Scope>,
    /// Each is reported once.
    undeclared: FxHashSet<SmolStr>,
}

impl Default for Scopes {
    fn default() -> Scopes {
        Scopes { all: vec![Scope::default()], undeclared: FxHashSet::default() }
    }
}

impl Scopes {
    fn outward(&self, from: ScopeId) -> impl Iterator<Item = (ScopeId, &Scope)> {
        let ids = std::iter::successors(Some(from), |id| self.all[id.0].parent);
        ids.map(|id| (id, &self.all[id.0]))
    }

    fn find(&self, from: ScopeId, key: &str) -> Option<(ScopeId, Symbol, Span)> {
        let mut scopes = self.outward(from);
        scopes.find_map(|(id, scope)| scope.names.get(key).map(|&(symbol, at)| (id, symbol, at)))
    }
}

impl Checker<'_> {
    /// The present context with a new scope inside its own.
    pub(super) fn inner_scope(&mut self, heading_of: Option<CalleeId>) -> Context {
        let parent = Some(self.here.scope);
        self.scopes.all.push(Scope { parent, names: FxHashMap::default(), heading_of });
        Context { scope: ScopeId(self.scopes.all.len() - 1), ..self.here }
    }

    /// Frees the names of a scope whose text has all been checked.
    pub(super) fn close_scope(&mut self, scope: ScopeId) {
        self.scopes.all[scope.0].names = FxHashMap::default();
    }

    pub(super) fn is_inside(&self, callee: CalleeId) -> bool {
        self.scopes.outward(self.here.scope).any(|(_, scope)| scope.heading_of == Some(callee))
    }

    pub(super) fn declare(&mut self, name: &Name, symbol: Symbol) {
        self.check_identifier(name);
        if let Some(first) = self.declare_if_new(name, symbol) {
            let message = format!("`{}` is declared twice in this block", self.spelling(name.span));
            self.report(Diagnostic::error(73, name.span, message).related(first, "first here"));
        }
    }

    /// Gives the place of the earlier declaration, if there is one.
    pub(super) fn declare_if_new(&mut self, name: &Name, symbol: Symbol) -> Option<Span> {
        let names = &mut self.scopes.all[self.here.scope.0].names;
        if let Some(&(_, first)) = names.get(&name.key) {
            return Some(first);
        }
        names.insert(name.key.clone(), (symbol, name.span));
        None
    }

    /// What a name stands for, with no diagnostics.
    pub(super) fn peek(&mut self, key: &str) -> Option<Symbol> {
        match self.scopes.find(self.here.scope, key) {
            Some((_, symbol, _)) => Some(symbol),
            None => {
                self.standard_zone_named(key).or_else(|| self.standard(key).map(Symbol::Procedure))
            }
        }
    }

    fn standard_zone_named(&self, key: &str) -> Option<Symbol> {
        let is_named =
            |name: &&str| *name == key || self.here.one_case && name.eq_ignore_ascii_case(key);
        self.rules().standard_zones.iter().position(is_named).map(Symbol::StandardZone)
    }

    /// What a name stands for in the outermost block that declares it.
    pub(super) fn outermost_meaning(&self, key: &str) -> Option<Symbol> {
        let meanings =
            self.scopes.outward(self.here.scope).filter_map(|(_, scope)| scope.names.get(key));
        meanings.last().map(|&(symbol, _)| symbol)
    }

    pub(super) fn resolve(&mut self, name: &Name) -> Symbol {
        self.resolve_or(name, 72, "is not declared")
    }

    pub(super) fn resolve_or(&mut self, name: &Name, number: u16, complaint: &str) -> Symbol {
        if let Some((scope, symbol, declared)) = self.scopes.find(self.here.scope, &name.key) {
            if self.here.bounds_of == Some(scope) {
                return self.local_in_bounds(name, symbol, declared);
            }
            return symbol;
        }
        if let Some(zone) = self.standard_zone_named(&name.key) {
            return zone;
        }
        if let Some(callee) = self.standard(&name.key) {
            if self.rules().library.contains(&name.key.as_str()) {
                self.uses(Feature::UndeclaredLibraryProcedure, name.span);
            }
            return Symbol::Procedure(callee);
        }
        if self.scopes.undeclared.insert(name.key.clone()) {
            let message = format!("`{}` {complaint}", self.spelling(name.span));
            let mut diagnostic = Diagnostic::error(number, name.span, message);
            diagnostic.hint = self.suggestion(&name.key);
            self.report(diagnostic);
        }
        Symbol::Error
    }

    /// Section 5.2.4.2: bounds are evaluated before anything of their own block has a value.
    fn local_in_bounds(&mut self, name: &Name, symbol: Symbol, declared: Span) -> Symbol {
        if matches!(symbol, Symbol::Variable(id, _) if self.program.variables[id].owner.is_none()) {
            self.uses(Feature::OwnVariableInBounds, name.span);
            return symbol;
        }
        let name_text = self.spelling(name.span);
        let message = format!("a bound cannot use `{name_text}`, which belongs to the same block");
        let hint = "declare the array in an inner block, after the bound has its value";
        let diagnostic = Diagnostic::error(307, name.span, message);
        self.report(diagnostic.related(declared, "declared here").hint(hint));
        Symbol::Error
    }

    fn suggestion(&self, key: &str) -> Option<String> {
        if self.scopes.undeclared.len() > MOST_SUGGESTIONS {
            return None;
        }
        let declared = self.scopes.outward(self.here.scope).flat_map(|(_, scope)| &scope.names);
        let declared =
            declared.take(MOST_COMPARED).map(|(key, &(_, span))| (key.as_str(), Some(span)));
        let standard = self.prelude.public_names().map(|name| (name, None));
        let (wanted, length) = (key.to_lowercase(), key.chars().count());
        let allowed = if length < 3 { 0 } else { length.div_ceil(4).min(3) };
        let (_, _, name, span) = declared
            .chain(standard)
            .filter(|(name, _)| name.len().abs_diff(key.len()) <= 4 && name.len() < 100)
            .map(|(name, span)| {
                (strsim::osa_distance(&wanted, &name.to_lowercase()), span.is_none(), name, span)
            })
            .filter(|&(distance, ..)| distance <= allowed)
            .min()?;
        let name = match span {
            Some(span) => self.spelling(span),
            None if self.here.one_case && wanted != key => name.to_uppercase(),
            None => name.to_owned(),
        };
        Some(format!("did you mean `{name}`?"))
    }

    /// "a real variable", for messages.
    pub(super) fn describe(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Variable(_, ty) | Symbol::Kept(_, ty) => with_article(ty, "variable"),
            Symbol::StandardZone(_) => Ty::Zone.name().to_owned(),
            Symbol::Array(array) => with_article(self.arrays[array.0].ty, "array"),
            Symbol::ByName(_, specifier) => specifier.description(),
            Symbol::Label(_) | Symbol::LabelValue(_) => "a label".to_owned(),
            Symbol::Switch(_) => "a switch".to_owned(),
            Symbol::Procedure(id) => Specifier::Procedure(self.callees[id.0].result).description(),
            Symbol::Error => "unknown".to_owned(),
        }
    }

    /// Reports that a name is not what its place needs: "`x` is a label, and `consequence`".
    pub(super) fn misused(&mut self, number: u16, name: &Name, symbol: Symbol, consequence: &str) {
        if matches!(symbol, Symbol::Error | Symbol::Variable(_, Ty::Error)) {
            return;
        }
        let (name_text, what) = (self.spelling(name.span), self.describe(symbol));
        let message = format!("`{name_text}` is {what}, {consequence}");
        let mut diagnostic = Diagnostic::error(number, name.span, message);
        if let Some((_, _, declared)) = self.scopes.find(self.here.scope, &name.key) {
            diagnostic = diagnostic.related(declared, "declared here");
        }
        self.report(diagnostic);
    }
}

pub fn with_article(ty: Ty, noun: &str) -> String {
    if !ty.is_assignable() {
        return ty.name().to_owned();
    }
    format!("{} {} {noun}", if ty.is_integer() && !ty.is_long() { "an" } else { "a" }, ty.name())
}

/// "1 subscript", "2 subscripts".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
