//! The places where a new clause would become a hypothesis of an obligation, and what it may say there.

use crate::logic::parse::{Edition, read_model_formula};
use crate::logic::{Declared, Hypothesis, Op, Sequent, Signature, Term, Type, print_exact, well_definedness};
use crate::model::{Clause, ClauseList, Context, Event, Kind, Machine, Obligation, Site, primed};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// What surrounds an obligation in its model.
pub struct Scope<'a> {
    /// All of the model's.
    pub machines: &'a [Arc<Machine>],
    pub machine: Option<&'a Machine>,
    pub event: Option<&'a Event>,
    pub contexts: Vec<&'a Context>,
    /// The contexts, the most abstract first; then the invariants; then the guards.
    pub openings: Vec<Opening<'a>>,
}

pub struct Opening<'a> {
    pub site: Site,
    signature: Signature,
    /// The clauses that would stand before the new one.
    earlier: Vec<&'a Clause>,
    /// The rest of its own list.
    later: &'a [Clause],
}

impl<'a> Scope<'a> {
    pub fn of(
        obligation: &Obligation,
        machines: &'a [Arc<Machine>],
        contexts: &'a [Arc<Context>],
    ) -> Option<Scope<'a>> {
        // A machine and a context may have one name.
        let own_context = contexts
            .iter()
            .find(|it| it.name == obligation.component && position(obligation, &it.axioms).is_some());
        let (machine, contexts): (_, Vec<&Context>) = match own_context {
            Some(own) => (None, own.extends.iter().chain([own]).map(AsRef::as_ref).collect()),
            None => {
                let machine = machines.iter().find(|it| it.name == obligation.component)?;
                (Some(&**machine), machine.contexts.iter().map(AsRef::as_ref).collect())
            }
        };
        let event = machine.zip(obligation.event.as_ref()).and_then(|(it, name)| it.event(name));
        let event = event.map(AsRef::as_ref);
        let mut openings: Vec<_> = contexts.iter().map(|it| Opening::in_context(it, obligation)).collect();
        if let Some(machine) = machine
            && !event.is_some_and(Event::is_initialisation)
        {
            openings.push(Opening::among_invariants(machine, obligation));
            openings.extend(event.map(|event| Opening::among_guards(machine, event, obligation)));
        }
        Some(Scope { machines, machine, event, contexts, openings })
    }

    pub fn parameters(&self) -> &'a [Term] {
        self.event.map_or(&[], |event| &event.parameters)
    }

    pub fn can_mention(&self, term: &Term) -> bool {
        self.openings.iter().rev().any(|opening| opening.can_mention(term))
    }

    /// Where a formula belongs: one about constants alone among the axioms, and any other among the
    /// guards before the invariants.
    pub fn openings_for(&self, formula: &Term) -> Vec<&Opening<'a>> {
        let possible = self.openings.iter().filter(|opening| opening.can_mention(formula));
        let (axioms, mut others): (Vec<_>, Vec<_>) =
            possible.partition(|it| it.site.list == ClauseList::Axioms);
        others.reverse();
        if axioms.is_empty() { others } else { axioms }
    }

    /// What it takes for a new invariant to hold at first and, if `is_kept`, after each event.
    pub fn invariance(&self, formula: &Term, is_kept: bool) -> Vec<Sequent> {
        let Some(machine) = self.machine else { return Vec::new() };
        let step = |event: &Event| {
            let mut values: Vec<_> = event.assigned().map(|it| (it.clone(), primed(it))).collect();
            let outright = event.actions.iter().flat_map(|action| action.values());
            values.splice(0..0, outright.map(|(variable, value)| (variable.clone(), value.clone())));
            let choices = event.actions.iter().filter(|it| !it.is_deterministic()).map(|it| &it.clause);
            let mut known = assumed(machine.axioms().chain(choices));
            if !event.is_initialisation() {
                known.extend(assumed(machine.all_invariants().chain(&event.guards)));
                known.push(formula.clone().into());
            }
            Sequent::new(known, formula.substituted(&values))
        };
        let events = machine.events.iter().filter(|it| is_kept || it.is_initialisation());
        events.map(|event| step(event)).filter(|sequent| sequent.goal != *formula).collect()
    }
}

/// Of the clause whose `WD` or `THM` this is.
fn position(obligation: &Obligation, clauses: &[Clause]) -> Option<usize> {
    if !matches!(obligation.kind, Kind::WellDefined | Kind::Theorem) {
        return None;
    }
    let origin = obligation.origin.first()?;
    clauses.iter().position(|clause| clause.origin == *origin)
}

/// Each clause has an obligation of its own to be well defined.
fn assumed<'a>(clauses: impl Iterator<Item = &'a Clause>) -> Vec<Hypothesis> {
    let hypothesis = |clause: &Clause| Hypothesis {
        is_defined: *clause.well_defined.op() != Op::True,
        ..clause.formula.clone().into()
    };
    clauses.map(hypothesis).collect()
}

impl<'a> Opening<'a> {
    fn new(
        (component, list): (&str, ClauseList),
        signature: Signature,
        inherited: impl Iterator<Item = &'a Clause>,
        own: &'a [Clause],
        obligation: &Obligation,
    ) -> Opening<'a> {
        let (earlier, later) = own.split_at(position(obligation, own).unwrap_or(own.len()));
        let site = Site { component: component.into(), list, before: later.first().map(|it| it.label) };
        Opening { site, signature, earlier: inherited.chain(earlier).collect(), later }
    }

    fn in_context(context: &'a Context, obligation: &Obligation) -> Opening<'a> {
        let mut signature = Signature::default();
        for seen in context.extends.iter().map(AsRef::as_ref).chain([context]) {
            seen.carriers.iter().for_each(|carrier| signature.declare(*carrier, Declared::Carrier));
            seen.constants.iter().for_each(|constant| signature.include(constant));
        }
        let inherited = context.extends.iter().flat_map(|it| &it.axioms);
        Opening::new((&context.name, ClauseList::Axioms), signature, inherited, &context.axioms, obligation)
    }

    fn among_invariants(machine: &'a Machine, obligation: &Obligation) -> Opening<'a> {
        let inherited = machine.axioms().chain(machine.refines.iter().flat_map(|it| it.all_invariants()));
        let list = (machine.name.as_str(), ClauseList::Invariants);
        Opening::new(list, machine.signature(), inherited, &machine.invariants, obligation)
    }

    fn among_guards(machine: &'a Machine, event: &'a Event, obligation: &Obligation) -> Opening<'a> {
        let mut signature = machine.signature();
        event.parameters.iter().for_each(|parameter| signature.include(parameter));
        let list = (machine.name.as_str(), ClauseList::Guards { event: event.name.clone() });
        let inherited = machine.axioms().chain(machine.all_invariants());
        Opening::new(list, signature, inherited, &event.guards, obligation)
    }

    fn can_mention(&self, term: &Term) -> bool {
        let mut used = Signature::default();
        used.include(term);
        used.iter().all(|(name, meaning)| self.signature.get(name) == Some(meaning))
    }

    /// Whether the model's reader would make this formula of its text here, where some names may
    /// have no type yet.
    pub fn can_read(&self, formula: &Term) -> bool {
        let typed: FxHashSet<_> = self.earlier.iter().flat_map(|clause| clause.formula.names()).collect();
        let (mut signature, mut untyped) = (Signature::default(), Vec::new());
        for (name, meaning) in self.signature.iter() {
            if *meaning == Declared::Carrier || typed.contains(&name) {
                signature.declare(name, meaning.clone());
            } else if formula.names().any(|used| used == name) {
                untyped.push(name);
            }
        }
        let text = print_exact(formula);
        read_model_formula(&text, Edition::Current)
            .and_then(|tree| tree.to_model_term(&text, &signature, &untyped, Some(Type::PRED)))
            .is_ok_and(|read| read == *formula)
    }

    /// That the formula has a meaning here; none if that is plain.
    pub fn well_definedness(&self, formula: &Term) -> Option<Sequent> {
        let condition = well_definedness(formula);
        (*condition.op() != Op::True).then(|| Sequent::new(assumed(self.earlier.iter().copied()), condition))
    }

    /// The clauses after the new one, which the obligation does not assume.
    pub fn later(&self) -> impl Iterator<Item = &Term> {
        self.later.iter().map(|clause| &clause.formula)
    }
}
