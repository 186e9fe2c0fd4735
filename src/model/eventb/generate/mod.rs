//! The obligations of checked contexts and machines, with Rodin's names and in Rodin's shapes.
//!
//! The rules are those of Abrial, *Modeling in Event-B*, 2010, chapter 5.

mod event;
mod transition;

use super::check::{Gap, Gaps, MAX_NAMED};
use super::read::VARIANT_LABEL;
use crate::logic::{
    Arrow, Declared, Hypothesis, MAX_TERM_DEPTH, Op, Sequent, Signature, Symbol, Term, Type, TypeKind,
};
use crate::model::{
    Clause, Context, Diagnostic, Event, Excerpt, Kind, Location, Machine, Model, Obligation, ObligationSet,
    Omission,
};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The most formulas that all the sequents of a model may hold together, repeats included.
const MAX_FORMULAS: usize = 20_000_000;
const MAX_OBLIGATIONS: usize = 200_000;

/// A model whose obligations are being written out.
#[derive(Default)]
pub struct Output {
    pub model: Model,
    formulas: usize,
}

impl Output {
    fn is_full(&self) -> bool {
        self.formulas > MAX_FORMULAS || self.model.obligations.len() >= MAX_OBLIGATIONS
    }
}

pub fn context(context: &Context, gaps: &Gaps, output: &mut Output) {
    let mut sink = Sink::new(&context.name, output);
    sink.lack(&gaps.axioms);
    context.extends.iter().for_each(|inherited| sink.see(inherited));
    sink.declare_context(context);
    sink.state_all(&context.axioms, &gaps.facts);
}

pub fn machine(machine: &Machine, gaps: &Gaps, output: &mut Output) {
    let mut sink = Sink::new(&machine.name, output);
    sink.lack(&gaps.axioms);
    machine.contexts.iter().for_each(|context| sink.see(context));
    let axioms = sink.mark();
    sink.declare(machine.lineage().into_iter().flat_map(|machine| &machine.variables));
    let inherited = machine.refines.iter().flat_map(|abstraction| abstraction.all_invariants());
    sink.known.extend(inherited.map(Premise::stated));
    sink.lack(&gaps.inherited_invariants);
    sink.state_all(&machine.invariants, &gaps.facts);
    for variant in &machine.variants {
        let (label, origin) = (variant_label(machine, variant), [&variant.origin]);
        sink.add_unless_trivial(Kind::VariantWellDefined, label, &[], &variant.well_defined, &origin);
        if variant.formula.ty().element().is_some_and(|element| !is_finite(element)) {
            sink.add(Kind::FiniteVariant, label, &[], &Term::unary(Op::Finite, &variant.formula), &origin);
        }
    }
    for event in &machine.events {
        if sink.output.is_full() {
            return;
        }
        // The initialisation may not assume the invariants that it is to establish.
        let known = if event.is_initialisation() { axioms } else { sink.mark() };
        event::generate(sink.within(event, known), event, machine, gaps);
    }
    if sink.is_textbook() {
        sink.lack(gaps.events.iter().map(|(_, event)| event).chain(&gaps.abstract_guards));
        deadlock_freedom(&mut sink, machine);
    }
}

fn deadlock_freedom(sink: &mut Sink, machine: &Machine) {
    fn steps(machine: &Machine) -> impl Iterator<Item = &Arc<Event>> {
        machine.events.iter().filter(|event| !event.is_initialisation())
    }
    let can_step = |machine| Term::any(steps(machine).map(|event| event.enabled()));
    let label = Symbol::new("guards");
    let abstraction = machine.refines.as_deref().map(can_step);
    let premise = abstraction.map(|formula| Premise { label, full_label: label, formula, is_defined: false });
    let origin: Vec<_> = steps(machine).map(|event| &event.origin).collect();
    sink.add(Kind::DeadlockFree, None, premise.as_slice(), &can_step(machine), &origin);
}

/// A lone variant with no label of its own adds nothing to a name.
fn variant_label(machine: &Machine, variant: &Clause) -> Option<Symbol> {
    (machine.variants.len() > 1 || variant.label.as_str() != VARIANT_LABEL).then_some(variant.label)
}

fn is_finite(ty: Type) -> bool {
    match ty.kind() {
        TypeKind::Set(element) => is_finite(element),
        TypeKind::Pair(left, right) => is_finite(left) && is_finite(right),
        kind => kind == TypeKind::Bool,
    }
}

/// Whether a formula is true by its types alone, so that Rodin asks for no proof.
fn is_trivial(formula: &Term) -> bool {
    fn is_type(set: &Term) -> bool {
        match set.op() {
            Op::PowerSet | Op::Product | Op::Arrow(Arrow::Relation) => set.args().iter().all(is_type),
            _ => set.is_universe(),
        }
    }
    matches!(formula.view(), (Op::True, _))
        || matches!(formula.view(), (Op::In | Op::Subset, [_, set]) if is_type(set))
}

/// A hypothesis, before it is known which of its labels it will bear.
#[derive(Clone)]
struct Premise {
    label: Symbol,
    full_label: Symbol,
    formula: Term,
    /// Whether an earlier obligation shows that it is well defined, so that a proof may assume it.
    is_defined: bool,
}

impl Premise {
    /// An axiom, invariant or guard, after those that stand before it.
    fn stated(clause: &Clause) -> Premise {
        Premise { is_defined: *clause.well_defined.op() != Op::True, ..Premise::of(clause) }
    }

    fn of(clause: &Clause) -> Premise {
        Premise::reading(clause, clause.formula.clone())
    }

    fn reading(clause: &Clause, formula: Term) -> Premise {
        Premise { label: clause.label, full_label: clause.full_label, formula, is_defined: false }
    }
}

/// Adds the obligations of one component or event to the model.
struct Sink<'a> {
    output: &'a mut Output,
    component: &'a str,
    event: Option<&'a Event>,
    signature: Arc<Signature>,
    /// The hypotheses of every obligation from here on.
    known: Vec<Premise>,
    /// What errors kept from being among them.
    left_out: Vec<Omission>,
}

/// How much a [`Sink`] had assumed, and lacked, at some point.
#[derive(Clone, Copy)]
struct Mark {
    known: usize,
    left_out: usize,
}

impl<'a> Sink<'a> {
    fn new(component: &'a str, output: &'a mut Output) -> Sink<'a> {
        Sink {
            output,
            component,
            event: None,
            signature: Arc::default(),
            known: Vec::new(),
            left_out: Vec::new(),
        }
    }

    fn within<'e>(&'e mut self, event: &'e Event, mark: Mark) -> Sink<'e> {
        Sink {
            output: self.output,
            component: self.component,
            event: Some(event),
            signature: self.signature.clone(),
            known: self.known.iter().take(mark.known).cloned().collect(),
            left_out: self.left_out.iter().take(mark.left_out).cloned().collect(),
        }
    }

    fn mark(&self) -> Mark {
        Mark { known: self.known.len(), left_out: self.left_out.len() }
    }

    fn lack<'o>(&mut self, omissions: impl IntoIterator<Item = &'o Omission>) {
        let room = MAX_NAMED.saturating_sub(self.left_out.len());
        self.left_out.extend(omissions.into_iter().take(room).cloned());
    }

    /// Passes the gaps that stand just before the formula at `position` in their list.
    fn pass(&mut self, gaps: &[Gap], position: usize) {
        self.lack(gaps.iter().filter(|gap| gap.position == position).map(|gap| &gap.omission));
    }

    /// Passes the gaps that follow a whole list of this length.
    fn pass_the_rest(&mut self, gaps: &[Gap], length: usize) {
        self.lack(gaps.iter().filter(|gap| gap.position >= length).map(|gap| &gap.omission));
    }

    fn state_all(&mut self, clauses: &[Clause], gaps: &[Gap]) {
        for (position, clause) in clauses.iter().enumerate() {
            self.pass(gaps, position);
            self.state(clause);
        }
        self.pass_the_rest(gaps, clauses.len());
    }

    fn is_textbook(&self) -> bool {
        self.output.model.obligation_set == ObligationSet::Textbook
    }

    fn declare<'t>(&mut self, identifiers: impl IntoIterator<Item = &'t Term>) {
        for identifier in identifiers {
            Arc::make_mut(&mut self.signature).include(identifier);
        }
    }

    fn declare_context(&mut self, context: &Context) {
        for carrier in &context.carriers {
            Arc::make_mut(&mut self.signature).declare(*carrier, Declared::Carrier);
        }
        self.declare(&context.constants);
    }

    fn see(&mut self, context: &Context) {
        self.declare_context(context);
        self.known.extend(context.axioms.iter().map(Premise::stated));
    }

    /// Asks that a clause have a meaning and, if it is a theorem, be true. Then assumes it.
    fn state(&mut self, clause: &Clause) {
        self.add_about(Kind::WellDefined, clause, &[], &clause.well_defined);
        if clause.is_theorem {
            self.add_about(Kind::Theorem, clause, &[], &clause.formula);
        }
        self.known.push(Premise::stated(clause));
    }

    /// Adds an obligation named after a clause, unless its goal is trivial.
    fn add_about(&mut self, kind: Kind, clause: &Clause, local: &[Premise], goal: &Term) {
        self.add_unless_trivial(kind, Some(clause.label), local, goal, &[&clause.origin]);
    }

    fn add_unless_trivial(
        &mut self,
        kind: Kind,
        label: Option<Symbol>,
        local: &[Premise],
        goal: &Term,
        origin: &[&Arc<Excerpt>],
    ) {
        if !is_trivial(goal) {
            self.add(kind, label, local, goal, origin);
        }
    }

    fn add(
        &mut self,
        kind: Kind,
        label: Option<Symbol>,
        local: &[Premise],
        goal: &Term,
        origin: &[&Arc<Excerpt>],
    ) {
        if self.output.is_full() {
            return;
        }
        let event = self.event.map(|event| event.name.as_str());
        let parts = [Some(self.component), event, label.map(Symbol::as_str), Some(kind.code())];
        let name = parts.into_iter().flatten().collect::<Vec<_>>().join("/");
        let origin: Vec<_> =
            origin.iter().copied().chain(self.event.map(|event| &event.origin)).cloned().collect();
        let sequent = Sequent { hypotheses: labelled(self.known.iter().chain(local)), goal: goal.clone() };
        let place =
            origin.first().map_or_else(|| Location::file(self.component), |first| first.place.clone());
        if !sequent.formulas().all(Term::is_formula) {
            let message = format!(
                "`{name}` is left out: it is too large, or deeper than the limit of {MAX_TERM_DEPTH}"
            );
            return self.output.model.diagnostics.push(Diagnostic::error(place, message));
        }
        self.output.formulas += sequent.hypotheses.len() + 1;
        let (component, event, signature) =
            (self.component.into(), event.map(String::from), self.signature.clone());
        self.output.model.obligations.push(Obligation {
            name,
            component,
            event,
            kind,
            sequent,
            signature,
            origin,
            left_out: self.left_out.clone(),
        });
        if self.output.is_full() {
            let message = format!(
                "from here on the model is left out: the limits are {MAX_OBLIGATIONS} obligations, with \
                 {MAX_FORMULAS} hypotheses in all"
            );
            self.output.model.diagnostics.push(Diagnostic::error(place, message));
        }
    }
}

/// Of several hypotheses with one label the last keeps it, and the others bear their full labels.
fn labelled<'a>(premises: impl DoubleEndedIterator<Item = &'a Premise>) -> Vec<Hypothesis> {
    let mut taken = FxHashSet::with_capacity_and_hasher(premises.size_hint().0, Default::default());
    let mut label = |premise: &Premise| {
        [premise.label, premise.full_label].into_iter().find(|label| taken.insert(*label))
    };
    let mut hypotheses: Vec<_> = premises
        .rev()
        .map(|premise| Hypothesis {
            label: label(premise),
            formula: premise.formula.clone(),
            is_defined: premise.is_defined,
        })
        .collect();
    hypotheses.reverse();
    hypotheses
}
