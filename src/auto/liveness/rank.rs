//! Ranks for the cycles of an abstraction that no fairness breaks.
//!
//! A rank is an expression of the program plus a number for each state. The expressions are guessed from the
//! comparisons in guards and invariants, and the numbers are longest paths. A lexicographic rank is built from
//! the left, each part taking away the edges on which it falls (Alias et al., "Multi-dimensional Rankings,
//! Program Termination, and Complexity Bounds of Flowchart Programs", SAS 2010).

use super::features::{atoms_of, is_location, small};
use super::graph::{Edge, Graph};
use super::moves::{Branch, tidied};
use crate::kernel::Polynomial;
use crate::logic::{Int, Op, Term, Type, well_definedness};

/// So many of the simplest guesses are also tried in pairs.
const MAX_SUMMANDS: usize = 10;

pub struct Rank {
    expression: Term,
    /// For each state.
    offsets: Vec<i64>,
}

impl Rank {
    pub fn at(&self, state: usize) -> Term {
        match self.offsets[state] {
            0 => self.expression.clone(),
            offset => Term::binary(Op::Add, &self.expression, &Term::num(offset)),
        }
    }

    pub fn ty(&self) -> Type {
        self.expression.ty()
    }

    pub fn is_uniform(&self) -> bool {
        self.offsets.iter().all(|it| *it == 0)
    }

    /// Those of `edges` on which this may fail to fall, unless it may rise on one or has no meaning there.
    pub fn survivors<'a>(&self, graph: &Graph, edges: &[Edge<'a>]) -> Option<Vec<Edge<'a>>> {
        let (mut survivors, defined) = (Vec::new(), well_definedness(&self.expression));
        for edge in edges {
            let change =
                growth(graph, edge, &self.expression)? + self.offsets[edge.to] - self.offsets[edge.from];
            let holds = |formula: &Term| graph.across(edge).entails(formula, graph.oracle);
            if change > 0 || (*defined.op() != Op::True && !holds(&defined)) {
                return None;
            }
            if change == 0 || !holds(&has_floor(&self.at(edge.from))) {
                survivors.push(*edge);
            }
        }
        Some(survivors)
    }
}

fn has_floor(rank: &Term) -> Term {
    match rank.ty().element() {
        None => Term::binary(Op::LessEq, &Term::num(0), rank),
        Some(_) => Term::unary(Op::Finite, rank),
    }
}

/// A rank that never rises on `edges`, and those of them, fewer than all, on which it may not fall.
pub fn find<'a>(graph: &Graph, edges: &[Edge<'a>], invariant: &Term) -> Option<(Rank, Vec<Edge<'a>>)> {
    let guesses = guesses(graph, edges, invariant);
    let numbers: Vec<_> = guesses.iter().filter(|it| it.ty() == Type::INT).take(MAX_SUMMANDS).collect();
    let sums = (0..numbers.len()).flat_map(|right| (0..right).map(move |left| (left, right)));
    let sums = sums.map(|(left, right)| Term::binary(Op::Add, numbers[left], numbers[right]));
    let mut in_time = guesses.iter().cloned().chain(sums).take_while(|_| !graph.oracle.budget.is_spent());
    in_time.find_map(|expression| {
        let rank = Rank { offsets: offsets(graph, edges, &expression)?, expression };
        let survivors = rank.survivors(graph, edges)?;
        (survivors.len() < edges.len()).then_some((rank, survivors))
    })
}

/// The least numbers for the states that make up for each rise of `expression`, by Bellman and Ford.
fn offsets(graph: &Graph, edges: &[Edge], expression: &Term) -> Option<Vec<i64>> {
    let growths: Vec<_> = edges.iter().map(|it| growth(graph, it, expression)).collect::<Option<_>>()?;
    let mut offsets = vec![0; graph.states.len()];
    for _ in 0..=edges.len().min(offsets.len()) {
        let mut is_settled = true;
        for (edge, growth) in edges.iter().zip(&growths) {
            if offsets[edge.from] < offsets[edge.to] + growth {
                (offsets[edge.from], is_settled) = (offsets[edge.to] + growth, false);
            }
        }
        if is_settled {
            return Some(offsets);
        }
    }
    None
}

/// The most by which `expression` grows on an edge, if a number is found. A set that shrinks grows by −1.
fn growth(graph: &Graph, edge: &Edge, expression: &Term) -> Option<i64> {
    let after = edge.branch.after(expression);
    if after == *expression {
        return Some(0);
    }
    let is_set = expression.ty().element().is_some();
    if !is_set {
        let mut difference = Polynomial::of(&tidied(&after));
        difference.add(&Polynomial::of(expression), &Int::from(-1));
        let constant = difference.take_constant();
        if difference.terms().next().is_none() {
            return i32::try_from(&constant).ok().map(i64::from);
        }
    }
    let (below, at_most) = if is_set { (Op::ProperSubset, Op::Subset) } else { (Op::Less, Op::LessEq) };
    let context = graph.across(edge);
    let holds = |op| context.entails(&Term::binary(op, &after, expression), graph.oracle);
    holds(at_most).then(|| if holds(below) { -1 } else { 0 })
}

/// Distances between the sides of comparisons, and variables, that change on `edges`. Those of guards come first.
fn guesses(graph: &Graph, edges: &[Edge], invariant: &Term) -> Vec<Term> {
    let mut branches: Vec<&Branch> = Vec::new();
    for edge in edges {
        if !branches.iter().any(|it| std::ptr::eq(*it, edge.branch)) {
            branches.push(edge.branch);
        }
    }
    let mut atoms = Vec::new();
    let cases = graph.features.iter().flat_map(|it| &it.cases);
    branches
        .iter()
        .flat_map(|it| &it.guard)
        .chain(cases)
        .chain([invariant])
        .for_each(|it| atoms_of(it, &mut atoms));
    let mut guesses: Vec<Term> = atoms.iter().flat_map(distances).collect();
    let names: Vec<_> = atoms.iter().flat_map(Term::subterms).filter(|it| it.as_var().is_some()).collect();
    guesses.extend(names.iter().filter(|it| it.ty() == Type::INT).map(|it| (*it).clone()));
    for (set, element) in names.iter().filter_map(|it| Some((*it, it.ty().element()?))) {
        let constants = names.iter().copied().filter(|it| it.ty() == set.ty() && *it != set).cloned();
        let rests = constants.chain([Term::universe(element)]).map(|it| Term::binary(Op::Minus, &it, set));
        guesses.extend([set.clone()].into_iter().chain(rests));
    }
    let mut useful = Vec::new();
    for guess in guesses {
        let has_parameter = |branch: &&Branch| branch.parameters.iter().any(|it| guess.contains(it));
        if !useful.contains(&guess)
            && branches.iter().any(|it| it.changes(&guess))
            && !branches.iter().any(has_parameter)
        {
            useful.push(guess);
        }
    }
    useful
}

fn distances(atom: &Term) -> Vec<Term> {
    let minus = |left: &Term, right: &Term| match (small(left), small(right)) {
        (_, Some(0)) => left.clone(),
        (Some(0), _) => Term::unary(Op::Neg, right),
        _ => Term::binary(Op::Sub, left, right),
    };
    match atom.view() {
        _ if is_location(atom) => Vec::new(),
        (Op::Less | Op::LessEq | Op::Equal, [left, right]) if left.ty() == Type::INT => {
            vec![minus(right, left), minus(left, right)]
        }
        (Op::In, [member, set]) => match set.view() {
            (Op::Interval, [low, high]) => vec![minus(high, member), minus(member, low)],
            _ => vec![set.clone()],
        },
        (Op::Equal | Op::Subset | Op::ProperSubset, [left, right]) if left.ty().element().is_some() => {
            match right.op() {
                Op::Empty(_) => vec![left.clone()],
                _ => vec![Term::binary(Op::Minus, right, left), Term::binary(Op::Minus, left, right)],
            }
        }
        _ => Vec::new(),
    }
}
