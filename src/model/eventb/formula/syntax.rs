//! Parsing, and what to tell a student when it fails.

use super::{Sort, Text, Tree};
use crate::model::Diagnostic;
use rossi::ParseError;
use rossi::names::is_math_identifier_part as is_letter;

pub fn parse(text: &str, sort: Sort) -> Result<Option<Tree>, Box<ParseError>> {
    Ok(match sort {
        Sort::Predicate => Some(Tree::Predicate(rossi::parse_predicate_str(text)?)),
        Sort::Expression => Some(Tree::Expression(rossi::parse_expression_str(text)?)),
        Sort::Action => rossi::parse_action_str(text)?.assignment().cloned().map(Tree::Assignment),
    })
}

pub fn explain(text: &Text, sort: Sort, error: &ParseError) -> Diagnostic {
    let offset = error.span().map_or(0, |span| span.start);
    let message = match error {
        ParseError::ReservedWord { word, .. } => {
            format!("`{word}` is a word of the mathematical language, and cannot be used as a name")
        }
        ParseError::IncompatibleOperators { left, right, .. } => {
            format!("brackets are needed to say which comes first, `{left}` or `{right}`")
        }
        ParseError::AssignmentInPredicate { operator, .. } => {
            format!("`{operator}` assigns, which only an action may do: to compare, write `=`")
        }
        ParseError::ExpressionNotBinding { .. } => {
            "there is no variable before `∣` for this set to range over".into()
        }
        ParseError::InvalidTypeExpression { .. } => "a type, such as `ℤ` or `ℙ(S)`, should follow `⦂`".into(),
        ParseError::AssignmentArityMismatch { targets, expressions, .. } => {
            format!(
                "each variable needs one value, but there are {targets} on the left and {expressions} on the right"
            )
        }
        ParseError::ArityMismatch { name, expected, actual } if name.chars().all(is_letter) => {
            format!("`{name}` is given {actual} arguments but takes {expected}")
        }
        ParseError::NotAPrefixOperator { name, .. } => {
            format!("`{name}` takes one argument: write a pair as `a ↦ b`")
        }
        ParseError::UnknownInfixOperator { name, .. } => format!("an operator is missing before `{name}`"),
        ParseError::NestingTooDeep { limit, .. } => {
            format!("this formula nests deeper than the limit of {limit} levels")
        }
        _ => return explain_stop(text, sort, offset),
    };
    text.error(offset, message)
}

/// For when all that is known is how far the formula made sense.
fn explain_stop(text: &Text, sort: Sort, offset: usize) -> Diagnostic {
    let plain = text.plain.trim_end();
    let whole = text.quote(0..plain.len());
    let reads_as = |other| parse(plain, other).is_ok();
    let mistaken = match sort {
        Sort::Predicate if reads_as(Sort::Expression) => {
            "a value, not a statement: compare it with something"
        }
        Sort::Expression if reads_as(Sort::Predicate) => "a statement, but a number or a set is needed",
        Sort::Action if reads_as(Sort::Predicate) => "a statement, not an action: assign with `≔` or `:=`",
        _ => "",
    };
    if !mistaken.is_empty() {
        return text.error(0, format!("`{whole}` is {mistaken}"));
    }
    let (before, rest) = plain.split_at_checked(offset).unwrap_or((plain, ""));
    let Some(first) = rest.chars().next() else {
        let last = plain.char_indices().last().map_or(0, |(start, _)| start);
        return text.error(last, format!("something is missing at the end of `{whole}`"));
    };
    let length =
        if is_letter(first) { rest.find(|c| !is_letter(c)).unwrap_or(rest.len()) } else { first.len_utf8() };
    let word = text.quote(offset..offset + length);
    let shown_from = before.trim_end().char_indices().rev().nth(30).map_or(0, |(start, _)| start);
    let message = match text.quote(shown_from..offset) {
        before if before.is_empty() && sort == Sort::Action => {
            format!("`{whole}` is not an action: write `x ≔ E`, `f(x) ≔ E`, `x :∈ S` or `x :∣ P`")
        }
        before if before.is_empty() => format!("a formula cannot start with `{word}`"),
        before if shown_from > 0 => format!("`{word}` cannot follow `…{before}`"),
        before => format!("`{word}` cannot follow `{before}`"),
    };
    text.error(offset, message)
}
