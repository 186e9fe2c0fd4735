//! The lines of comments that say something to Turnstile.

use super::Piece;
use crate::model::{Fairness, Location, Logic};
use crate::text::plain_symbol;

#[derive(Debug)]
pub enum Note {
    /// `fair: a, b` or `strongly fair: a, b`
    Fair(Fairness, Piece),
    /// `ltl name: formula` or `ctl name: formula`. Unless the name is one word, it may be prose.
    Property(Logic, String, Piece),
}

/// The notes in a comment. `place` says where a byte of it is.
pub fn in_comment(comment: &str, mut place: impl FnMut(usize) -> Location) -> Vec<Note> {
    let (mut notes, mut end) = (Vec::new(), 0);
    for line in comment.split_inclusive('\n') {
        end += line.len();
        let Some((heading, rest)) = line.split_once(':') else { continue };
        let heading: String =
            heading.trim_start().trim_start_matches(['/', '*']).chars().map(plain_symbol).collect();
        let words: Vec<&str> = heading.split_whitespace().take(3).collect();
        let rest = rest.trim_start();
        let mut piece =
            || Piece { text: rest.trim_end().trim_end_matches("*/").into(), place: place(end - rest.len()) };
        let is = |word: &str, wanted| word.eq_ignore_ascii_case(wanted);
        notes.push(match words[..] {
            [fair] if is(fair, "fair") => Note::Fair(Fairness::Just, piece()),
            [how, fair] if is(how, "weakly") && is(fair, "fair") => Note::Fair(Fairness::Just, piece()),
            [how, fair] if is(how, "strongly") && is(fair, "fair") => {
                Note::Fair(Fairness::Compassionate, piece())
            }
            [logic, ref name @ ..] if is(logic, "ltl") => Note::Property(Logic::Ltl, name.join(" "), piece()),
            [logic, ref name @ ..] if is(logic, "ctl") => Note::Property(Logic::Ctl, name.join(" "), piece()),
            _ => continue,
        });
    }
    notes
}
