//! The rules for an event.

use super::gaps::{EventGaps, Gap, Gaps, LostAction};
use super::scope::{self, Checker, LeftOut, Role};
use super::witness;
use crate::logic::parse::{names_in, starts_with_assignment_sign};
use crate::logic::{Symbol, Term};
use crate::model::event::INITIALISATION;
use crate::model::eventb::formula::{Assignment, Sort};
use crate::model::eventb::read::{EventOutline, Item, Piece};
use crate::model::{Action, Convergence, Effect, Event, Excerpt, Fairness, Location, Machine};
use crate::wording::did_you_mean;
use std::sync::Arc;

/// `machine` is complete but for its events.
pub fn check(
    mut checker: Checker,
    outline: &EventOutline,
    machine: &Machine,
    abstract_gaps: &Gaps,
) -> Option<(Event, EventGaps)> {
    let Piece { text: name, place } = &outline.name;
    let mut event = Event {
        name: name.clone(),
        convergence: outline.convergence,
        fairness: Fairness::Unfair,
        fair_for: Vec::new(),
        refines: abstract_events(&mut checker, outline, machine, abstract_gaps)?,
        parameters: Vec::new(),
        guards: Vec::new(),
        witnesses: Vec::new(),
        actions: Vec::new(),
        origin: Arc::new(Excerpt { title: String::new(), text: String::new(), place: place.clone() }),
    };
    if let Err(fault) = can_refine(&checker, &event, outline.is_extended) {
        checker.error(place, format!("`{name}` is left out: {fault}"));
        return None;
    }
    let mut gaps = gaps_at_the_start(&event, outline, abstract_gaps);
    checker.is_damaged |= !(gaps.guards.is_empty() && gaps.actions.is_empty());
    checker.gaps().names.is_open_ended |= !outline.unread.is_empty();
    if outline.is_extended {
        inherit(&mut checker, &mut event, &mut gaps);
    }
    if !event.is_initialisation() {
        add_guards(&mut checker, &mut event, outline, &mut gaps)?;
    } else if let Some(first) =
        outline.parameters.iter().chain(outline.guards.iter().map(|guard| &guard.label)).next()
    {
        checker.error(&first.place, format!("{INITIALISATION} can have no parameters or guards"));
        checker.gaps().names.known.extend(outline.parameters.iter().map(scope::identifier));
        for guard in &outline.guards {
            gaps.guards.push(Gap { position: 0, omission: checker.leave_out("guard", guard).0 });
        }
    }
    for item in &outline.actions {
        if let Err(LeftOut(omission)) = add_action(&mut checker, &mut event, item) {
            gaps.actions.push(LostAction { targets: targets(&checker, &item.formula.text), omission });
        }
    }
    if event.is_initialisation() {
        initialise_the_rest(&mut checker, &mut event, machine);
    }
    event.convergence = convergence(&mut checker, &event, machine);
    (event.witnesses, gaps.witnesses) = witness::check(&mut checker, outline, &event, machine);
    let title = format!("event {name} of {}", machine.name);
    event.origin = Arc::new(Excerpt { title, text: written(&event), place: place.clone() });
    Some((event, gaps))
}

/// What the abstract events lack, and what could not be read of this one.
fn gaps_at_the_start(event: &Event, outline: &EventOutline, abstract_gaps: &Gaps) -> EventGaps {
    let mut gaps = EventGaps::default();
    gaps.guards.extend(outline.unread.iter().map(|it| Gap { position: 0, omission: it.clone() }));
    for inherited in event.refines.iter().filter_map(|it| abstract_gaps.within_events.get(&it.name)) {
        gaps.actions.extend(inherited.actions.iter().cloned());
        if outline.is_extended {
            gaps.guards.extend(inherited.guards.iter().cloned());
        }
    }
    gaps
}

/// The variables that a broken action assigns, if all that stands before its sign is known.
fn targets(checker: &Checker, action: &str) -> Option<Vec<Symbol>> {
    let (sign, _) = action.char_indices().find(|(at, _)| starts_with_assignment_sign(&action[*at..]))?;
    let names: Vec<Symbol> = names_in(action[..sign].split('(').next()?).collect();
    let are_variables = names.iter().all(|name| checker.role(*name) == Some(Role::Variable));
    (are_variables && !names.is_empty()).then_some(names)
}

fn abstract_events(
    checker: &mut Checker,
    outline: &EventOutline,
    machine: &Machine,
    abstract_gaps: &Gaps,
) -> Option<Vec<Arc<Event>>> {
    let mut targets = outline.refines.iter().chain(outline.is_extended.then_some(&outline.name));
    if targets.any(|target| abstract_gaps.events.iter().any(|(lost, _)| *lost == target.text)) {
        return None;
    }
    let is_initialisation = outline.name.text == INITIALISATION;
    if let Some(target) =
        outline.refines.iter().find(|target| (target.text == INITIALISATION) != is_initialisation)
    {
        let message = format!("only {INITIALISATION} refines {INITIALISATION}, and it refines nothing else");
        checker.error(&target.place, message);
        return None;
    }
    let abstraction = machine.refines.as_deref();
    let find = |name: &str| abstraction?.event(name).cloned();
    if is_initialisation || (outline.is_extended && outline.refines.is_empty()) {
        return Some(find(&outline.name.text).into_iter().collect());
    }
    if outline.refines.is_empty() {
        return Some(Vec::new());
    }
    let mut found: Vec<Arc<Event>> = Vec::new();
    for Piece { text: name, place } in &outline.refines {
        let Some(event) = find(name) else {
            let message = match abstraction {
                _ if name.is_empty() => "this names no event: choose one, or delete it".into(),
                _ if checker.gaps().names.is_open_ended => return None,
                Some(Machine { name: abstraction, events, .. }) => {
                    let hint = did_you_mean(name, events.iter().map(|event| event.name.as_str()));
                    format!("`{abstraction}` has no event `{name}` to refine{hint}")
                }
                None => format!("there is no abstract machine in which to find the event `{name}`"),
            };
            checker.error_about(Symbol::new(name), place, message);
            return None;
        };
        if found.iter().all(|known| known.name != *name) {
            found.push(event);
        }
    }
    Some(found)
}

fn can_refine(checker: &Checker, event: &Event, is_extended: bool) -> Result<(), String> {
    let parameters = || event.refines.iter().flat_map(|abstraction| &abstraction.parameters);
    for name in parameters().filter_map(Term::as_var) {
        if let Some(meaning) = checker.meaning(name) {
            return Err(format!("`{name}` is a parameter of the abstract event, but here it is {meaning}"));
        }
    }
    let [first, merged @ ..] = event.refines.as_slice() else { return Ok(()) };
    if is_extended && !merged.is_empty() {
        return Err("an event can extend only one other; to merge several, write `refines`".into());
    }
    let has = |event: &Event, action: &Action| event.actions.iter().any(|own| own.is_same_as(action));
    let is_alike = |other: &Event| {
        other.actions.len() == first.actions.len() && other.actions.iter().all(|action| has(first, action))
    };
    if let Some(other) = merged.iter().find(|other| !is_alike(other)) {
        return Err(format!("it merges `{}` and `{}`, whose actions differ", first.name, other.name));
    }
    match retyped(parameters(), event) {
        Some(name) => Err(format!("the events that it merges give different types to `{name}`")),
        None => Ok(()),
    }
}

/// One of these parameters that has another type in an event which `event` refines.
fn retyped<'a>(parameters: impl Iterator<Item = &'a Term>, event: &Event) -> Option<Symbol> {
    let differs = |own: &&Term| {
        let mut others = event.refines.iter().flat_map(|abstraction| &abstraction.parameters);
        others.any(|other| other.as_var() == own.as_var() && other.ty() != own.ty())
    };
    parameters.filter(differs).find_map(Term::as_var)
}

fn inherit(checker: &mut Checker, event: &mut Event, gaps: &mut EventGaps) {
    let Some(abstraction) = event.refines.first().cloned() else { return };
    event.parameters.clone_from(&abstraction.parameters);
    event.parameters.iter().for_each(|parameter| checker.admit(parameter, Role::Parameter));
    let place = &event.origin.place;
    for guard in &abstraction.guards {
        // A theorem may mention the abstract variables.
        let names = if guard.is_theorem { Vec::new() } else { guard.formula.names().collect() };
        match inherit_label(checker, guard.label, names.into_iter(), place) {
            Ok(()) => event.guards.push(guard.clone()),
            Err(LeftOut(omission)) => gaps.guards.push(Gap { position: event.guards.len(), omission }),
        }
    }
    for action in &abstraction.actions {
        let names = action.variables.iter().chain([&action.clause.formula]).flat_map(Term::names);
        match inherit_label(checker, action.clause.label, names, place) {
            Ok(()) => event.actions.push(action.clone()),
            Err(LeftOut(omission)) => {
                let targets = Some(action.variables.iter().filter_map(Term::as_var).collect());
                gaps.actions.push(LostAction { targets, omission });
            }
        }
    }
}

/// Takes over the label of a guard or action, which is refused if this machine drops one of its names.
fn inherit_label(
    checker: &mut Checker,
    label: Symbol,
    names: impl Iterator<Item = Symbol>,
    place: &Location,
) -> Result<(), LeftOut> {
    checker.labels.insert(label);
    let Some(name) = names.filter(|name| checker.role(*name) == Some(Role::Dropped)).min() else {
        return Ok(());
    };
    let message = format!(
        "the inherited `{label}` uses `{name}`, which this machine drops: write `refines` instead of `extends`"
    );
    checker.error_about(name, place, message);
    checker.is_damaged = true;
    Err(LeftOut(checker.omission("the inherited", label.as_str(), place)))
}

fn add_guards(
    checker: &mut Checker,
    event: &mut Event,
    outline: &EventOutline,
    gaps: &mut EventGaps,
) -> Option<()> {
    let parameters = checker.declare(&outline.parameters, Role::Parameter);
    let ban = |role, is_theorem| if is_theorem { None } else { scope::dropped(role, is_theorem) };
    let (guards, own_gaps) = checker.clauses(&outline.guards, "guard", Sort::Predicate, ban);
    gaps.guards
        .extend(own_gaps.into_iter().map(|gap| Gap { position: gap.position + event.guards.len(), ..gap }));
    event.guards.extend(guards);
    event.parameters.extend(checker.settle(&parameters, "a guard"));
    if let Some(name) = retyped(event.parameters.iter(), event) {
        let message =
            format!("`{}` is left out: `{name}` has another type in the abstract event", event.name);
        checker.error(&outline.name.place, message);
        return None;
    }
    Some(())
}

fn add_action(checker: &mut Checker, event: &mut Event, item: &Item) -> Result<(), LeftOut> {
    let Some((clause, Some(assignment))) = checker.clause(item, "action", Sort::Action, scope::dropped)?
    else {
        return Ok(());
    };
    let Assignment { variables, effect, feasible } = assignment;
    let is_variable = |name: &Symbol| checker.role(*name) == Some(Role::Variable);
    let is_repeated = |(index, variable): &(usize, &Term)| {
        event.assigned().chain(variables.iter().take(*index)).any(|earlier| earlier == *variable)
    };
    let fault = if let Some(name) = variables.iter().flat_map(Term::names).find(|name| !is_variable(name)) {
        format!(
            "`{name}` is {}, and only a variable can be assigned",
            checker.meaning(name).unwrap_or_default()
        )
    } else if let Some(name) =
        variables.iter().enumerate().find(is_repeated).and_then(|(_, twice)| twice.as_var())
    {
        format!(
            "`{name}` is assigned twice: an event's actions happen at once, so each variable may have only one"
        )
    } else if event.is_initialisation()
        && let Some(name) = clause.formula.names().find(is_variable)
    {
        format!("`{name}` has no value yet, so {INITIALISATION} cannot read it")
    } else {
        event.actions.push(Action { variables, effect, clause, feasible });
        return Ok(());
    };
    checker.error(&item.formula.place, fault);
    Err(checker.leave_out("action", item))
}

/// A variable that is not initialised may start with any value.
fn initialise_the_rest(checker: &mut Checker, event: &mut Event, machine: &Machine) {
    let is_left = |variable: &&Term| event.assigned().all(|assigned| assigned != *variable);
    let variables: Vec<Term> = machine.variables.iter().filter(is_left).cloned().collect();
    if variables.is_empty() {
        return;
    }
    let (names, place) = (listed(&variables, ", "), &event.origin.place);
    checker.warn(place, format!("{INITIALISATION} gives no value to `{names}`, so any is possible"));
    let label = Symbol::new("GEN").variant(|label| checker.labels.contains(&label));
    let clause = checker.missing_clause("action", label, format!("@{label} {names} :∣ ⊤"), place);
    event.actions.push(Action { variables, effect: Effect::SuchThat, clause, feasible: Term::truth(true) });
}

fn convergence(checker: &mut Checker, event: &Event, machine: &Machine) -> Convergence {
    use Convergence::{Anticipated, Convergent, Ordinary};
    let inherited = event.refines.iter().map(|abstraction| abstraction.convergence).min();
    let reason = match (event.convergence, inherited) {
        (Ordinary, Some(Anticipated)) => {
            "the anticipated event that it refines is still not shown to converge"
        }
        (Ordinary, _) => return Ordinary,
        _ if event.is_initialisation() => "it happens only once",
        (_, Some(Ordinary)) => "the event that it refines is ordinary",
        (Convergent, None | Some(Anticipated)) if machine.variants.is_empty() => "the machine has no variant",
        (declared, _) => return declared,
    };
    checker.warn(&event.origin.place, format!("`{}` counts as an ordinary event: {reason}", event.name));
    Ordinary
}

fn listed(identifiers: &[Term], separator: &str) -> String {
    identifiers.iter().filter_map(Term::as_var).map(Symbol::as_str).collect::<Vec<_>>().join(separator)
}

/// The event as it would be typed, with what it inherits.
fn written(event: &Event) -> String {
    let status = match event.convergence {
        Convergence::Ordinary => "",
        Convergence::Anticipated => "anticipated ",
        Convergence::Convergent => "convergent ",
    };
    let mut text = format!("{status}event {}", event.name);
    if !event.refines.is_empty() && !event.is_initialisation() {
        text.push_str(" refines");
        text.extend(event.refines.iter().map(|abstraction| format!(" {}", abstraction.name)));
    }
    if !event.parameters.is_empty() {
        text += &format!("\n  any {}", listed(&event.parameters, " "));
    }
    let sections: [(_, Vec<_>); 3] = [
        ("where", event.guards.iter().collect()),
        ("with", event.witnesses.iter().map(|witness| &witness.clause).collect()),
        ("then", event.actions.iter().map(|action| &action.clause).collect()),
    ];
    for (keyword, clauses) in sections.iter().filter(|(_, clauses)| !clauses.is_empty()) {
        text += &format!("\n  {keyword}");
        text.extend(clauses.iter().map(|clause| format!("\n    {}", clause.origin.text)));
    }
    text + "\nend"
}
