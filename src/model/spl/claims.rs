//! What follows the processes: `invariant`, `ensures`, `ltl` and `ctl`.

use super::cursor::{CLAIM_WORDS, Cursor, Read};
use super::scope::Scope;
use crate::logic::parse::Dialect;
use crate::logic::{Symbol, SyntaxError};
use crate::model::{Clause, Diagnostic, Logic, Omission, Property, declare_lemma};
use crate::wording::did_you_mean;
use rustc_hash::FxHashSet;

const MAX_CLAIMS: usize = 200;

#[derive(Default)]
pub struct Claims {
    pub invariants: Vec<Clause>,
    pub postconditions: Vec<Clause>,
    pub properties: Vec<Property>,
    /// The invariants that an error left out.
    pub lost: Vec<Omission>,
    names: FxHashSet<Symbol>,
}

/// A broken claim is reported and left out.
pub fn read(mut cursor: Cursor, scope: &mut Scope, diagnostics: &mut Vec<Diagnostic>) -> Claims {
    let mut claims = Claims::default();
    for _ in 0..MAX_CLAIMS {
        let start = cursor;
        let Some(keyword) = cursor.eat_any(&CLAIM_WORDS) else { return claims };
        if let Err(error) = claims.add(keyword, start.at, &mut cursor, scope, diagnostics) {
            diagnostics.push(scope.places.diagnostic(&error));
            cursor = start;
            claims.skip(&mut cursor, scope);
        }
    }
    if !cursor.is_done() {
        let message = format!("a program can have at most {MAX_CLAIMS} claims, so the rest are left out");
        diagnostics.push(scope.places.diagnostic(&cursor.error(message)));
    }
    while !cursor.is_done() {
        claims.skip(&mut cursor, scope);
    }
    claims
}

impl Claims {
    /// Moves on to the next claim, and notes each invariant on the way, even under a misspelt keyword.
    fn skip(&mut self, cursor: &mut Cursor, scope: &Scope) {
        loop {
            let word = *cursor;
            cursor.move_to(cursor.span().end);
            let is_misspelt = cursor.sees_label() && !did_you_mean(word.word(), ["invariant"]).is_empty();
            if (word.sees("invariant") || is_misspelt) && self.lost.len() < MAX_CLAIMS {
                let title = if cursor.sees_label() {
                    format!("invariant {}", cursor.word())
                } else {
                    "an invariant".into()
                };
                self.lost.push(Omission { title, place: scope.places.of(word.span()) });
            }
            if cursor.is_done() || cursor.sees_any(&CLAIM_WORDS) {
                return;
            }
        }
    }

    fn add(
        &mut self,
        keyword: &str,
        start: usize,
        cursor: &mut Cursor,
        scope: &mut Scope,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Read<()> {
        if !cursor.sees_label() {
            return Err(cursor.error(format!("a claim needs a name, as in `{keyword} safe: …`")));
        }
        let (span, name) = (cursor.span(), Symbol::new(cursor.word()));
        if !self.names.insert(name) {
            return Err(SyntaxError::new(span, format!("there is already a claim `{name}`")));
        }
        cursor.move_to(span.end);
        cursor.expect(":")?;
        let logic = [Logic::Ltl, Logic::Ctl].into_iter().find(|logic| logic.keyword() == keyword);
        let tree = cursor.read(scope.text, Dialect { temporal: Some(&scope.signature), stops: &[";"] })?;
        diagnostics.extend(tree.spin_warning(scope.text).map(|warning| scope.places.warning(&warning)));
        let origin = scope.places.excerpt(format!("{keyword} {name}"), start..cursor.end);
        cursor.eat(";");
        if !cursor.is_done() && !cursor.sees_any(&CLAIM_WORDS) {
            return Err(cursor.missing("an operator, or a word such as `invariant`,"));
        }
        let mut clause = scope.clause(name.as_str(), scope.predicate(&tree)?, &origin);
        clause.well_defined = clause.formula.well_definedness_over_time(&|state| scope.defined(state));
        if logic == Some(Logic::Ltl) && !clause.well_defined.is_formula() {
            return Err(SyntaxError::too_large(tree.span.clone()));
        }
        let complain = |message: &str| SyntaxError::new(tree.span.clone(), message);
        match logic {
            Some(logic) => self
                .properties
                .push(Property::new(logic, clause).map_err(|error| complain(&error.to_string()))?),
            None if clause.formula.is_temporal() => {
                return Err(complain(
                    "this speaks of one state: a temporal formula goes after `ltl` or `ctl`",
                ));
            }
            None if clause.formula.mentions_step() => {
                return Err(complain("this speaks of one state: a formula with `taken` goes after `ltl`"));
            }
            None if keyword == "ensures" => self.postconditions.push(clause),
            None => {
                declare_lemma(name, clause.formula.clone(), &mut scope.signature);
                self.invariants.push(clause);
            }
        }
        Ok(())
    }
}
