//! From the text of one `prProof` element to its tree.

use super::error::{MAX_DEPTH, MAX_RULES, Unreadable};
use super::formulas::Formulas;
use super::tags::{Kind, Tag, tags};
use crate::logic::stored::{Antecedent, Inference, StoredProof, StoredRule};
use crate::text::printable;
use std::ops::RangeInclusive;

/// Rodin's levels of confidence. Below these a proof is unfinished, and above them a prover closed it.
const REVIEWED: RangeInclusive<i32> = 101..=500;

const MAX_TITLE_LENGTH: usize = 40;

/// What a tag became. A rule is given by its index, and an antecedent by its rule's and its own.
#[derive(Clone, Copy)]
enum Part {
    Proof,
    Rule { index: usize, depth: usize },
    Antecedent { rule: usize, index: usize, depth: usize },
    Ignored,
}

/// `None` if it holds nobody's work: no rule, or only what Rodin's own tactics tried in vain.
pub fn read(text: &str) -> Result<Option<StoredProof>, Unreadable> {
    let tags = tags(text)?;
    let root = tags.first().filter(|it| it.kind == Kind::Proof).ok_or(Unreadable::Damaged)?;
    if confidence(root) < *REVIEWED.start() && root.get("psManual") != "true" {
        return Ok(None);
    }
    let formulas = Formulas::among(&tags);
    let (mut rules, mut parts, mut unread) = (Vec::<StoredRule>::new(), vec![Part::Proof], Vec::new());
    for (position, tag) in tags.iter().enumerate().skip(1) {
        let part = match (tag.kind, parts[tag.parent]) {
            (Kind::Rule, _) if rules.len() >= MAX_RULES => return Err(Unreadable::TooLarge),
            (Kind::Rule, Part::Antecedent { depth: MAX_DEPTH.., .. }) => return Err(Unreadable::TooDeep),
            (Kind::Rule, Part::Proof) if rules.is_empty() => {
                rules.push(rule_of(tag, &formulas));
                Part::Rule { index: 0, depth: 1 }
            }
            (Kind::Rule, Part::Antecedent { rule, index, depth }) => {
                rules[rule].antecedents[index].rule = Some(rules.len());
                rules.push(rule_of(tag, &formulas));
                Part::Rule { index: rules.len() - 1, depth: depth + 1 }
            }
            (Kind::Antecedent, Part::Rule { index: rule, depth }) => {
                let goal = formulas.predicate(&tag.get("prGoal"));
                if goal.is_none() && !tag.get("prGoal").is_empty() {
                    unread.push(rule);
                }
                let (names, added) =
                    (formulas.declared_by(position), formulas.predicates(&tag.get("prHyps")));
                rules[rule].antecedents.push(Antecedent { names, added, goal, ..Antecedent::default() });
                Part::Antecedent { rule, index: rules[rule].antecedents.len() - 1, depth }
            }
            (Kind::HypothesisAction, Part::Antecedent { rule, index, .. }) => {
                rules[rule].antecedents[index].inferences.extend(inference_of(tag, position, &formulas));
                Part::Ignored
            }
            (Kind::ExpressionReference, Part::Rule { index, .. }) if tag.get("name") == ".exprs" => {
                rules[index].values = tag.get("prRef").split(',').map(|it| formulas.expression(it)).collect();
                Part::Ignored
            }
            _ => Part::Ignored,
        };
        parts.push(part);
    }
    unread.into_iter().for_each(|rule| rules[rule].antecedents.clear());
    for index in (0..rules.len()).rev() {
        let above: usize = rules[index].antecedents.iter().filter_map(|it| Some(rules[it.rule?].size)).sum();
        rules[index].size = above + 1;
    }
    Ok((!rules.is_empty()).then(|| StoredProof { goal: formulas.predicate(&root.get("prGoal")), rules }))
}

fn confidence(tag: &Tag) -> i32 {
    tag.get("confidence").trim().parse().unwrap_or(i32::MAX)
}

fn rule_of(tag: &Tag, formulas: &Formulas) -> StoredRule {
    let mut title = printable(&tag.get("prDisplay")).into_owned();
    if let Some((end, _)) = title.char_indices().nth(MAX_TITLE_LENGTH) {
        title.replace_range(end.., "…");
    }
    StoredRule {
        title,
        is_reviewed: REVIEWED.contains(&confidence(tag)),
        is_about_goal: !tag.get("prGoal").is_empty(),
        needed: formulas.predicates(&tag.get("prHyps")),
        ..StoredRule::default()
    }
}

/// The other actions only select and hide hypotheses.
fn inference_of(tag: &Tag, position: usize, formulas: &Formulas) -> Option<Inference> {
    let inferred = formulas.predicates(&tag.get("prInfHyps"));
    let sources = ["prHyps", "prHidden"].iter().flat_map(|it| formulas.predicates(&tag.get(it))).collect();
    (!inferred.is_empty()).then(|| Inference { sources, names: formulas.declared_by(position), inferred })
}
