//! A proof that another tool stored, as a tree of rules, each known by what it needs and leaves and not by its reasoner.

use super::Term;

/// A formula that cannot be read is left out, and a rule whose new goal cannot be read has no antecedents.
#[derive(Default, Debug)]
pub struct StoredProof {
    /// As it was when the proof was made.
    pub goal: Option<Term>,
    /// The root comes first, and each rule before those above its antecedents.
    pub rules: Vec<StoredRule>,
}

#[derive(Default, Debug)]
pub struct StoredRule {
    /// What Rodin's proof tree shows for it.
    pub title: String,
    /// Its author vouched for it, in place of a proof.
    pub is_reviewed: bool,
    /// Whether it depends on the goal.
    pub is_about_goal: bool,
    pub needed: Vec<Term>,
    /// For the variables of a quantifier, with `None` for one that stays bound.
    pub values: Vec<Option<Term>>,
    pub antecedents: Vec<Antecedent>,
    /// The number of rules in its subtree.
    pub size: usize,
}

/// How a premise of a rule differs from its conclusion.
#[derive(Default, Debug)]
pub struct Antecedent {
    /// New identifiers.
    pub names: Vec<Term>,
    pub added: Vec<Term>,
    pub goal: Option<Term>,
    pub inferences: Vec<Inference>,
    /// An index into [`StoredProof::rules`]; none where the proof was left unfinished.
    pub rule: Option<usize>,
}

/// From `sources` it follows that `inferred` holds for some `names`.
#[derive(Debug)]
pub struct Inference {
    /// The hypothesis that is rewritten comes last.
    pub sources: Vec<Term>,
    pub names: Vec<Term>,
    pub inferred: Vec<Term>,
}

impl StoredProof {
    /// The hypotheses that a subtree needs and does not bring in itself.
    pub fn needed_by(&self, rule: Option<usize>) -> Vec<Term> {
        let Some(rule) = rule.and_then(|index| self.rules.get(index)) else { return Vec::new() };
        let mut all = rule.needed.clone();
        for antecedent in &rule.antecedents {
            let mut needed = self.needed_by(antecedent.rule);
            for Inference { sources, inferred, .. } in antecedent.inferences.iter().rev() {
                if needed.iter().any(|it| inferred.contains(it)) {
                    needed.retain(|it| !inferred.contains(it));
                    needed.extend_from_slice(sources);
                }
            }
            all.extend(needed.into_iter().filter(|it| !antecedent.added.contains(it)));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        all.retain(|it| seen.insert(it.clone()));
        all
    }
}
