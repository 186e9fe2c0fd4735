//! Reading a program word by word.

use crate::logic::parse::{Dialect, Tree, is_plain_name, quoted, read_formula};
use crate::logic::scan::{Class, Lexeme, Scanner, is_name_part, runs_on};
use crate::logic::{Symbol, SyntaxError};
use std::ops::Range;

pub type Read<T> = Result<T, SyntaxError>;

/// Numbers are left to the formula reader, so here `2x` is one word, and no name.
const SCANNER: Scanner = Scanner { is_word_start: is_name_part, ..Scanner::FORMULA };

pub const STATEMENT_WORDS: [&str; 13] = [
    "skip",
    "await",
    "when",
    "if",
    "while",
    "loop",
    "request",
    "release",
    "critical",
    "noncritical",
    "non-critical",
    "produce",
    "consume",
];
pub const MODES: [&str; 3] = ["in", "local", "out"];
pub const CLAIM_WORDS: [&str; 4] = ["invariant", "ensures", "ltl", "ctl"];
const OTHER_WORDS: [&str; 8] = ["program", "where", "do", "then", "else", "forever", "variant", "or"];
pub const TYPE_WORDS: [&str; 6] = ["integer", "natural", "bool", "boolean", "array", "channel"];
pub const SOFT_STATEMENT_WORDS: [&str; 3] = ["halt", "wait", "choose"];
pub const SOFT_DECLARATION_WORDS: [&str; 6] = ["var", "function", "axiom", "rely", "guarantee", "guar"];
pub const CLOSING_WORDS: [&str; 4] = ["elsif", "endif", "endloop", "endwhile"];
/// Keywords only in a program that has no variable of that name.
const SOFT_WORDS: [&[&str]; 5] =
    [&TYPE_WORDS, &SOFT_STATEMENT_WORDS, &SOFT_DECLARATION_WORDS, &CLOSING_WORDS, &["initially", "provided"]];

pub const BECOMES: [&str; 2] = [":=", "≔"];
pub const PARALLEL: [&str; 3] = ["||", "∥", "‖"];
pub const SENDS: [&str; 5] = ["⇐", "⟸", "<==", "<=", "!"];
pub const RECEIVES: [&str; 5] = ["⇒", "⟹", "==>", "=>", "?"];
pub const OPEN_ANGLE: [&str; 4] = ["⟨", "<<", "\u{2329}", "\u{3008}"];
pub const CLOSE_ANGLE: [&str; 4] = ["⟩", ">>", "\u{232A}", "\u{3009}"];

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    /// Where the next word starts.
    pub at: usize,
    /// Where the last one ended.
    pub end: usize,
    /// A bit for each of the [`SOFT_WORDS`] that names a variable here.
    variables: u32,
}

fn bit_of(word: &str) -> u32 {
    let position = SOFT_WORDS.iter().copied().flatten().position(|soft| soft.eq_ignore_ascii_case(word));
    position.map_or(0, |position| 1 << position)
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Cursor<'a> {
        let mut cursor = Cursor { text, at: SCANNER.skip_blanks(text, 0), end: 0, variables: 0 };
        for (before, word) in cursor.onward().zip(cursor.onward().skip(1)).chain([(cursor, cursor)]) {
            let bit = bit_of(word.word());
            let is_other_use = || before.sees_any(&[":", "of"]) || before.sees_any(&CLAIM_WORDS);
            if bit != 0 && !is_other_use() && word.sees_variable() {
                cursor.variables |= bit;
            }
        }
        cursor
    }

    /// Whether the next word is being declared or assigned.
    fn sees_variable(&self) -> bool {
        self.after_word().is_some_and(|mut ahead| {
            ahead.sees_any(&[",", ":=", "≔"])
                || (ahead.eat(":") && (ahead.sees("[") || ahead.sees_any(&TYPE_WORDS)))
        })
    }

    /// This cursor at each word and sign from here on, as far as any comment that is never closed.
    pub fn onward(&self) -> impl Iterator<Item = Cursor<'a>> + use<'a> {
        let next = |cursor: &Cursor<'a>| {
            let mut next = *cursor;
            next.move_to(cursor.span().end);
            Some(next)
        };
        std::iter::successors(Some(*self), next).take_while(|it| !it.is_done() && !it.sees("/*"))
    }

    /// The same place in a text that stops at `end`.
    pub fn cut_at(&self, end: usize) -> Cursor<'a> {
        Cursor { text: self.text.get(..end).unwrap_or(self.text), ..*self }
    }

    pub fn starts_line(&self) -> bool {
        self.text.get(self.end..self.at).is_some_and(|gap| gap.contains('\n'))
    }

    /// What stands before the next word on its line.
    pub fn margin(&self) -> &'a str {
        self.text.get(..self.at).and_then(|before| before.rsplit('\n').next()).unwrap_or_default()
    }

    pub fn move_to(&mut self, end: usize) {
        (self.end, self.at) = (end, SCANNER.skip_blanks(self.text, end));
    }

    fn rest(&self) -> &'a str {
        self.text.get(self.at..).unwrap_or_default()
    }

    pub fn is_done(&self) -> bool {
        self.rest().is_empty()
    }

    /// The letters and digits that stand next, if any.
    pub fn word(&self) -> &'a str {
        match SCANNER.lexeme_at(self.text, self.at) {
            Lexeme { class: Class::Word, span } => &self.text[span],
            _ => "",
        }
    }

    /// The next word or sign.
    pub fn span(&self) -> Range<usize> {
        SCANNER.lexeme_at(self.text, self.at).span
    }

    pub fn sees(&self, wanted: &str) -> bool {
        self.rest()
            .split_at_checked(wanted.len())
            .is_some_and(|(found, after)| found.eq_ignore_ascii_case(wanted) && !runs_on(wanted, after))
    }

    pub fn sees_any(&self, wanted: &[&str]) -> bool {
        wanted.iter().any(|word| self.sees(word))
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        let is_there = self.sees(wanted);
        if is_there {
            self.move_to(self.at + wanted.len());
        }
        is_there
    }

    pub fn eat_any(&mut self, wanted: &[&'static str]) -> Option<&'static str> {
        wanted.iter().copied().find(|word| self.eat(word))
    }

    /// Whether one of these soft keywords stands next, and is no name.
    pub fn sees_soft(&self, wanted: &[&str]) -> bool {
        self.sees_any(wanted)
            && self.variables & bit_of(self.word()) == 0
            && !self.sees_label()
            && !self.sees_process_name()
    }

    pub fn eat_soft(&mut self, wanted: &[&'static str]) -> Option<&'static str> {
        if self.sees_soft(wanted) { self.eat_any(wanted) } else { None }
    }

    pub fn expect(&mut self, wanted: &str) -> Read<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.missing(&format!("`{wanted}`"))) }
    }

    pub fn missing(&self, wanted: &str) -> SyntaxError {
        match self.is_done() {
            true => SyntaxError::new(self.end..self.end, format!("{wanted} is missing at the end")),
            false => self.error(format!("{wanted} is missing before {}", quoted(self.text, &self.span()))),
        }
    }

    pub fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.span(), message)
    }

    pub fn sees_keyword(&self) -> bool {
        [&STATEMENT_WORDS[..], &MODES, &CLAIM_WORDS, &OTHER_WORDS].iter().any(|words| self.sees_any(words))
    }

    /// A name for the `noun`.
    pub fn name(&mut self, noun: &str) -> Read<Symbol> {
        let word = self.word();
        if word.is_empty() {
            return Err(self.missing(&format!("the name of {noun}")));
        }
        if self.sees_keyword() || !is_plain_name(word) {
            let is_number = word.starts_with(|c: char| c.is_numeric());
            let reason =
                if is_number { "a name starts with a letter" } else { "it has a meaning of its own" };
            return Err(
                self.error(format!("{} cannot name {noun}: {reason}", quoted(self.text, &self.span())))
            );
        }
        self.move_to(self.at + word.len());
        Ok(Symbol::new(word))
    }

    /// What stands after the next word, if a word stands next.
    pub fn after_word(&self) -> Option<Cursor<'a>> {
        let mut ahead = *self;
        ahead.move_to(self.at + self.word().len());
        (!self.word().is_empty()).then_some(ahead)
    }

    pub fn sees_label(&self) -> bool {
        self.after_word().is_some_and(|ahead| ahead.sees(":") && !ahead.sees_any(&[":=", "::"]))
    }

    pub fn sees_process_name(&self) -> bool {
        self.after_word().is_some_and(|ahead| ahead.sees("::"))
    }

    pub fn read(&mut self, text: &str, dialect: Dialect) -> Read<Tree> {
        if self.is_done() || self.sees_keyword() {
            return Err(self.missing("a formula"));
        }
        let tree = read_formula(text, self.at, dialect)?;
        self.move_to(tree.span.end);
        Ok(tree)
    }
}
