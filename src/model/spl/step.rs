//! A compiled program: its transitions, kept in the shape of its text for Hoare logic to walk.

use super::family::Member;
use super::layout::Point;
use crate::logic::{Symbol, Term};
use crate::model::{Action, Clause, Convergence, Effect, Event, Excerpt, Fairness, primed};
use std::sync::Arc;

/// A transition as one process sees it, and what that process must show for it to be no error.
pub struct Step {
    pub event: Arc<Event>,
    /// What its obligations are named after.
    pub title: String,
    /// Where its process is.
    pub from: Option<Point>,
    /// Its parameters, but for the indices of families.
    pub choices: Vec<Term>,
    /// That its formulas have a meaning.
    pub defined: Term,
    /// For each variable that it assigns, that the new value is within the type.
    pub typed: Vec<(Term, Term)>,
    /// What its own process changes.
    pub writes: Vec<Write>,
    /// For a synchronous communication.
    pub meeting: Option<Meeting>,
}

#[derive(Clone)]
pub struct Write {
    pub variable: Term,
    /// The first index, if only one element changes.
    pub index: Option<Term>,
}

pub struct Meeting {
    /// Where the other process is, with the index that it has in this step.
    pub partner: Point,
    /// That it exists, is another process, and is there.
    pub presence: Term,
    pub channel: Symbol,
    pub is_sender: bool,
    /// That the message is within the channel's type. The sender shows it and the receiver assumes it.
    pub fits: Term,
}

pub struct Process {
    pub name: Symbol,
    pub member: Option<Member>,
    pub rely: Option<Clause>,
    pub guarantee: Option<Clause>,
    pub body: Vec<Node>,
}

pub struct Node {
    pub point: Point,
    pub assertions: Vec<Clause>,
    pub command: Command,
}

pub enum Command {
    Step(Step),
    /// A synchronous send or receive: a step with each statement that could answer it.
    Offer(Vec<Step>),
    If {
        test: Step,
        condition: Term,
        then: Vec<Node>,
        otherwise: Vec<Node>,
    },
    While {
        test: Step,
        condition: Term,
        variant: Option<Clause>,
        body: Vec<Node>,
    },
    /// An endless loop with no test. Its first statement is its head.
    Cycle(Vec<Node>),
    Select(Vec<Vec<Node>>),
    Parallel {
        fork: Step,
        processes: Vec<Process>,
        join: Step,
    },
    End,
}

pub fn event(name: &str, guards: Vec<Clause>, actions: Vec<Action>, origin: &Arc<Excerpt>) -> Event {
    Event {
        name: name.into(),
        convergence: Convergence::Ordinary,
        fairness: Fairness::Unfair,
        fair_for: Vec::new(),
        refines: Vec::new(),
        parameters: Vec::new(),
        guards,
        witnesses: Vec::new(),
        actions,
        origin: origin.clone(),
    }
}

impl Step {
    /// With nothing to show.
    pub fn of(event: Arc<Event>) -> Step {
        let (from, choices, typed, writes, meeting) = Default::default();
        Step {
            title: event.name.clone(),
            event,
            from,
            choices,
            defined: Term::truth(true),
            typed,
            writes,
            meeting,
        }
    }

    /// Where each process that moves is.
    pub fn parties(&self) -> impl Iterator<Item = &Point> {
        self.from.iter().chain(self.meeting.iter().map(|it| &it.partner))
    }

    /// Whether it is the receiver's view of a transition that the sender has too.
    pub fn is_second_view(&self) -> bool {
        self.meeting.as_ref().is_some_and(|it| !it.is_sender)
    }

    /// What must hold before it for `formula` to hold after it.
    pub fn weakest_precondition(&self, formula: &Term) -> Term {
        self.for_each_outcome(|values| formula.substituted(values))
    }

    /// What must hold before it for its two states to be in this relation.
    pub fn meets(&self, relation: &Term, variables: &[Term]) -> Term {
        self.for_each_outcome(|values| {
            let changed = values.iter().map(|(variable, value)| (primed(variable), value.clone()));
            let kept = variables.iter().map(|variable| (primed(variable), variable.clone()));
            relation.substituted(&changed.chain(kept).collect::<Vec<_>>())
        })
    }

    fn for_each_outcome(&self, claim: impl Fn(&[(Term, Term)]) -> Term) -> Term {
        if let [action] = self.event.actions.as_slice()
            && let (Effect::Either { condition, then, otherwise }, [control]) =
                (&action.effect, &action.variables[..])
        {
            let at = |value: &Term| claim(&[(control.clone(), value.clone())]);
            return condition.implies(&at(then)).and(&condition.negated().implies(&at(otherwise)));
        }
        let values = self.event.actions.iter().flat_map(|action| action.values());
        claim(&values.map(|(variable, value)| (variable.clone(), value.clone())).collect::<Vec<_>>())
    }
}

impl Command {
    fn own_steps(&self) -> Vec<&Step> {
        match self {
            Command::Step(step) | Command::If { test: step, .. } | Command::While { test: step, .. } => {
                vec![step]
            }
            Command::Offer(steps) => steps.iter().collect(),
            Command::Parallel { fork, join, .. } => vec![fork, join],
            Command::Cycle(_) | Command::Select(_) | Command::End => Vec::new(),
        }
    }

    fn blocks(&self) -> Vec<&Vec<Node>> {
        match self {
            Command::If { then, otherwise, .. } => vec![then, otherwise],
            Command::While { body, .. } | Command::Cycle(body) => vec![body],
            Command::Select(branches) => branches.iter().collect(),
            Command::Parallel { processes, .. } => processes.iter().map(|it| &it.body).collect(),
            Command::Step(_) | Command::Offer(_) | Command::End => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Vec<Node>> {
        match self {
            Command::If { then, otherwise, .. } => vec![then, otherwise],
            Command::While { body, .. } | Command::Cycle(body) => vec![body],
            Command::Select(branches) => branches.iter_mut().collect(),
            Command::Parallel { processes, .. } => processes.iter_mut().map(|it| &mut it.body).collect(),
            Command::Step(_) | Command::Offer(_) | Command::End => Vec::new(),
        }
    }
}

/// All the statements of a block, each before those inside it.
pub fn nodes_in(block: &[Node]) -> Vec<&Node> {
    let mut nodes = Vec::new();
    for node in block {
        nodes.push(node);
        node.command.blocks().into_iter().for_each(|inside| nodes.extend(nodes_in(inside)));
    }
    nodes
}

pub fn steps_in(block: &[Node]) -> Vec<&Step> {
    nodes_in(block).into_iter().flat_map(|node| node.command.own_steps()).collect()
}
