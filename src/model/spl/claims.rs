//! What follows the processes: `invariant`, `ensures`, `ltl` and `ctl`.

use super::cursor::{CLAIM_WORDS, Cursor, Read};
use super::scope::Scope;
use crate::logic::parse::Dialect;
use crate::logic::{Symbol, SyntaxError};
use crate::model::{Clause, Diagnostic, Logic, Property};
use rustc_hash::FxHashSet;

const MAX_CLAIMS: usize = 200;

#[derive(Default)]
pub struct Claims {
    pub invariants: Vec<Clause>,
    pub postconditions: Vec<Clause>,
    pub properties: Vec<Property>,
    names: FxHashSet<Symbol>,
}

/// A broken claim is reported and left out.
pub fn read(mut cursor: Cursor, scope: &Scope, diagnostics: &mut Vec<Diagnostic>) -> Claims {
    let mut claims = Claims::default();
    for _ in 0..MAX_CLAIMS {
        let start = cursor;
        let Some(keyword) = cursor.eat_any(&CLAIM_WORDS) else { return claims };
        if let Err(error) = claims.add(keyword, start.at, &mut cursor, scope) {
            diagnostics.push(scope.places.diagnostic(&error));
            cursor = start;
            cursor.move_to(cursor.span().end);
            while !cursor.is_done() && !cursor.sees_any(&CLAIM_WORDS) {
                cursor.move_to(cursor.span().end);
            }
        }
    }
    if !cursor.is_done() {
        let message = format!("a program can have at most {MAX_CLAIMS} claims, so the rest are left out");
        diagnostics.push(scope.places.diagnostic(&cursor.error(message)));
    }
    claims
}

impl Claims {
    fn add(&mut self, keyword: &str, start: usize, cursor: &mut Cursor, scope: &Scope) -> Read<()> {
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
        let origin = scope.places.excerpt(format!("{keyword} {name}"), start..cursor.end);
        cursor.eat(";");
        if !cursor.is_done() && !cursor.sees_any(&CLAIM_WORDS) {
            return Err(cursor.missing("an operator, or a word such as `invariant`,"));
        }
        let clause = scope.clause(name.as_str(), scope.predicate(&tree)?, &origin);
        let complain = |message: &str| SyntaxError::new(tree.span.clone(), message);
        match logic {
            Some(logic) => self.properties.push(Property::new(logic, clause).map_err(complain)?),
            None if clause.formula.is_temporal() => {
                return Err(complain(
                    "this speaks of one state: a temporal formula goes after `ltl` or `ctl`",
                ));
            }
            None if keyword == "ensures" => self.postconditions.push(clause),
            None => self.invariants.push(clause),
        }
        Ok(())
    }
}
