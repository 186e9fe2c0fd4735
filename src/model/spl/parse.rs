//! Text into a [`Program`]. `;` binds tighter than `or`, and `or` than `||`.

use super::cursor::{BECOMES, CLAIM_WORDS, Cursor, MODES, PARALLEL, Read, STATEMENT_WORDS};
use super::syntax::{Declaration, Kind, Process, Program, Statement, WrittenType};
use crate::logic::parse::{Node, Tree, quoted};
use crate::logic::{Op, Symbol, SyntaxError};
use crate::wording::did_you_mean;
use rustc_hash::FxHashSet;
use std::mem::take;

const MAX_STATEMENTS: usize = 500;
const MAX_VARIABLES: usize = 500;
const MAX_MARKS: usize = 100;
const MAX_NESTING: usize = 100;
const TYPE_WORDS: [&str; 5] = ["integer", "natural", "bool", "boolean", "array"];

/// Reads as far as the claims that follow the processes.
pub fn program(text: &str) -> Read<(Program, Cursor<'_>)> {
    let (declarations, names, process_names) = Default::default();
    let cursor = Cursor::new(text);
    let mut parser = Parser { cursor, declarations, names, process_names, statements: 0, depth: 0, loops: 0 };
    let name = parser.cursor.eat("program").then(|| parser.cursor.name("the program")).transpose()?;
    parser.cursor.eat(";");
    parser.declarations()?;
    let mut body = parser.parallel()?;
    let processes = match body.as_mut_slice() {
        [Statement { kind: Kind::Parallel(processes), labels, assertions, .. }]
            if labels.is_empty() && assertions.is_empty() =>
        {
            take(processes)
        }
        _ => vec![parser.process(None, body)],
    };
    let Parser { cursor, declarations, names, .. } = parser;
    if cursor.sees("]") {
        return Err(cursor.error("this `]` closes a bracket that was never opened"));
    }
    if !cursor.is_done() && !cursor.sees_any(&CLAIM_WORDS) {
        let advice = did_you_mean(cursor.word(), CLAIM_WORDS);
        return Err(match advice.is_empty() {
            true => cursor.missing("`;`, `||` or a claim such as `invariant`"),
            false => cursor.error(format!("{} starts no claim{advice}", quoted(text, &cursor.span()))),
        });
    }
    Ok((Program { name, declarations, processes, names }, cursor))
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    declarations: Vec<Declaration>,
    names: FxHashSet<Symbol>,
    process_names: FxHashSet<Symbol>,
    statements: usize,
    depth: usize,
    loops: usize,
}

/// Inside a process, a label or assertion with no statement after it stands on a `skip`.
fn inner(mut block: Vec<Statement>) -> Vec<Statement> {
    for statement in block.iter_mut().filter(|statement| matches!(statement.kind, Kind::End)) {
        statement.kind = Kind::Skip(None);
    }
    block
}

/// Control comes back to the head of a loop, so what is to happen once needs a place before it.
fn before_any_loop(block: &mut Vec<Statement>) {
    if let Some(first) = block.first().filter(|first| first.is_loop()) {
        block.insert(0, Statement::skip(first.span.start));
    }
}

impl Parser<'_> {
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth >= MAX_NESTING {
            return Err(self.cursor.error(format!("this is nested deeper than the limit of {MAX_NESTING}")));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// A new variable or label. A label takes its `at_` predicate too.
    fn new_name(&mut self, noun: &str, prefixes: &[&str]) -> Read<Symbol> {
        let span = self.cursor.span();
        let name = self.cursor.name(noun)?;
        for taken in prefixes.iter().map(|prefix| Symbol::new(&format!("{prefix}{name}"))) {
            if !self.names.insert(taken) {
                return Err(SyntaxError::new(span, format!("the name `{taken}` is already in use")));
            }
        }
        Ok(name)
    }

    fn declarations(&mut self) -> Read<()> {
        while self.cursor.sees_any(&MODES) {
            if self.loops > 0 {
                return Err(self
                    .cursor
                    .error("a variable is set up only once, so declare it outside the loop"));
            }
            let start = self.cursor.at;
            let is_input = self.cursor.eat_any(&["in-out", "in", "local", "out"]) == Some("in");
            let mut names = vec![self.new_name("a variable", &[""])?];
            while self.cursor.eat(",") {
                names.push(self.new_name("a variable", &[""])?);
            }
            if names.len() + self.declarations.iter().map(|it| it.names.len()).sum::<usize>() > MAX_VARIABLES
            {
                let message = format!("a program can have at most {MAX_VARIABLES} variables");
                return Err(SyntaxError::new(start..self.cursor.end, message));
            }
            self.cursor.expect(":")?;
            let ty = self.written_type()?;
            let condition = self.cursor.eat("where").then(|| self.condition()).transpose()?;
            self.declarations.push(Declaration {
                is_input,
                names,
                ty,
                condition,
                span: start..self.cursor.end,
            });
            self.cursor.eat(";");
        }
        Ok(())
    }

    /// What follows `where`. A line that starts with `[` begins the program, and is no index.
    fn condition(&mut self) -> Read<Tree> {
        let Cursor { text, at, .. } = self.cursor;
        let mut lines = text.get(at..).unwrap_or_default().split_inclusive('\n');
        let first = lines.next().map_or(0, str::len);
        let more: usize = lines.take_while(|line| !line.trim_start().starts_with('[')).map(str::len).sum();
        let mut cut = Cursor { text: text.get(..at + first + more).unwrap_or(text), ..self.cursor };
        let tree = cut.formula()?;
        self.cursor.move_to(tree.span.end);
        Ok(tree)
    }

    fn written_type(&mut self) -> Read<WrittenType> {
        Ok(match self.cursor.eat_any(&TYPE_WORDS) {
            Some("integer") => WrittenType::Integer,
            Some("natural") => WrittenType::Natural,
            Some("array") => {
                let indices = self.range()?;
                self.cursor.expect("of")?;
                WrittenType::Array(indices, Box::new(self.nested(Self::written_type)?))
            }
            Some(_) => WrittenType::Bool,
            None if self.cursor.sees("[") => WrittenType::Range(self.range()?),
            None => {
                let types = "`integer`, `natural`, `bool`, a range such as `[0..3]`, or `array [1..n] of …`";
                return Err(self.cursor.error(format!("a type is needed here: {types}")));
            }
        })
    }

    fn range(&mut self) -> Read<Tree> {
        self.cursor.expect("[")?;
        let range = self.cursor.operand()?;
        if !matches!(range.node, Node::Op(Op::Interval, _)) {
            return Err(SyntaxError::new(range.span, "a range has two ends, as in `[1..n]`"));
        }
        self.cursor.expect("]")?;
        Ok(range)
    }

    fn parallel(&mut self) -> Read<Vec<Statement>> {
        let start = self.cursor.at;
        let mut processes = Vec::new();
        loop {
            let name = self.process_name()?;
            let body = self.selection()?;
            let has_more = self.cursor.eat_any(&PARALLEL).is_some();
            if processes.is_empty() && !has_more && (name.is_none() || self.depth > 0) {
                return Ok(body);
            }
            processes.push(self.process(name, body));
            if !has_more {
                return Ok(vec![Statement::new(Kind::Parallel(processes), start..start)]);
            }
        }
    }

    fn process_name(&mut self) -> Read<Option<Symbol>> {
        if !self.cursor.sees_process_name() {
            return Ok(None);
        }
        let span = self.cursor.span();
        let name = self.cursor.name("a process")?;
        if !self.process_names.insert(name) {
            return Err(SyntaxError::new(span, format!("there is already a process `{name}`")));
        }
        self.cursor.expect("::").map(|()| Some(name))
    }

    fn process(&self, name: Option<Symbol>, mut body: Vec<Statement>) -> Process {
        let last = body.pop_if(|last| matches!(last.kind, Kind::End | Kind::While { condition: None, .. }));
        let mut body = inner(body);
        body.push(last.unwrap_or_else(|| Statement::new(Kind::End, self.cursor.end..self.cursor.end)));
        Process { name, body }
    }

    fn selection(&mut self) -> Read<Vec<Statement>> {
        let start = self.cursor.at;
        let first = self.sequence()?;
        if !self.cursor.sees("or") {
            return Ok(first);
        }
        let mut branches = vec![inner(first)];
        while self.cursor.eat("or") {
            branches.push(inner(self.sequence()?));
        }
        branches.iter_mut().for_each(before_any_loop);
        let heads = branches.iter_mut().filter_map(|branch| branch.first_mut());
        let assertions = heads.flat_map(|head| take(&mut head.assertions)).collect();
        Ok(vec![Statement { assertions, ..Statement::new(Kind::Select(branches), start..start) }])
    }

    fn sees_end_of_sequence(&self) -> bool {
        let cursor = &self.cursor;
        cursor.is_done()
            || [&["]", "or", "else"][..], &PARALLEL, &CLAIM_WORDS].iter().any(|it| cursor.sees_any(it))
    }

    fn sequence(&mut self) -> Read<Vec<Statement>> {
        let mut block = self.labelled()?;
        while (self.cursor.eat(";") && !self.sees_end_of_sequence()) || self.cursor.sees("{") {
            block = inner(block);
            block.extend(self.labelled()?);
        }
        Ok(block)
    }

    fn labelled(&mut self) -> Read<Vec<Statement>> {
        let start = self.cursor.at;
        let (mut labels, mut assertions) = (Vec::new(), Vec::new());
        loop {
            if labels.len() + assertions.len() > MAX_MARKS {
                let message =
                    format!("a program can have at most {MAX_MARKS} labels and assertions in one place");
                return Err(self.cursor.error(message));
            } else if self.cursor.sees_label() {
                labels.push(self.new_name("a location", &["", "at_"])?);
                self.cursor.expect(":")?;
            } else if self.cursor.eat("{") {
                assertions.push(self.cursor.formula()?);
                self.cursor.expect("}")?;
            } else {
                break;
            }
        }
        let is_bare = self.cursor.at > start && (self.sees_end_of_sequence() || self.cursor.sees(";"));
        let mut block = match is_bare {
            true => vec![Statement::new(Kind::End, start..self.cursor.end)],
            false => self.nested(Self::statement)?,
        };
        if let Some(first) = block.first_mut() {
            first.labels.splice(0..0, labels);
        }
        if !assertions.is_empty() {
            before_any_loop(&mut block);
        }
        if let Some(first) = block.first_mut() {
            first.assertions.splice(0..0, assertions);
        }
        self.statements += 1;
        if self.statements > MAX_STATEMENTS {
            let message = format!("a program can have at most {MAX_STATEMENTS} statements");
            return Err(SyntaxError::new(start..start, message));
        }
        Ok(block)
    }

    fn statement(&mut self) -> Read<Vec<Statement>> {
        if self.cursor.sees("[") {
            return self.group();
        }
        let start = self.cursor.at;
        let kind = match self.cursor.eat_any(&STATEMENT_WORDS) {
            Some("skip" | "critical") => Kind::Skip(None),
            Some("noncritical" | "non-critical") => Kind::Noncritical,
            Some("consume") => Kind::Skip(Some(self.cursor.operand()?)),
            Some("produce") => Kind::Produce(self.cursor.operand()?),
            Some("request") => Kind::Request(self.cursor.operand()?),
            Some("release") => Kind::Release(self.cursor.operand()?),
            Some("await") => Kind::Await(self.cursor.formula()?),
            Some("when") => {
                let head = Statement::new(Kind::Await(self.cursor.formula()?), start..self.cursor.end);
                self.cursor.expect("do")?;
                return Ok(std::iter::once(head).chain(self.labelled()?).collect());
            }
            Some("if") => return self.conditional(start).map(|statement| vec![statement]),
            Some(word) => return self.repetition(start, word == "while").map(|statement| vec![statement]),
            None => self.assignment()?,
        };
        Ok(vec![Statement::new(kind, start..self.cursor.end)])
    }

    fn group(&mut self) -> Read<Vec<Statement>> {
        let opening = self.cursor.span();
        self.cursor.expect("[")?;
        self.declarations()?;
        let block = self.parallel()?;
        match self.cursor.eat("]") {
            true => Ok(block),
            false if self.sees_end_of_sequence() && !self.cursor.sees("else") => {
                Err(SyntaxError::new(opening, "this `[` is never closed"))
            }
            false if self.cursor.sees("else") => {
                Err(self.cursor.error("this `else` has no `if`: is there a `;` too many before it?"))
            }
            false => Err(self.cursor.missing("`;` or `]`")),
        }
    }

    fn conditional(&mut self, start: usize) -> Read<Statement> {
        let condition = self.cursor.formula()?;
        let span = start..self.cursor.end;
        self.cursor.expect("then")?;
        let then = inner(self.labelled()?);
        let otherwise = match self.cursor.eat("else") {
            true => inner(self.labelled()?),
            false => vec![Statement::skip(start)],
        };
        Ok(Statement::new(Kind::If(condition, then, otherwise), span))
    }

    fn repetition(&mut self, start: usize, is_while: bool) -> Read<Statement> {
        let condition = match is_while {
            true => Some(self.cursor.formula()?),
            false => self.cursor.expect("forever").map(|()| None)?,
        };
        let span = start..self.cursor.end;
        let (mut assertions, mut variant) = (Vec::new(), None);
        loop {
            if assertions.len() > MAX_MARKS {
                return Err(self.cursor.error(format!("a loop can have at most {MAX_MARKS} invariants")));
            } else if self.cursor.eat("invariant") {
                assertions.push(self.cursor.formula()?);
            } else if self.cursor.sees("variant") && (variant.is_some() || !is_while) {
                return Err(self.cursor.error("a `while` can have one variant, and `loop forever` none"));
            } else if self.cursor.eat("variant") {
                variant = Some(self.cursor.formula()?);
            } else {
                break;
            }
        }
        self.cursor.expect("do")?;
        self.loops += 1;
        let body = inner(self.labelled()?);
        self.loops -= 1;
        Ok(Statement { assertions, ..Statement::new(Kind::While { condition, variant, body }, span) })
    }

    fn assignment(&mut self) -> Read<Kind> {
        let before = self.cursor;
        if before.sees_any(&MODES) {
            return Err(before.error("a declaration must stand before the statements"));
        } else if before.sees_keyword() || (before.word().is_empty() && !before.sees("(")) {
            return Err(before.missing("a statement"));
        }
        let targets = self.cursor.list()?;
        if self.cursor.eat_any(&BECOMES).is_none() {
            let advice = match targets.first().map(|target| &target.node) {
                _ if before.sees_any(&TYPE_WORDS) => {
                    ": a declaration starts with `in`, `local` or `out`".into()
                }
                Some(Node::Op(Op::Equal, _)) => ": an assignment is written with `:=`".into(),
                _ => did_you_mean(before.word(), STATEMENT_WORDS.into_iter().chain(MODES).chain(["program"])),
            };
            let found = quoted(before.text, &(before.at..self.cursor.end));
            return Err(before.error(format!("{found} is not a statement{advice}")));
        }
        let values = self.cursor.list()?;
        if values.len() != targets.len() {
            let (left, right) = (targets.len(), values.len());
            let message =
                format!("each variable needs one value, but this has {left} left of `:=` and {right} right");
            return Err(before.error(message));
        }
        Ok(Kind::Assign(targets.into_iter().zip(values).collect()))
    }
}
