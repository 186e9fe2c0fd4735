//! The body of a process as an automaton, with the very locations that SPIN gives it, so that the
//! numbers of states agree.
//!
//! Statements first become a graph of nodes. Jumps are then passed over wherever SPIN takes no step for
//! them, and the guards of a choice, however deeply nested, become the edges of one location.

use super::statement::{Block, Effect, Form, Label, Origin, Statement};
use super::token::Read;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Of all the processes together.
pub const MAX_LOCATIONS: usize = 65_536;
const MAX_EDGES: usize = 1_000_000;

/// It starts at location 0.
#[derive(Clone, Default, Debug)]
pub struct Automaton {
    pub locations: Vec<Point>,
    /// A label that no run can stand at has no locations.
    pub labels: FxHashMap<Arc<str>, Vec<usize>>,
}

/// A control location.
#[derive(Clone, Debug)]
pub struct Point {
    /// In the order in which they are tried: escapes first, and an `else` after its alternatives.
    pub edges: Vec<Edge>,
    pub marks: Marks,
    pub origin: Origin,
    /// It is the closing brace.
    pub is_final: bool,
}

#[derive(Clone, Copy, Default, Debug)]
pub struct Marks {
    pub end: bool,
    pub progress: bool,
    pub accept: bool,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub effect: Arc<Effect>,
    pub origin: Origin,
    pub target: usize,
    pub control: Control,
    /// The escape of an `unless` that it starts. If it is enabled, only those of the same escape are.
    pub escape: Option<usize>,
    /// The `d_step` that it is in. Of its edges, only the first that is enabled counts.
    pub d_step: Option<usize>,
}

/// Who moves after an edge.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Control {
    Anyone,
    /// The same process, if it can.
    Atomic,
    /// The same process, which must be able to.
    DStep,
}

impl Marks {
    fn of(label: &str) -> Marks {
        let starts = |prefix| label.starts_with(prefix);
        Marks { end: starts("end"), progress: starts("progress"), accept: starts("accept") }
    }

    fn add(&mut self, other: Marks) {
        self.end |= other.end;
        self.progress |= other.progress;
        self.accept |= other.accept;
    }

    fn is_any(self) -> bool {
        self.end || self.progress || self.accept
    }
}

struct Node {
    role: Role,
    next: usize,
    origin: Origin,
    marks: Marks,
    within: Within,
    /// It is the last of an atomic block.
    ends_atomic: bool,
}

#[derive(Clone, Default)]
struct Within {
    is_atomic: bool,
    d_step: Option<usize>,
    /// Where the escapes start, outermost first.
    escapes: Arc<[usize]>,
    loop_exit: Option<usize>,
}

enum Role {
    Basic(Arc<Effect>),
    /// A `goto`, a `break`, or the exit of a loop.
    Jump,
    /// Where the options of a choice meet.
    Join,
    /// An `if` or `do` with the starts of its options, or a block with its own start.
    Choice(Vec<usize>),
    Unless(usize),
    /// The end of the `d_step` at this node.
    Leave(usize),
    Final,
}

const FINAL: usize = 0;

struct Builder<'a> {
    nodes: Vec<Node>,
    labels: FxHashMap<Arc<str>, Vec<(&'a Label, usize)>>,
    gotos: Vec<(usize, &'a Label)>,
    observed: &'a FxHashSet<Arc<str>>,
}

/// `close` is the closing brace, and `observed` has the labels that remote references name.
pub fn automaton(body: &[Statement], close: Origin, observed: &FxHashSet<Arc<str>>) -> Read<Automaton> {
    let mut builder =
        Builder { nodes: Vec::new(), labels: FxHashMap::default(), gotos: Vec::new(), observed };
    builder.add(Role::Final, FINAL, &close, &Within::default());
    builder.nodes[FINAL].marks.end = true;
    let first = builder.sequence(body, FINAL, &Within::default(), false)?;
    builder.resolve_gotos()?;
    builder.locations(first)
}

impl<'a> Builder<'a> {
    fn add(&mut self, role: Role, next: usize, origin: &Origin, within: &Within) -> usize {
        let (origin, within) = (origin.clone(), within.clone());
        self.nodes.push(Node { role, next, origin, marks: Marks::default(), within, ends_atomic: false });
        self.nodes.len() - 1
    }

    /// Builds from the back, and gives the first node.
    fn sequence(
        &mut self,
        all: &'a [Statement],
        mut next: usize,
        within: &Within,
        ends: bool,
    ) -> Read<usize> {
        for (index, statement) in all.iter().enumerate().rev() {
            next = self.statement(statement, next, within, ends && index + 1 == all.len())?;
        }
        Ok(next)
    }

    /// `ends` says that it is the last of an atomic block.
    fn statement(
        &mut self,
        statement: &'a Statement,
        next: usize,
        within: &Within,
        ends: bool,
    ) -> Read<usize> {
        let origin = &statement.origin;
        let last = |builder: &mut Self, role, next| {
            let node = builder.add(role, next, origin, within);
            builder.nodes[node].ends_atomic = ends;
            node
        };
        let mut node = match &statement.form {
            Form::Basic(effect) => last(self, Role::Basic(Arc::new(effect.clone())), next),
            Form::Goto(label) => {
                let node = last(self, Role::Jump, next);
                self.gotos.push((node, label));
                node
            }
            Form::Break => match within.loop_exit {
                Some(exit) => last(self, Role::Jump, exit),
                None => return origin.spot.error("this `break` is in no loop"),
            },
            Form::If(options) => {
                let join = last(self, Role::Join, next);
                let starts = self.options(options, join, within)?;
                self.add(Role::Choice(starts), join, origin, within)
            }
            Form::Do(options) => {
                let exit = last(self, Role::Jump, next);
                let node = self.add(Role::Join, exit, origin, within);
                let again = self.add(Role::Join, node, origin, within);
                let starts =
                    self.options(options, again, &Within { loop_exit: Some(exit), ..within.clone() })?;
                self.nodes[node].role = Role::Choice(starts);
                node
            }
            Form::Block(block, body) => {
                let node = self.add(Role::Join, next, origin, within);
                let start = match block {
                    Block::DStep if within.d_step.is_none() => {
                        self.nodes[node].ends_atomic = ends;
                        let inside = Within { d_step: Some(node), is_atomic: false, ..within.clone() };
                        let leave = self.add(Role::Leave(node), next, origin, &inside);
                        self.sequence(body, leave, &inside, false)?
                    }
                    Block::Atomic if !within.is_atomic && within.d_step.is_none() => {
                        self.sequence(body, next, &Within { is_atomic: true, ..within.clone() }, true)?
                    }
                    _ => self.sequence(body, next, within, ends)?,
                };
                self.nodes[node].role = Role::Choice(vec![start]);
                node
            }
            Form::Unless(main, escape) => {
                if within.d_step.is_some() {
                    return origin.spot.error("`unless` cannot stand inside a `d_step`");
                }
                let join = last(self, Role::Join, next);
                let escape = self.sequence(escape, join, within, false)?;
                let escapes = within.escapes.iter().copied().chain([escape]).collect();
                let start = self.sequence(main, join, &Within { escapes, ..within.clone() }, false)?;
                self.add(Role::Unless(start), join, origin, within)
            }
        };
        // A jump is no location, so one with a label that means something gets a `skip` to bear it.
        let matters = |it: &Label| Marks::of(&it.name).is_any() || self.observed.contains(&it.name);
        if matches!(self.nodes[node].role, Role::Jump) && statement.labels.iter().any(matters) {
            node = self.add(Role::Basic(Arc::new(Effect::SKIP)), node, origin, within);
        }
        for label in &statement.labels {
            let bearer = self.entry(node);
            self.nodes[bearer].marks.add(Marks::of(&label.name));
            let namesakes = self.labels.entry(label.name.clone()).or_default();
            if let Some((later, _)) = namesakes.iter().find(|(other, _)| other.calls == label.calls) {
                return later.spot.error(format!("the label `{}` is there twice", label.name));
            }
            namesakes.push((label, bearer));
        }
        Ok(node)
    }

    fn options(&mut self, options: &'a [Vec<Statement>], next: usize, within: &Within) -> Read<Vec<usize>> {
        let starts = options.iter().map(|option| self.sequence(option, next, within, false));
        let mut starts = starts.collect::<Read<Vec<_>>>()?;
        let is_else =
            |node: &usize| matches!(&self.nodes[*node].role, Role::Basic(it) if matches!(**it, Effect::Else));
        if let Some(second) = starts.iter().filter(|it| is_else(it)).nth(1) {
            return self.nodes[*second].origin.spot.error("a choice may have only one `else`");
        }
        starts.sort_by_key(is_else);
        Ok(starts)
    }

    fn resolve_gotos(&mut self) -> Read<()> {
        for &(node, wanted) in &self.gotos {
            let shared =
                |label: &Label| label.calls.iter().zip(&wanted.calls).take_while(|(a, b)| a == b).count();
            let nearness = |label: &Label| (wanted.calls.starts_with(&label.calls), shared(label));
            let namesakes = self.labels.get(&wanted.name).into_iter().flatten();
            let Some(&(_, target)) = namesakes.max_by_key(|(label, _)| nearness(label)) else {
                return wanted.spot.error(format!("there is no label `{}` in this process", wanted.name));
            };
            let entered = self.nodes[target].within.d_step;
            if entered.is_some() && entered != self.nodes[node].within.d_step {
                return wanted.spot.error("a `goto` cannot jump into a `d_step`");
            }
            self.nodes[node].next = target;
        }
        Ok(())
    }

    fn entry(&self, mut node: usize) -> usize {
        while let Role::Unless(start) = self.nodes[node].role {
            node = start;
        }
        node
    }

    fn stays_atomic(&self, node: usize) -> bool {
        self.nodes[node].within.is_atomic && !self.nodes[node].ends_atomic
    }

    /// Where control comes to rest. From inside an atomic block, it stops at the jump that leaves it.
    fn landing(&self, start: usize, is_atomic: bool) -> Read<usize> {
        let mut node = start;
        for _ in 0..=self.nodes.len() {
            node = self.entry(node);
            let next = self.nodes[node].next;
            let is_jump = matches!(self.nodes[node].role, Role::Jump | Role::Join);
            if !is_jump || (is_atomic && !self.stays_atomic(next)) {
                return Ok(node);
            }
            node = next;
        }
        self.nodes[start].origin.spot.error("these jumps go round in a circle, with no statement between")
    }

    /// The node that a step from this one leads to, and who moves then.
    fn outcome(&self, node: usize) -> Read<(usize, Control)> {
        let next = self.nodes[node].next;
        let is_atomic = self.stays_atomic(node) && self.nodes[next].within.is_atomic;
        let target = self.landing(next, is_atomic)?;
        Ok(match &self.nodes[target] {
            Node { role: Role::Leave(d_step), .. } => self.outcome(*d_step)?,
            Node { within: Within { d_step: Some(_), .. }, .. } => (target, Control::DStep),
            Node { within, .. } if is_atomic && within.is_atomic => (target, Control::Atomic),
            _ => (target, Control::Anyone),
        })
    }

    /// The nodes that can take the first step from this one, each with the marks of the labels passed on
    /// the way to it. SPIN hands those on to where the step leads.
    fn guards(&self, node: usize, passed: Marks, found: &mut Vec<(usize, Marks)>) {
        let Role::Choice(starts) = &self.nodes[node].role else { return found.push((node, passed)) };
        for start in starts {
            let (start, mut passed) = (self.entry(*start), passed);
            passed.add(self.nodes[start].marks);
            self.guards(start, passed, found);
        }
    }

    /// The guards at a location, each with the escape that it starts.
    fn guards_with_escapes(&self, node: usize) -> Vec<(usize, Marks, Option<usize>)> {
        let (mut own, mut all) = (Vec::new(), Vec::new());
        self.guards(node, Marks::default(), &mut own);
        let mut escapes = Vec::new();
        if self.nodes[node].within.d_step.is_none() {
            for escape in own.iter().rev().flat_map(|(guard, _)| self.nodes[*guard].within.escapes.iter()) {
                if !escapes.contains(escape) {
                    escapes.push(*escape);
                }
            }
        }
        for escape in escapes {
            let mut guards = Vec::new();
            self.guards(self.entry(escape), Marks::default(), &mut guards);
            all.extend(guards.into_iter().map(|(guard, marks)| (guard, marks, Some(escape))));
        }
        all.extend(own.into_iter().map(|(guard, marks)| (guard, marks, None)));
        all
    }

    fn locations(&self, first: usize) -> Read<Automaton> {
        let start = self.landing(first, false)?;
        let (mut order, mut numbers) = (vec![start], FxHashMap::from_iter([(start, 0)]));
        let (mut locations, mut handed_on) = (Vec::new(), Vec::new());
        while let Some(&node) = order.get(locations.len()) {
            let Node { origin, marks, .. } = &self.nodes[node];
            let mut edges = Vec::new();
            for (guard, passed, escape) in self.guards_with_escapes(node) {
                let effect = match &self.nodes[guard].role {
                    Role::Basic(effect) => effect.clone(),
                    Role::Final => Arc::new(Effect::Exit),
                    _ => Arc::new(Effect::SKIP),
                };
                let (target, control) = self.outcome(guard)?;
                let target = *numbers.entry(target).or_insert_with(|| {
                    order.push(target);
                    order.len() - 1
                });
                handed_on.push((target, passed));
                let Node { origin, within, .. } = &self.nodes[guard];
                edges.push(Edge {
                    effect,
                    origin: origin.clone(),
                    target,
                    control,
                    escape,
                    d_step: within.d_step,
                });
            }
            if handed_on.len() > MAX_EDGES {
                return origin.spot.error(format!("a process may have at most {MAX_EDGES} transitions"));
            }
            locations.push(Point { edges, marks: *marks, origin: origin.clone(), is_final: node == FINAL });
        }
        handed_on.into_iter().for_each(|(target, marks)| locations[target].marks.add(marks));
        let located = |bearers: &[(&Label, usize)]| {
            bearers.iter().filter_map(|(_, node)| numbers.get(node).copied()).collect()
        };
        let labels = self.labels.iter().map(|(name, bearers)| (name.clone(), located(bearers))).collect();
        Ok(Automaton { locations, labels })
    }
}

impl Automaton {
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.locations.iter().flat_map(|it| &it.edges)
    }
}
