//! The parser's state, and its steps through the tokens.

use crate::model::promela::expression::Place;
use crate::model::promela::layout::{Frame, Record, Variable};
use crate::model::promela::program::Program;
use crate::model::promela::statement::Origin;
use crate::model::promela::token::{Gap, Kind, MAX_NESTING, MAX_TOKENS, Read, Token, spelling};
use crate::model::{Diagnostic, Logic};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

const EMBEDDED_C: [&str; 5] = ["c_code", "c_decl", "c_expr", "c_state", "c_track"];
const KEYWORDS: &str = "active assert atomic bit bool break byte chan d_step do else empty enabled eval false \
    fi for full get_priority goto hidden if init inline int len local ltl mtype nempty never nfull notrace np_ \
    od of pc_value pid printf printm priority proctype provided return run select set_priority short show skip \
    timeout trace true typedef unless unsigned xr xs D_proctype _ _last _nr_pr _pid _priority";

pub struct Parser {
    /// The last is of the kind `End`, and is never passed.
    pub tokens: Vec<Token>,
    pub position: usize,
    pub program: Program,
    pub records: FxHashMap<Arc<str>, Arc<Record>>,
    pub inlines: FxHashMap<Arc<str>, Arc<Inline>>,
    pub body: Option<Body>,
    /// Set while a formula is read.
    pub logic: Option<Logic>,
    /// The labels that follow an `@` anywhere.
    pub observed: FxHashSet<Arc<str>>,
    /// What can be checked only when all processes are read.
    pub forward: Vec<Forward>,
    /// The brackets that are open. Within them a line break ends no statement.
    pub brackets: usize,
    /// Those of the present expression.
    pub operators: usize,
    depth: usize,
    work: usize,
}

pub struct Inline {
    pub parameters: Vec<Arc<str>>,
    /// With its braces, and an `End`.
    pub body: Vec<Token>,
}

/// The process or claim that is being read.
#[derive(Default)]
pub struct Body {
    pub owner: Owner,
    pub locals: Frame,
    /// One for each open block.
    pub scopes: Vec<FxHashMap<Arc<str>, Variable>>,
    /// After the first statement, a declaration is a step.
    pub has_begun: bool,
    /// The calls of inlines that are open, each by a number of its own.
    pub calls: Vec<usize>,
    pub call_count: usize,
    /// What `return` assigns to.
    pub result: Option<Place>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Owner {
    #[default]
    Process,
    Never,
    Trace,
}

pub enum Forward {
    Run { name: Token, proctype: usize, arguments: usize },
    Label { name: Token, proctype: usize },
}

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').chain(EMBEDDED_C).any(|it| it == word)
}

impl Parser {
    pub fn new(tokens: Vec<Token>, program: Program) -> Parser {
        let observed = tokens.windows(2).filter(|it| it[0].is("@")).map(|it| it[1].text.clone()).collect();
        Parser {
            tokens,
            position: 0,
            program,
            records: FxHashMap::default(),
            inlines: FxHashMap::default(),
            body: None,
            logic: None,
            observed,
            forward: Vec::new(),
            brackets: 0,
            operators: 0,
            depth: 0,
            work: 0,
        }
    }

    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> &Token {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub fn take(&mut self) -> Token {
        let token = self.peek().clone();
        self.position += usize::from(token.kind != Kind::End);
        token
    }

    pub fn at(&self, text: &str) -> bool {
        self.peek().is(text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.at(text);
        self.position += usize::from(is_there);
        is_there
    }

    pub fn require(&mut self, text: &str) -> Read<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    pub fn expected<T>(&self, what: &str) -> Read<T> {
        let token = self.peek();
        match token.kind {
            Kind::End => token.spot.error(format!("expected {what}, but the text ends here")),
            _ => token.spot.error(format!("expected {what}, but found `{}`", token.text)),
        }
    }

    pub fn name(&mut self) -> Read<Token> {
        if self.peek().is_word() && !is_keyword(&self.peek().text) {
            Ok(self.take())
        } else {
            self.expected("a name")
        }
    }

    /// Whether a line break before the next token may stand for a `;`.
    pub fn at_line_start(&self) -> bool {
        self.peek().gap >= Gap::CommentedLine && self.brackets == 0 && self.logic.is_none()
    }

    /// What was read from the token at `start` on.
    pub fn origin(&self, start: usize) -> Origin {
        let written = &self.tokens[start..self.position.max(start + 1)];
        let spot = written[0].spot.through(&written[written.len() - 1].spot);
        Origin { spot, text: spelling(written).into() }
    }

    pub fn warn(&mut self, at: &Token, message: impl AsRef<str>) {
        let warning = Diagnostic::warning(at.spot.location(), message);
        if self.program.warnings.last() != Some(&warning) {
            self.program.warnings.push(warning);
        }
    }

    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == MAX_NESTING {
            let message = format!("blocks, inlines and expressions may be nested at most {MAX_NESTING} deep");
            return self.peek().spot.error(message);
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    pub fn bracketed<T>(
        &mut self,
        open: &str,
        close: &str,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        self.require(open)?;
        self.brackets += 1;
        let inside = read(self)?;
        self.brackets -= 1;
        self.require(close)?;
        Ok(inside)
    }

    /// One or more, with commas between.
    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = vec![read(self)?];
        while self.eat(",") {
            items.push(read(self)?);
        }
        Ok(items)
    }

    /// Passes a block, and gives its tokens and an `End` to be read later.
    pub fn saved_block(&mut self) -> Read<Vec<Token>> {
        let (start, mut depth) = (self.position, 1);
        self.require("{")?;
        while depth > 0 {
            let token = self.take();
            if token.kind == Kind::End {
                return self.tokens[start].spot.error("this `{` is never closed");
            }
            depth += i32::from(token.is("{")) - i32::from(token.is("}"));
        }
        let end = Token { kind: Kind::End, text: "".into(), ..self.peek().clone() };
        Ok(self.tokens[start..self.position].iter().cloned().chain([end]).collect())
    }

    /// Reads other tokens, and then goes on where it was.
    pub fn within<T>(&mut self, tokens: Vec<Token>, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let outer = (std::mem::replace(&mut self.tokens, tokens), std::mem::take(&mut self.position));
        let result = read(self);
        (self.tokens, self.position) = outer;
        result
    }

    /// Counts what inlines and records unfold to.
    pub fn spend(&mut self, tokens: usize) -> Read<()> {
        self.work += tokens;
        if self.work > MAX_TOKENS {
            return self
                .peek()
                .spot
                .error(format!("inlines and records may unfold to at most {MAX_TOKENS} tokens"));
        }
        Ok(())
    }

    pub fn refuse_embedded_c(&self) -> Read<()> {
        match self.tokens.iter().find(|it| EMBEDDED_C.contains(&&*it.text)) {
            Some(token) => {
                token.spot.error(format!("`{}` is embedded C, which Turnstile never runs", token.text))
            }
            None => Ok(()),
        }
    }

    pub fn proctype_named(&self, name: &str) -> Option<usize> {
        self.program.proctypes.iter().position(|it| &*it.name == name)
    }

    pub fn owner(&self) -> Option<Owner> {
        self.body.as_ref().map(|it| it.owner)
    }
}
