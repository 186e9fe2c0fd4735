//! Certificates as three lines of text. They cite hypotheses by formula and laws by name, so the
//! order and the labels of a sequent's hypotheses do not matter to them.

use crate::catalogue::Catalogue;
use crate::kernel::{Certificate, Fact, Line, Literal, Reason};
use crate::logic::{Symbol, Term};
use crate::session::SavedCertificate;
use std::fmt::Display;

use super::term_table::{TermTable, escaped, read_int, read_terms, renamed_terms, unescaped};

fn joined(separator: &str, parts: impl IntoIterator<Item = impl Display>) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(separator)
}

impl SavedCertificate {
    pub fn of(certificate: &Certificate) -> SavedCertificate {
        let mut table = TermTable::default();
        let facts = joined(" ", certificate.facts.iter().map(|fact| write_fact(fact, &mut table)));
        let lines = joined(" ", certificate.lines.iter().map(|line| write_line(line, &mut table)));
        SavedCertificate { terms: table.text, facts, lines }
    }

    pub fn renamed(&self, now: impl Fn(Symbol) -> Symbol) -> SavedCertificate {
        SavedCertificate { terms: renamed_terms(&self.terms, now), ..self.clone() }
    }

    pub fn read(&self, catalogue: &Catalogue) -> Option<Certificate> {
        let terms = read_terms(&self.terms)?;
        let facts = self.facts.split_ascii_whitespace().map(|fact| read_fact(fact, &terms, catalogue));
        let lines = self.lines.split_ascii_whitespace().map(|line| read_line(line, &terms));
        Some(Certificate { facts: facts.collect::<Option<_>>()?, lines: lines.collect::<Option<_>>()? })
    }
}

fn write_fact(fact: &Fact, table: &mut TermTable) -> String {
    let (kind, first, rest): (String, _, &[Term]) = match fact {
        Fact::Hypothesis(formula) => ("hyp".into(), Some(formula), &[]),
        Fact::NegatedGoal => ("goal".into(), None, &[]),
        Fact::Law(rule, terms) => (format!("law,{}", escaped(rule.name())), None, terms),
        Fact::Instance(formula, values) => ("instance".into(), Some(formula), values),
        Fact::Witness(formula, values) => ("witness".into(), Some(formula), values),
    };
    first.into_iter().chain(rest).fold(kind, |text, term| format!("{text},{}", table.number(term)))
}

fn write_line(line: &Line, table: &mut TermTable) -> String {
    let literal =
        |it: &Literal| format!("{}{}", if it.is_positive { "" } else { "-" }, table.number(&it.atom));
    let clause = joined(",", line.clause.iter().map(literal));
    match &line.reason {
        Reason::Fact(index) => format!("{clause}:f{index}"),
        Reason::Connective => format!("{clause}:t"),
        Reason::Resolution(cited) => format!("{clause}:r{}", joined(",", cited)),
        Reason::Congruence => format!("{clause}:e"),
        Reason::Linear(multipliers) => format!("{clause}:l{}", joined(",", multipliers)),
    }
}

fn list<T>(text: &str, read: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
    text.split_terminator(',').map(read).collect()
}

fn term(number: &str, terms: &[Term]) -> Option<Term> {
    terms.get(number.parse::<usize>().ok()?).cloned()
}

fn read_fact(text: &str, terms: &[Term], catalogue: &Catalogue) -> Option<Fact> {
    let mut fields = text.splitn(3, ',');
    let (kind, first) = (fields.next()?, fields.next().unwrap_or(""));
    let rest = list(fields.next().unwrap_or(""), |number| term(number, terms))?;
    Some(match kind {
        "hyp" => Fact::Hypothesis(term(first, terms)?),
        "goal" => Fact::NegatedGoal,
        "law" => {
            // The search cites built-in laws, even one whose name a sheet has taken.
            let name = unescaped(first);
            let entry = Catalogue::builtin().find(name.as_str()).or_else(|| catalogue.find(name.as_str()))?;
            Fact::Law(entry.rule.clone(), rest)
        }
        "instance" => Fact::Instance(term(first, terms)?, rest),
        "witness" => Fact::Witness(term(first, terms)?, rest),
        _ => return None,
    })
}

fn read_line(text: &str, terms: &[Term]) -> Option<Line> {
    let (clause, reason) = text.split_once(':')?;
    let literal = |text: &str| {
        let number = text.strip_prefix('-');
        Some(Literal { atom: term(number.unwrap_or(text), terms)?, is_positive: number.is_none() })
    };
    let reason = match reason.split_at_checked(1)? {
        ("f", index) => Reason::Fact(index.parse().ok()?),
        ("t", "") => Reason::Connective,
        ("r", cited) => Reason::Resolution(list(cited, |number| number.parse().ok())?),
        ("e", "") => Reason::Congruence,
        ("l", multipliers) => Reason::Linear(list(multipliers, read_int)?),
        _ => return None,
    };
    Some(Line { clause: list(clause, literal)?, reason })
}
