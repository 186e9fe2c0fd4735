//! The locations at which a process can run ahead of all others in a reduced search: those whose
//! statements touch only its own variables, and change nothing that anyone else looks at.

use crate::model::promela::Program;
use crate::model::promela::automaton::{Automaton, Control, Edge, Point};
use crate::model::promela::expression::{Expr, Scope};
use crate::model::promela::statement::Effect;

/// One answer for each location of each proctype. `observed` are the atoms of the properties.
pub fn independent_locations(program: &Program, observed: &[&Expr]) -> Vec<bool> {
    let mut read: Vec<&Expr> = observed.to_vec();
    for proctype in &program.proctypes {
        read.extend(proctype.automaton.edges().flat_map(|it| it.effect.operands()));
        read.extend(proctype.provided.iter().chain(proctype.locals.initial.iter().map(|it| &it.1)));
    }
    // These let a process, or a property, see any step of another.
    let sees_all = |it: &Expr| matches!(it, Expr::IsEnabled(_) | Expr::NoProgress);
    let is_hopeless = program.has_priorities
        || program.last.is_some()
        || read.iter().any(|it| it.any(&mut |part| sees_all(part)))
        || observed.iter().any(|it| it.any(&mut |part| *part == Expr::Timeout));
    let senders_see_receivers = senders_see_receivers(program);
    let mut all = Vec::new();
    for (index, proctype) in program.proctypes.iter().enumerate() {
        let Automaton { locations, labels } = &proctype.automaton;
        let has_receive =
            |point: &Point| point.edges.iter().any(|it| matches!(*it.effect, Effect::Receive(_)));
        let mut is_watched: Vec<bool> =
            locations.iter().map(|it| senders_see_receivers && has_receive(it)).collect();
        let mut is_exposed = is_hopeless || !proctype.provided.iter().all(is_private);
        for expr in &read {
            is_exposed |= expr.any(&mut |part| {
                if let Expr::At(remote, label) = part
                    && remote.proctype == index
                {
                    labels.get(label.as_str()).into_iter().flatten().for_each(|it| is_watched[*it] = true);
                }
                matches!(part, Expr::RemoteLoad(remote, _) if remote.proctype == index)
            });
        }
        let is_quiet = |edge: &Edge| is_local(&edge.effect) && !is_watched[edge.target];
        let own = locations.iter().zip(&is_watched);
        let own =
            own.map(|(point, is_watched)| !is_exposed && !is_watched && point.edges.iter().all(is_quiet));
        all.extend(through_atomic_blocks(locations, own.collect()));
    }
    all
}

/// A step is independent only if all is that it goes on to without a break.
fn through_atomic_blocks(locations: &[Point], mut is_independent: Vec<bool>) -> Vec<bool> {
    let mut sources = vec![Vec::new(); locations.len()];
    for (source, point) in locations.iter().enumerate() {
        point
            .edges
            .iter()
            .filter(|it| it.control != Control::Anyone)
            .for_each(|it| sources[it.target].push(source));
    }
    let mut open: Vec<usize> = (0..locations.len()).filter(|it| !is_independent[*it]).collect();
    while let Some(location) = open.pop() {
        open.extend(sources[location].iter().filter(|it| std::mem::take(&mut is_independent[**it])));
    }
    is_independent
}

/// Whether a sender may do something else for lack of a partner: take an `else`, miss an escape, or break
/// off an atomic block. Then it matters when a receiver arrives.
fn senders_see_receivers(program: &Program) -> bool {
    let frames = program.proctypes.iter().map(|it| &it.locals).chain([&program.globals]);
    let has_send = |point: &Point| point.edges.iter().any(|it| matches!(*it.effect, Effect::Send { .. }));
    let has_priority =
        |it: &Edge| matches!(*it.effect, Effect::Else) || it.escape.is_some() || it.d_step.is_some();
    let sees = |automaton: &Automaton| {
        automaton.locations.iter().any(|it| has_send(it) && it.edges.iter().any(has_priority))
            || automaton
                .edges()
                .any(|it| it.control != Control::Anyone && has_send(&automaton.locations[it.target]))
    };
    frames.flat_map(|it| &it.channels).any(|it| it.capacity == 0)
        && program.proctypes.iter().any(|it| sees(&it.automaton))
}

fn is_local(effect: &Effect) -> bool {
    let writes_only_locals = match effect {
        Effect::Condition(_) | Effect::Else | Effect::Assert(_) | Effect::Print { .. } => true,
        Effect::Assign(place, _) => place.scope == Scope::Local,
        _ => false,
    };
    writes_only_locals && effect.operands().into_iter().all(is_private)
}

fn is_private(expr: &Expr) -> bool {
    !expr.any(&mut |part| match part {
        Expr::Constant(_) | Expr::Not(_) | Expr::Binary(..) | Expr::Conditional(_) | Expr::Pid => false,
        Expr::Load(place) => place.scope == Scope::Global,
        _ => true,
    })
}
