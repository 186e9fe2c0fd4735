//! Clausification and Skolemization. This is Tseitin's encoding with polarities (Plaisted and Greenbaum,
//! "A Structure-preserving Clause Form Translation", 1986): a sub-formula is defined only in the
//! direction in which it is used.
//!
//! Here a sub-formula is its own Tseitin variable, and an atom with a definition is unfolded as soon as
//! it is met. A quantifier is opened only once it is closed, so there are Skolem constants but no Skolem
//! functions.

use super::addition::{Addition, Derived, Question};
use super::egraph::Node;
use super::focus::Focus;
use super::integers::is_interpreted;
use super::lambda::Membership;
use super::laws::{Laws, Scope, is_constructed};
use super::theories::Theories;
use super::witness::sets_around;
use super::{derived, listed, sizes};
use crate::auto::memo::Memo;
use crate::catalogue::RuleId;
use crate::finder::is_too_large;
use crate::kernel::{Fact, Rule};
use crate::logic::{Op, Sequent, Symbol, Term, Type};
use crate::sat::{Effort, Lit, Lits, Origin, Sat, USUAL_VARS, Var};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

const MAX_GOAL_SETS: usize = 6;
const LIST_DISTANCE: u32 = 4;
const LONG_CONJUNCTION: u32 = 300;

/// Formulas, each with a truth value.
type Options<'a> = SmallVec<[(&'a Term, bool); 8]>;

thread_local! {
    static DEFINITIONS: Memo<(Term, bool), Option<(&'static Rule, Term)>> = Memo::default();
    static CLASHING: Memo<Term, Vec<Symbol>> = Memo::default();
}

pub struct Problem {
    pub sat: Sat<Theories>,
    pub effort: Effort,
    pub scope: Scope,
    pub facts: Vec<Fact>,
    /// By variable.
    pub formulas: Vec<Term>,
    vars: FxHashMap<Term, Var>,
    /// By literal: the generation at which it was defined.
    defined: Vec<Option<u32>>,
    /// The literals that say something of all values.
    pub universals: Vec<Lit>,
    /// The terms such as `f(a)` in each universal that mention none of its variables.
    pub ground_terms: FxHashMap<Lit, Vec<Node>>,
    /// Sets that the witnesses of the goal belong to or stand outside of.
    pub goal_sets: Vec<Term>,
    /// By claim. Among the facts, each stands as a hypothesis until it is proved.
    pub derived: FxHashMap<Term, Derived>,
    lemmas_used: FxHashSet<Derived>,
    examples: FxHashSet<(Term, Vec<Term>)>,
    measured: FxHashSet<(Question, Term)>,
    pub focus: Focus,
    /// How many of the graph's terms came with the sequent.
    pub given: usize,
    pub is_optimistic: bool,
    laws_used: FxHashSet<(usize, Vec<Term>)>,
    splits: FxHashSet<Term>,
    lists: FxHashSet<Term>,
    /// No name of the sequent starts with it.
    prefix: String,
    names: usize,
    generation: u32,
}

impl Problem {
    pub fn new(sequent: &Sequent, scope: Scope, effort: Effort) -> Problem {
        let mut prefix = String::from("w_");
        let clashing: Vec<_> = sequent.formulas().flat_map(names_like_witnesses).collect();
        while clashing.iter().any(|name| name.as_str().starts_with(&prefix)) {
            prefix.push('_');
        }
        Problem {
            sat: Sat::default(),
            effort,
            scope,
            facts: Vec::with_capacity(USUAL_VARS),
            formulas: Vec::with_capacity(USUAL_VARS),
            vars: FxHashMap::with_capacity_and_hasher(USUAL_VARS, FxBuildHasher),
            defined: Vec::with_capacity(2 * USUAL_VARS),
            universals: Vec::new(),
            ground_terms: FxHashMap::default(),
            goal_sets: Vec::new(),
            derived: FxHashMap::default(),
            lemmas_used: FxHashSet::default(),
            examples: FxHashSet::default(),
            measured: FxHashSet::default(),
            focus: Focus::default(),
            given: 0,
            is_optimistic: false,
            laws_used: FxHashSet::default(),
            splits: FxHashSet::default(),
            lists: FxHashSet::default(),
            prefix,
            names: 0,
            generation: 0,
        }
    }

    /// An empty problem whose new names differ from those of this one and of its other lemmas.
    pub fn for_lemma(&mut self, scope: Scope, steps: usize) -> Problem {
        self.names += 1;
        let nothing = Sequent::new(Vec::<Term>::new(), Term::truth(false));
        let prefix = format!("{}{}_", self.prefix, self.names);
        Problem { prefix, ..Problem::new(&nothing, scope, self.effort.anew(steps)) }
    }

    pub fn assume(&mut self, fact: Fact, formula: &Term, generation: u32) {
        if !is_too_large(formula) && !self.effort.is_spent() {
            self.generation = generation;
            self.state(fact, None, formula, true);
        }
    }

    pub fn is_defined(&self, lit: Lit) -> bool {
        self.defined[lit.index()].is_some()
    }

    pub fn has(&self, addition: &Addition) -> bool {
        let key = |rule: &'static Rule, terms: &[Term]| (std::ptr::from_ref(rule).addr(), terms.to_vec());
        match addition {
            Addition::Split(formula) => self.splits.contains(formula),
            Addition::Law(rule, terms) => self.laws_used.contains(&key(rule, terms)),
            Addition::Identity(rule, term) => self.laws_used.contains(&key(rule, std::slice::from_ref(term))),
            Addition::Listed(term) => self.lists.contains(term),
            Addition::Example(formula, values) => self.examples.contains(&(formula.clone(), values.clone())),
            Addition::ByValue(equation, _) => self.splits.contains(&equation.negated()),
            Addition::Derived(lemma) => self.lemmas_used.contains(lemma),
            Addition::Measure(question, set) => self.measured.contains(&(*question, set.clone())),
            Addition::Instance(..) => false,
        }
    }

    pub fn add(&mut self, addition: Addition, generation: u32) {
        self.generation = generation;
        match addition {
            Addition::Split(formula) => {
                let lit = self.lit(&formula, true);
                self.define(!lit);
                self.sat.split(lit);
                self.splits.insert(formula);
            }
            Addition::Law(rule, terms) => {
                if let Some((fact, formula)) = self.new_law(rule, terms) {
                    self.state(fact, None, &formula, true);
                }
            }
            Addition::Identity(rule, term) => {
                if let Some((fact, equation)) = self.new_law(rule, vec![term]) {
                    let (origin, lit) = (self.origin(fact), self.var(equation.plain()).lit(true));
                    self.sat.require(None, [lit][..].into(), origin);
                }
            }
            Addition::Listed(term) => {
                // Its parts are of no interest to other laws, so they count as far from the goal.
                for law in listed::laws(&term).into_iter().flatten() {
                    if !self.effort.is_spent() {
                        self.add(law, generation + LIST_DISTANCE);
                    }
                }
                self.lists.extend(listed::tails(&term));
            }
            Addition::Example(formula, values) => {
                let lit = self.lit(&formula, false);
                self.examples.insert((formula, values.clone()));
                self.add(Addition::Instance(lit, values), generation);
            }
            Addition::ByValue(equation, numbers) => self.split_by_value(&equation, &numbers, generation),
            Addition::Derived(lemma) => {
                self.lemmas_used.insert(lemma.clone());
                if let Some(claim) = self.claim(lemma) {
                    self.state(Fact::Hypothesis(claim.clone()), None, &claim, true);
                }
            }
            Addition::Measure(question, set) => {
                for addition in sizes::additions(question, &set, &self.facts) {
                    if !self.has(&addition) && !self.effort.is_spent() {
                        self.add(addition, generation + 1);
                    }
                }
                self.measured.insert((question, set));
            }
            Addition::Instance(lit, values) => {
                let formula = self.formulas[lit.var().index()].clone();
                if let Some(instance) = formula.instance(&values) {
                    self.state(Fact::Instance(formula, values), Some(lit), &instance, lit.is_positive());
                }
            }
        }
    }

    fn split_by_value(&mut self, equation: &Term, numbers: &[Term], generation: u32) {
        let before = self.facts.len();
        self.add(Addition::Split(equation.negated()), generation);
        let mut witnesses: Vec<Term> = Vec::new();
        for fact in &self.facts[before..] {
            if let Fact::Witness(_, values) = fact {
                witnesses.extend(values.iter().flat_map(|it| it.operands(&Op::Pair)).cloned());
            }
        }
        for witness in witnesses.iter().filter(|it| it.ty() == Type::INT) {
            for number in numbers {
                let cases = Addition::Law(RuleId::TRICHOTOMY.rule(), vec![witness.clone(), number.clone()]);
                self.add(cases, generation + LIST_DISTANCE);
            }
        }
    }

    fn claim(&mut self, lemma: Derived) -> Option<Term> {
        let claim = derived::claim(&lemma)?;
        self.derived.insert(claim.clone(), lemma);
        Some(claim)
    }

    fn new_law(&mut self, rule: &'static Rule, terms: Vec<Term>) -> Option<(Fact, Term)> {
        let is_new = self.laws_used.insert((std::ptr::from_ref(rule).addr(), terms.clone()));
        if !is_new || !self.scope.allows(rule) {
            return None;
        }
        let formula = rule.fact_about(&terms)?;
        Some((Fact::Law(rule.clone(), terms), formula))
    }

    fn origin(&mut self, fact: Fact) -> Origin {
        self.facts.push(fact);
        Origin::Fact(self.facts.len() - 1)
    }

    /// Adds that `formula` has this value where `guard` holds, which is what `fact` says.
    fn state(&mut self, fact: Fact, guard: Option<Lit>, formula: &Term, value: bool) {
        if formula.is_formula() {
            self.effort.spend(20 + 2 * formula.size() as usize);
            let origin = self.origin(fact);
            self.require(guard, formula.plain(), value, &origin);
        }
    }

    fn require(&mut self, guard: Option<Lit>, formula: &Term, value: bool, origin: &Origin) {
        match (formula.view(), value) {
            ((Op::Not, [inner]), _) => self.require(guard, inner, !value, origin),
            // The kernel reads all of a formula for each clause taken from it, so a long one goes in parts.
            ((Op::And, [left, right]), true)
                if formula.size() > LONG_CONJUNCTION && *right.op() == Op::And =>
            {
                self.require(guard, left, true, origin);
                self.require_any(guard, &[(right, true)], origin);
            }
            ((Op::And, [left, right]), true) | ((Op::Or | Op::Implies, [left, right]), false) => {
                self.require(guard, left, value != (*formula.op() == Op::Implies), origin);
                self.require(guard, right, value, origin);
            }
            ((Op::Iff, [left, right]), _) => {
                for side in [false, true] {
                    self.require_any(guard, &[(left, side), (right, side != value)], origin);
                }
            }
            _ => {
                let mut options = Options::new();
                if !is_tautology(formula, value, &mut options, &mut Options::new()) {
                    if self.is_optimistic && *formula.op() == Op::Implies {
                        options.reverse();
                    }
                    self.require_any(guard, &options, origin);
                }
            }
        }
    }

    fn require_any(&mut self, guard: Option<Lit>, options: &[(&Term, bool)], origin: &Origin) {
        let lits: Lits = options.iter().map(|(formula, value)| self.lit(formula, *value)).collect();
        if !lits.iter().any(|lit| lits.contains(&!*lit) || guard == Some(*lit)) {
            self.sat.require(guard, lits, origin.clone());
        }
    }

    /// The literal for `formula` having this value, with what that means defined.
    fn lit(&mut self, formula: &Term, value: bool) -> Lit {
        if let (Op::Not, [inner]) = formula.view() {
            return self.lit(inner, !value);
        }
        let lit = self.var(formula.plain()).lit(value);
        self.define(lit);
        lit
    }

    fn var(&mut self, formula: &Term) -> Var {
        if let Some(var) = self.vars.get(formula).copied() {
            self.sat
                .theory
                .graph
                .node_of(var)
                .into_iter()
                .for_each(|node| self.sat.theory.graph.bring_closer(node, self.generation));
            return var;
        }
        let var = self.sat.new_var();
        self.vars.insert(formula.clone(), var);
        self.formulas.push(formula.clone());
        self.defined.extend([None, None]);
        if !is_connective(formula.op()) {
            self.sat.theory.graph.add_atom(formula, var, self.generation);
        }
        if matches!(formula.view(), (Op::Less | Op::LessEq | Op::Equal, [left, _]) if left.ty() == Type::INT)
        {
            self.sat.theory.integers.add_comparison(var, formula);
        }
        var
    }

    fn define(&mut self, lit: Lit) {
        if self.is_defined(lit) || self.effort.is_spent() {
            return;
        }
        self.defined[lit.index()] = Some(self.generation);
        let (formula, value) = (self.formulas[lit.var().index()].clone(), lit.is_positive());
        match formula.view() {
            (op, _) if is_connective(op) => self.require(Some(lit), &formula, value, &Origin::Connective),
            (Op::Forall(_) | Op::Exists(_), _) if self.scope == Scope::Arithmetic => {}
            (Op::Forall(_), _) if value => self.add_universal(lit, &formula),
            (Op::Exists(_), _) if !value => self.add_universal(lit, &formula),
            (Op::Forall(_) | Op::Exists(_), _) => self.skolemize(lit, &formula),
            (Op::Equal, sides)
                if !value
                    && sides.iter().any(|side| is_interpreted(side.op()) && !side.args().is_empty()) =>
            {
                if let Some((fact, cases)) = self.new_law(RuleId::TRICHOTOMY.rule(), sides.to_vec()) {
                    self.state(fact, Some(lit), &cases, true);
                }
            }
            // Congruence does all that is needed between sets with no definition.
            (Op::Equal, sides) if value && !sides.iter().any(is_constructed) => {}
            _ => self.unfold(lit, &formula),
        }
    }

    /// An instance may match only once the laws have said what such a term equals.
    fn add_universal(&mut self, lit: Lit, formula: &Term) {
        self.universals.push(lit);
        let is_ground = |part: &&Term| *part.op() == Op::Apply && part.loose() == 0;
        let nodes =
            formula.subterms().filter(is_ground).map(|it| self.sat.theory.graph.add(it, self.generation));
        self.ground_terms.insert(lit, nodes.collect());
    }

    fn skolemize(&mut self, lit: Lit, formula: &Term) {
        let values: Vec<Term> = leading_types(formula).map(|ty| self.skolem_constant(ty)).collect();
        for name in values.iter().flat_map(|value| value.operands(&Op::Pair)) {
            self.focus.add_witness(name, lit);
        }
        if self.generation == 0 && self.goal_sets.len() < MAX_GOAL_SETS {
            self.goal_sets.extend(sets_around(formula, &values));
        }
        if let Some(instance) = formula.instance(&values) {
            self.state(Fact::Witness(formula.clone(), values), Some(lit), &instance, lit.is_positive());
        }
    }

    /// A new identifier, or a pair of such.
    pub fn skolem_constant(&mut self, ty: Type) -> Term {
        if let Some((left, right)) = ty.as_pair() {
            return Term::binary(Op::Pair, &self.skolem_constant(left), &self.skolem_constant(right));
        }
        self.names += 1;
        let name = Term::var(format!("{}{}", self.prefix, self.names).as_str(), ty);
        self.sat.theory.graph.add(&name, self.generation + u32::from(self.generation > 0));
        name
    }

    fn unfold(&mut self, lit: Lit, atom: &Term) {
        if let (Op::In, [member, set], Scope::All) = (atom.op(), atom.args(), self.scope)
            && let Some(claim) = Membership::of(member, set).and_then(|it| self.claim(Derived::Member(it)))
        {
            return self.state(
                Fact::Hypothesis(claim.clone()),
                Some(lit),
                &claim.args()[1],
                lit.is_positive(),
            );
        }
        let Some((rule, formula)) = definition(atom, lit.is_positive(), self.scope) else {
            return self.unfold_pair(lit, atom);
        };
        let fact = Fact::Law(rule.clone(), vec![atom.clone()]);
        match formula.view() {
            (Op::Iff | Op::Implies, [left, meaning]) if left == atom => {
                self.state(fact, Some(lit), meaning, lit.is_positive())
            }
            _ => self.add(Addition::Law(rule, vec![atom.clone()]), self.generation),
        }
    }

    /// The definitions of relations speak of `x ↦ y`, so any other pair is taken apart first.
    fn unfold_pair(&mut self, lit: Lit, atom: &Term) {
        let (Op::In, [member, set]) = atom.view() else { return };
        let rule = RuleId::PAIR_PARTS.rule();
        if !is_constructed(set) || !self.scope.allows(rule) {
            return;
        }
        let whole = member.operands(&Op::Pair).into_iter().find(|part| part.ty().as_pair().is_some());
        let Some(equation) = whole.and_then(|whole| rule.fact_about(std::slice::from_ref(whole))) else {
            return;
        };
        let [whole, parts] = equation.args() else { return };
        self.add(Addition::Law(rule, vec![whole.clone()]), self.generation);
        let apart = member.substituted(&[(whole.clone(), parts.clone())]).is_in(set);
        let options = [self.var(equation.plain()).lit(false), self.lit(&apart, lit.is_positive())];
        self.sat.require(Some(lit), options[..].into(), Origin::Congruence);
    }
}

fn names_like_witnesses(formula: &Term) -> Vec<Symbol> {
    let find = || formula.names().filter(|it| it.as_str().starts_with("w_")).collect();
    CLASHING.with(|memo| memo.get_or(formula, find))
}

/// [`Laws::definition`] of a plain atom.
fn definition(atom: &Term, value: bool, scope: Scope) -> Option<(&'static Rule, Term)> {
    let look_up = || Laws::get().definition(atom, value, scope);
    if scope != Scope::All || matches!(atom.view(), (Op::In, [_, set]) if !is_constructed(set)) {
        return look_up();
    }
    DEFINITIONS.with(|memo| memo.get_or(&(atom.clone(), value), look_up))
}

fn is_connective(op: &Op) -> bool {
    matches!(op, Op::True | Op::False | Op::And | Op::Or | Op::Implies | Op::Iff)
}

/// The types of the variables of the leading binders of one kind.
pub fn leading_types(formula: &Term) -> impl Iterator<Item = Type> {
    let kind = std::mem::discriminant(formula.op());
    let nest = std::iter::successors(Some(formula), |binder| binder.args().first());
    nest.take_while(move |binder| std::mem::discriminant(binder.op()) == kind)
        .map_while(|binder| binder.op().binds())
}

/// Collects the ways in which `formula` can have this value, and says whether it always has.
fn is_tautology<'a>(
    formula: &'a Term,
    value: bool,
    options: &mut Options<'a>,
    seen: &mut Options<'a>,
) -> bool {
    if let Some((_, earlier)) = seen.iter().find(|(earlier, _)| *earlier == formula) {
        return *earlier != value;
    }
    seen.push((formula, value));
    match (formula.view(), value) {
        ((Op::True | Op::False, _), _) => value == (*formula.op() == Op::True),
        ((Op::Not, [inner]), _) => is_tautology(inner, !value, options, seen),
        ((Op::And, [left, right]), false) | ((Op::Or | Op::Implies, [left, right]), true) => {
            is_tautology(left, value != (*formula.op() == Op::Implies), options, seen)
                || is_tautology(right, value, options, seen)
        }
        _ => {
            options.push((formula, value));
            false
        }
    }
}
