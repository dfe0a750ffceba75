//! What code may read, change and do, the procedures that it calls included.

use algol20_abi::Effect;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::flow::{Class, Flow};
use crate::analysis::reach::Reach;
use crate::visit::{Visitor, walk_expression, walk_statement};
use crate::{
    Binary, Constant, Entry, Expression, ExpressionKind, Fit, Function, Overflow, Place,
    ProcedureId, Program, RealFormat, Rounding, Statement, StatementKind, Type, Unary, VariableId,
};

/// Variables and array elements.
#[derive(Clone, Debug, Default)]
pub struct Storage {
    variables: FxHashSet<VariableId>,
    /// Also any variable that a called procedure can get at.
    unlisted: bool,
    /// A bit for each kind of element. Arrays of different kinds never share one.
    elements: u8,
}

/// A procedure's summary lists no more variables than this, which bounds how often it can grow.
const LISTED: usize = 24;

impl Storage {
    fn is_empty(&self) -> bool {
        self.variables.is_empty() && !self.unlisted && self.elements == 0
    }

    fn include(&mut self, other: &Storage) {
        self.variables.extend(&other.variables);
        self.unlisted |= other.unlisted;
        self.elements |= other.elements;
    }

    fn shorten(&mut self) {
        self.unlisted |= self.variables.len() > LISTED;
        if self.unlisted {
            self.variables.clear();
        }
    }

    fn extent(&self) -> (usize, bool, u8) {
        (self.variables.len(), self.unlisted, self.elements)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Effects {
    reads: Storage,
    writes: Storage,
    /// It may use the runtime's state, or jump.
    acts: bool,
    /// It may raise a run error, or never end.
    fails: bool,
}

impl Effects {
    fn anything() -> Effects {
        let all = Storage { unlisted: true, elements: u8::MAX, ..Storage::default() };
        Effects { reads: all.clone(), writes: all, acts: true, fails: true }
    }

    /// To run it again, with nothing changed in between, makes no difference.
    pub fn is_pure(&self) -> bool {
        self.writes.is_empty() && !self.acts
    }

    /// Its outcome depends on nothing but the values that it is given.
    pub fn is_self_contained(&self) -> bool {
        self.is_pure() && self.reads.is_empty()
    }

    /// To run it or not makes no difference.
    pub fn is_harmless(&self) -> bool {
        self.is_pure() && !self.fails
    }

    pub fn include(&mut self, other: &Effects) {
        self.reads.include(&other.reads);
        self.writes.include(&other.writes);
        self.acts |= other.acts;
        self.fails |= other.fails;
    }

    /// Says whether the summary has grown.
    fn widen(&mut self, other: &Effects) -> bool {
        let extent = |own: &Effects| (own.reads.extent(), own.writes.extent(), own.acts, own.fails);
        let before = extent(self);
        self.include(other);
        self.reads.shorten();
        self.writes.shorten();
        extent(self) != before
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    Procedure(ProcedureId),
    Entry(Class, Entry),
}

/// The effects of each call. A procedure's uses of its own variables are no effects, since each
/// activation has its own.
pub struct Summaries {
    pub flow: Flow,
    summaries: FxHashMap<Target, Effects>,
    /// The variables that a procedure other than their owner assigns to, or whose address is taken.
    shared: FxHashSet<VariableId>,
}

impl Summaries {
    pub fn of(program: &Program, reach: &Reach) -> Summaries {
        let flow = Flow::of(program, reach);
        let mut all = Summaries { flow, summaries: Default::default(), shared: Default::default() };
        let mut callers: FxHashMap<Target, Vec<Target>> = FxHashMap::default();
        let mut applications = Vec::new();
        for &procedure in &reach.procedures {
            for target in all.add_procedure(program, procedure) {
                let callers = callers.entry(target).or_default();
                callers.push(Target::Procedure(procedure));
                if let (Target::Entry(class, entry), 1) = (target, callers.len()) {
                    applications.push((class, entry));
                }
            }
        }
        for (class, entry) in applications {
            let known = class != Class::OUTSIDE;
            let effects = if known { Effects::default() } else { Effects::anything() };
            all.summaries.insert(Target::Entry(class, entry), effects);
            for callee in all.flow.entries(program, class, entry) {
                let callers = callers.entry(Target::Procedure(callee)).or_default();
                callers.push(Target::Entry(class, entry));
            }
        }
        all.propagate(&callers);
        all
    }

    /// Notes the effects of the body alone, and gives what it calls.
    fn add_procedure(&mut self, program: &Program, id: ProcedureId) -> FxHashSet<Target> {
        let mut survey = Survey::new(program, &self.flow);
        survey.statements(&program.procedures[id].body);
        let Survey { mut effects, targets, addressed, .. } = survey;
        self.shared.extend(addressed);
        for storage in [&mut effects.reads, &mut effects.writes] {
            storage.variables.retain(|&variable| program.variables[variable].owner != Some(id));
        }
        self.shared.extend(&effects.writes.variables);
        let foreign = program.procedures[id].foreign.is_some();
        let mut summary = if foreign { Effects::anything() } else { Effects::default() };
        summary.widen(&effects);
        self.summaries.insert(Target::Procedure(id), summary);
        targets
    }

    fn propagate(&mut self, callers: &FxHashMap<Target, Vec<Target>>) {
        let mut pending: Vec<Target> = self.summaries.keys().copied().collect();
        while let Some(callee) = pending.pop() {
            let effects = self.summaries[&callee].clone();
            for &caller in callers.get(&callee).into_iter().flatten() {
                if self.summaries.entry(caller).or_default().widen(&effects) {
                    pending.push(caller);
                }
            }
        }
    }

    /// Of the body of a live procedure.
    pub fn of_procedure(&self, procedure: ProcedureId) -> &Effects {
        &self.summaries[&Target::Procedure(procedure)]
    }

    pub fn of_statement(&self, program: &Program, statement: &Statement) -> Effects {
        let mut survey = Survey::new(program, &self.flow);
        survey.statement(statement);
        self.complete(survey)
    }

    pub fn of_expression(&self, program: &Program, expression: &Expression) -> Effects {
        let mut survey = Survey::new(program, &self.flow);
        survey.expression(expression);
        self.complete(survey)
    }

    fn complete(&self, survey: Survey) -> Effects {
        let mut effects = survey.effects;
        for target in survey.targets {
            match self.summaries.get(&target) {
                Some(summary) => effects.include(summary),
                None => return Effects::anything(),
            }
        }
        effects
    }

    /// Whether the first may change something that the second reads.
    pub fn disturbs(&self, writer: &Effects, reader: &Effects) -> bool {
        let (writes, reads) = (&writer.writes, &reader.reads);
        let is_written = |variable: &VariableId| {
            writes.variables.contains(variable) || writes.unlisted && self.shared.contains(variable)
        };
        writes.elements & reads.elements != 0
            || reads.unlisted && (writes.unlisted || !writes.variables.is_empty())
            || reads.variables.iter().any(is_written)
    }

    /// Whether every evaluation during `code` has one outcome, and does nothing else.
    pub fn is_invariant(&self, program: &Program, expression: &Expression, code: &Effects) -> bool {
        let effects = self.of_expression(program, expression);
        effects.is_pure() && !self.disturbs(code, &effects)
    }

    /// Whether the two may run in either order.
    pub fn commute(&self, first: &Effects, second: &Effects) -> bool {
        first.is_harmless() && !self.disturbs(second, first)
            || second.is_harmless() && !self.disturbs(first, second)
    }
}

/// Whether this node, leaving its operands aside, may raise a run error or do anything besides
/// giving its value.
pub fn has_own_effect(reals: RealFormat, expression: &Expression) -> bool {
    let (integer, traps) = (expression.ty == Type::Integer, reals != RealFormat::Ieee);
    match &expression.kind {
        ExpressionKind::Unary(operator, operand) => match operator {
            Unary::Negate(overflow) | Unary::Abs(overflow) => {
                integer && *overflow == Overflow::Checked
            }
            Unary::Fit(fit) => matches!(fit, Fit::Checked { .. }),
            Unary::ToInteger(_, fit) => {
                matches!(fit, Fit::Checked { .. }) || !traps || operand.ty == Type::Any
            }
            Unary::Function(Function::Sin | Function::Cos | Function::Arctan) | Unary::ToHalf => {
                traps
            }
            Unary::Function(_) | Unary::FromAny => true,
            _ => false,
        },
        ExpressionKind::Binary(Binary::Add(_) | Binary::Subtract(_), _, right)
            if is_small_real(reals, right) =>
        {
            false
        }
        ExpressionKind::Binary(operator, ..) => match operator.overflow() {
            Some(overflow) if integer => overflow == Overflow::Checked,
            Some(_) => traps || matches!(operator, Binary::Remainder(_)),
            None => false,
        },
        ExpressionKind::Offset(_, subscripts) => subscripts.iter().any(|each| each.checked),
        ExpressionKind::Routine(routine, _) => routine.effect != Effect::Pure,
        ExpressionKind::Call(..) | ExpressionKind::Apply(..) => true,
        _ => false,
    }
}

/// Added to the greatest real, such a constant is rounded away.
fn is_small_real(reals: RealFormat, real: &Expression) -> bool {
    let Some(Constant::Real(value)) = real.as_constant() else { return false };
    reals.to_integer(value, Rounding::Down, Fit::ANY_64_BITS).is_some()
}

/// As [`Effects::is_harmless`], where no summaries are at hand.
pub fn is_harmless(reals: RealFormat, expression: &Expression) -> bool {
    struct Check(RealFormat, bool);
    impl Visitor for Check {
        fn statement(&mut self, _: &Statement) {
            self.1 = false;
        }

        fn expression(&mut self, expression: &Expression) {
            self.1 &= !has_own_effect(self.0, expression);
            if self.1 {
                walk_expression(self, expression);
            }
        }
    }
    let mut check = Check(reals, true);
    check.expression(expression);
    check.1
}

/// Gathers the effects of code itself, and what it calls.
struct Survey<'a> {
    program: &'a Program,
    flow: &'a Flow,
    effects: Effects,
    targets: FxHashSet<Target>,
    addressed: Vec<VariableId>,
}

impl<'a> Survey<'a> {
    fn new(program: &'a Program, flow: &'a Flow) -> Self {
        let (effects, targets) = (Effects::default(), FxHashSet::default());
        Survey { program, flow, effects, targets, addressed: Vec::new() }
    }

    fn kind(&self, array: VariableId) -> u8 {
        self.program.variables[array].shape.map_or(u8::MAX, |shape| 1 << shape.element as u32)
    }
}

impl Visitor for Survey<'_> {
    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Assign(Place::Element(array, _), _) => {
                self.effects.reads.variables.insert(*array);
                self.effects.writes.elements |= self.kind(*array);
            }
            StatementKind::Assign(Place::Referent(reference), _) => {
                self.effects.reads.variables.insert(*reference);
                self.effects.writes.unlisted = true;
            }
            StatementKind::Assign(..) | StatementKind::Counted(_) => {
                self.effects.writes.variables.extend(statement.variable());
            }
            StatementKind::NewArray(array) => {
                self.effects.writes.variables.insert(array.variable);
                // An own array may lose elements that a formal refers to.
                self.effects.writes.elements |= self.kind(array.variable);
                self.effects.acts = true;
            }
            StatementKind::Goto(_) | StatementKind::GotoValue(_) => self.effects.acts = true,
            StatementKind::Loop(_) => self.effects.fails = true,
            _ => {}
        }
        walk_statement(self, statement);
    }

    fn expression(&mut self, expression: &Expression) {
        self.effects.reads.variables.extend(expression.variable());
        self.effects.fails |= has_own_effect(self.program.reals, expression);
        match &expression.kind {
            ExpressionKind::Load(Place::Element(array, _)) => {
                self.effects.reads.elements |= self.kind(*array);
            }
            ExpressionKind::Load(Place::Referent(_)) => self.effects.reads.unlisted = true,
            ExpressionKind::Address(variable) => self.addressed.push(*variable),
            ExpressionKind::Call(callee, _) => {
                self.targets.insert(Target::Procedure(*callee));
            }
            ExpressionKind::Apply(entry, closure, _) => {
                let class = self.flow.of_expression(self.program, closure);
                self.targets.insert(Target::Entry(class, *entry));
            }
            ExpressionKind::Routine(routine, _) => match routine.effect {
                Effect::Pure | Effect::Checks | Effect::Raises => {}
                Effect::Acts | Effect::Exits => {
                    self.effects.acts = true;
                    self.effects.reads.elements = u8::MAX;
                    self.effects.writes.elements = u8::MAX;
                }
            },
            _ => {}
        }
        walk_expression(self, expression);
    }
}
