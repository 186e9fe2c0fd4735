//! Synchronous channels: a send and a receive that answer each other are one transition.

use super::cursor::Read;
use super::draft::{Draft, only_unmarked};
use super::layout::Point;
use super::scope::Scope;
use super::step::{Command, Node, Step};
use super::syntax::{Kind, Port, Statement};
use crate::logic::parse::Tree;
use crate::logic::{Op, Symbol, SyntaxError};
use crate::model::{Excerpt, System};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

const MAX_PAIRS: usize = 1_000;

/// A statement, or a group, that sends or receives on a synchronous channel.
pub struct Offer<'a> {
    point: Point,
    next: Point,
    origin: Arc<Excerpt>,
    port: &'a Port,
    is_send: bool,
    /// The message, or where it goes.
    subject: &'a Tree,
    before: &'a [Statement],
    after: &'a [Statement],
}

impl<'a> Offer<'a> {
    pub fn of(
        statement: &'a Statement,
        [point, next]: [&Point; 2],
        origin: &Arc<Excerpt>,
        scope: &Scope,
    ) -> Read<Option<Offer<'a>>> {
        let parts = match &statement.kind {
            Kind::Grouped(block) => {
                block.iter().try_for_each(only_unmarked)?;
                block.as_slice()
            }
            _ => std::slice::from_ref(statement),
        };
        Ok(parts.iter().enumerate().find_map(|(position, part)| {
            let (Kind::Send(port, subject) | Kind::Receive(port, subject)) = &part.kind else { return None };
            scope.channels.get(&port.channel.symbol)?.buffer.is_none().then(|| Offer {
                point: point.clone(),
                next: next.clone(),
                origin: origin.clone(),
                port,
                is_send: matches!(part.kind, Kind::Send(..)),
                subject,
                before: &parts[..position],
                after: &parts[position + 1..],
            })
        }))
    }

    fn can_meet(&self, other: &Offer, scope: &Scope) -> bool {
        let regions = scope.region_of(&self.point.control).zip(scope.region_of(&other.point.control));
        let are_beside = regions.is_some_and(|(own, its)| match own.control == its.control {
            true => own.member.is_some(),
            false => !own.encloses(its) && !its.encloses(own),
        });
        self.port.channel.symbol == other.port.channel.symbol && self.is_send != other.is_send && are_beside
    }

    /// The joint step as this side sees it. Of two groups, the sender's statements run first.
    fn meet<'s>(
        &self,
        other: &Offer,
        name: &str,
        scope: &'s Scope<'s>,
        system: &'s System,
    ) -> Read<(Step, Draft<'s>)> {
        let mut draft = Draft::new(scope, &system.constants, &self.point);
        draft.add_party(&other.point);
        let sides = if self.is_send { [(0, self), (1, other)] } else { [(1, other), (0, self)] };
        let [(position, sender), (_, receiver)] = sides;
        for (position, side) in sides {
            draft.act_as(position);
            draft.run_group(side.before)?;
        }
        let meeting =
            draft.hand_over(position, (sender.port, sender.subject), (receiver.port, receiver.subject))?;
        for (position, side) in sides {
            draft.act_as(position);
            draft.run_group(side.after)?;
            draft.go_to(&side.next);
        }
        let title = format!("{}/{}", self.point.name, other.point.name);
        Ok((Step { title, meeting: Some(meeting), ..draft.step(name, None, &self.origin) }, draft))
    }

    /// Reads an offer that nothing answers, for its mistakes.
    fn read_alone(&self, scope: &Scope, system: &System) -> Read<()> {
        let mut draft = Draft::new(scope, &system.constants, &self.point);
        draft.run_group(self.before)?;
        let (channel, _) = draft.port(self.port)?;
        scope.term(self.subject, channel.messages.ty().element())?;
        draft.run_group(self.after)?;
        let (name, answer) =
            (self.port.channel.symbol, if self.is_send { "receives from" } else { "sends on" });
        let message = format!("no other process {answer} `{name}`, so this waits for ever");
        scope.warnings.borrow_mut().push(SyntaxError::new(self.port.channel.span.clone(), message));
        Ok(())
    }
}

/// Adds the joint transitions to `system`, and returns the steps of each offer by its label.
pub fn pair_up(offers: &[Offer], scope: &Scope, system: &mut System) -> Read<FxHashMap<Symbol, Vec<Step>>> {
    let mut steps = FxHashMap::<Symbol, Vec<Step>>::default();
    let (mut added, mut names) = (System::default(), FxHashSet::default());
    for sender in offers.iter().filter(|offer| offer.is_send) {
        for receiver in offers.iter().filter(|other| sender.can_meet(other, scope)) {
            if names.len() >= MAX_PAIRS {
                let message =
                    format!("a program can have at most {MAX_PAIRS} pairs of a synchronous send and receive");
                return Err(SyntaxError::new(sender.port.channel.span.clone(), message));
            }
            let mut name = format!("{}_{}", sender.point.name, receiver.point.name);
            while scope.signature.get(Symbol::new(&name)).is_some() || !names.insert(name.clone()) {
                name.push('_');
            }
            let (step, draft) = sender.meet(receiver, &name, scope, system)?;
            draft.add_to(&step, &mut added);
            if let Some(meeting) = step.meeting.as_ref().filter(|it| *it.fits.op() != Op::True) {
                let (label, claim) = (format!("{name}.type"), draft.whenever_present(&meeting.fits));
                added.assertions.push(scope.clause(&label, claim, &sender.origin));
            }
            steps.entry(sender.point.name).or_default().push(step);
            steps
                .entry(receiver.point.name)
                .or_default()
                .push(receiver.meet(sender, &name, scope, system)?.0);
        }
    }
    offers
        .iter()
        .filter(|it| !steps.contains_key(&it.point.name))
        .try_for_each(|it| it.read_alone(scope, system))?;
    system.transitions.extend(added.transitions);
    system.assertions.extend(added.assertions);
    Ok(steps)
}

/// Gives each offer in `block` its steps.
pub fn hand_out(steps: &mut FxHashMap<Symbol, Vec<Step>>, block: &mut [Node]) {
    for node in block {
        if let Command::Offer(own) = &mut node.command {
            *own = steps.remove(&node.point.name).unwrap_or_default();
        }
        node.command.blocks_mut().into_iter().for_each(|inside| hand_out(steps, inside));
    }
}
