//! Text into a [`Program`]: here its processes. `;` binds tighter than `or`, and `or` than `||`.

mod declarations;
mod initially;
mod lookahead;
mod sequences;
mod statements;

use super::cursor::{CLAIM_WORDS, CLOSING_WORDS, Cursor, PARALLEL, Read};
use super::syntax::{Axiom, Declaration, Family, Kind, Name, Process, Program, Promise, Statement};
use crate::logic::parse::{Tree, quoted};
use crate::logic::{Symbol, SyntaxError};
use crate::wording::did_you_mean;
use rustc_hash::{FxHashMap, FxHashSet};
use sequences::inner;
use std::mem::take;

const MAX_NESTING: usize = 100;
/// The most labels, assertions, arguments or the like in one place.
const MAX_MARKS: usize = 100;

/// Reads as far as the claims that follow the processes.
pub fn program(text: &str) -> Read<(Program, Cursor<'_>)> {
    let mut parser = Parser::new(text);
    let mut name = parser.cursor.eat("program").then(|| parser.cursor.name("the program")).transpose()?;
    parser.cursor.eat(";");
    name = name.or(parser.title()?);
    parser.declarations()?;
    let start = parser.cursor;
    let mut body = parser.parallel()?;
    let processes = match take_processes(&mut body, |_| true) {
        Some(processes) => processes,
        None => vec![parser.process(Heading { name: None, family: None, start: start.at }, body)],
    };
    if start.sees("{") && parser.declarations.is_empty() {
        parser.declare_mentioned()?;
    }
    parser.expect_claims()?;
    let Parser { cursor, declarations, axioms, promises, names, .. } = parser;
    Ok((Program { name, declarations, axioms, promises, processes, names }, cursor))
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    declarations: Vec<Declaration>,
    axioms: Vec<Axiom>,
    promises: Vec<Promise>,
    names: FxHashSet<Symbol>,
    /// How deep each variable was declared.
    variables: FxHashMap<Symbol, usize>,
    channels: Vec<Symbol>,
    process_names: FxHashSet<Symbol>,
    /// The free names of the formulas so far, while there is no declaration.
    mentioned: Vec<Name>,
    /// Those of `endif` and the like that the program uses.
    closing_words: Vec<&'static str>,
    /// What comes before a label that is a number.
    label_stem: String,
    unnamed_processes: usize,
    variable_count: usize,
    statements: usize,
    depth: usize,
    loops: usize,
    is_in_cycle: bool,
}

/// What stands before the body of a process.
struct Heading {
    name: Option<Symbol>,
    family: Option<Family>,
    start: usize,
}

/// The processes of a block that is nothing but one `||`, if they are `wanted`.
fn take_processes(block: &mut [Statement], wanted: fn(&[Process]) -> bool) -> Option<Vec<Process>> {
    match block {
        [Statement { kind: Kind::Parallel(processes), labels, assertions, .. }]
            if labels.is_empty() && assertions.is_empty() && wanted(processes) =>
        {
            Some(take(processes))
        }
        _ => None,
    }
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Parser<'a> {
        let cursor = Cursor::new(text);
        let used = cursor.onward().filter_map(|mut it| it.eat_soft(&CLOSING_WORDS));
        Parser {
            cursor,
            declarations: Vec::new(),
            axioms: Vec::new(),
            promises: Vec::new(),
            names: FxHashSet::default(),
            variables: FxHashMap::default(),
            channels: Vec::new(),
            process_names: FxHashSet::default(),
            mentioned: Vec::new(),
            closing_words: used.collect::<FxHashSet<_>>().into_iter().collect(),
            label_stem: "l".into(),
            unnamed_processes: 0,
            variable_count: 0,
            statements: 0,
            depth: 0,
            loops: 0,
            is_in_cycle: false,
        }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth >= MAX_NESTING {
            return Err(self.cursor.error(format!("this is nested deeper than the limit of {MAX_NESTING}")));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn formula(&mut self) -> Read<Tree> {
        self.cursor.formula(&self.channels).inspect(|tree| self.mention(tree))
    }

    fn operand(&mut self) -> Read<Tree> {
        self.cursor.operand().inspect(|tree| self.mention(tree))
    }

    fn mention(&mut self, tree: &Tree) {
        if self.declarations.is_empty() {
            self.mentioned.extend(tree.free_names().into_iter().map(|(symbol, span)| Name { symbol, span }));
        }
    }

    /// The `P` of `P ::= [ … ]` or of `P :: declarations …`, unless that is the first of several processes.
    fn title(&mut self) -> Read<Option<Symbol>> {
        let Some(mut ahead) = self.cursor.after_word() else { return Ok(None) };
        let is_title = match ahead.eat_any(&["::=", "::"]) {
            Some("::=") => !sees_one_of_several(ahead),
            Some(_) => ahead.sees_declaration(),
            None => false,
        };
        if !is_title {
            return Ok(None);
        }
        let name = self.cursor.name("the program")?;
        self.cursor = ahead;
        Ok(Some(name))
    }

    fn expect_claims(&self) -> Read<()> {
        let cursor = &self.cursor;
        if cursor.is_done() || cursor.sees_any(&CLAIM_WORDS) {
            return Ok(());
        }
        let (found, advice) = (quoted(cursor.text, &cursor.span()), did_you_mean(cursor.word(), CLAIM_WORDS));
        Err(if cursor.sees("]") {
            cursor.error("this `]` closes a bracket that was never opened")
        } else if advice.is_empty() {
            cursor.missing("`;`, `||` or a claim such as `invariant`")
        } else {
            cursor.error(format!("{found} starts no claim{advice}"))
        })
    }

    fn parallel(&mut self) -> Read<Vec<Statement>> {
        let start = self.cursor.at;
        let mut processes = Vec::new();
        loop {
            let heading = self.heading()?;
            let stem = self.stem_for(&heading, processes.is_empty());
            let outer_stem = std::mem::replace(&mut self.label_stem, stem);
            self.promises()?;
            let mut body = self.selection()?;
            self.label_stem = outer_stem;
            let has_more = self.cursor.sees_any(&PARALLEL)
                || (body.last().is_some_and(Statement::is_endless) && self.sees_named_cycle());
            let is_plain = heading.family.is_none() && (heading.name.is_none() || self.depth > 0);
            if processes.is_empty() && !has_more && is_plain {
                return Ok(body);
            }
            // Brackets around a family do not make a process that starts it.
            let is_family = |inside: &[Process]| matches!(inside, [Process { family: Some(_), .. }]);
            let is_bare = heading.family.is_none() && heading.name.is_none();
            match is_bare.then(|| take_processes(&mut body, is_family)).flatten() {
                Some(family) => processes.extend(family),
                None => processes.push(self.process(heading, body)),
            }
            self.cursor.eat_any(&PARALLEL);
            if !has_more {
                return Ok(vec![Statement::new(Kind::Parallel(processes), start..start)]);
            }
        }
    }

    /// The label `2` is `S2` in a process `S`. In processes with no name it is `l2`, `m2`, `n2`, ….
    fn stem_for(&mut self, heading: &Heading, is_first: bool) -> String {
        match heading.name {
            Some(name) if name.as_str().ends_with(|c: char| c.is_numeric()) => format!("{name}_"),
            Some(name) => name.to_string(),
            None if is_first => self.label_stem.clone(),
            None => {
                self.unnamed_processes += 1;
                let letter = ('l'..='z').nth(self.unnamed_processes);
                letter.map_or_else(|| format!("l{}_", self.unnamed_processes), String::from)
            }
        }
    }

    /// `S: loop`, which starts a process `S`.
    fn sees_named_cycle(&self) -> bool {
        let is_capital = self.cursor.word().starts_with(char::is_uppercase);
        let ahead = self.cursor.after_word();
        is_capital && ahead.is_some_and(|mut it| it.eat(":") && it.eat("loop") && !it.sees("forever"))
    }

    fn heading(&mut self) -> Read<Heading> {
        let family = self.family()?;
        let (start, span) = (self.cursor.at, self.cursor.span());
        let is_indexed = |index: Symbol| {
            let ahead = self.cursor.after_word();
            ahead.is_some_and(|mut it| it.eat("[") && it.eat(index.as_str()) && it.eat("]") && it.sees("::"))
        };
        let name = if self.sees_named_cycle() {
            Symbol::new(self.cursor.word())
        } else if self.cursor.sees_process_name() || family.as_ref().is_some_and(|it| is_indexed(it.index)) {
            let name = self.cursor.name("a process")?;
            self.cursor = self.cursor.onward().find(|it| it.sees("::")).unwrap_or(self.cursor);
            self.cursor.eat_any(&["::=", "::"]);
            name
        } else {
            return Ok(Heading { name: None, family, start });
        };
        if !self.process_names.insert(name) {
            return Err(SyntaxError::new(span, format!("there is already a process `{name}`")));
        }
        Ok(Heading { name: Some(name), family, start })
    }

    /// `|| (i: [1..N])`. After another process, the `||` between them will do.
    fn family(&mut self) -> Read<Option<Family>> {
        const RANGES_OVER: [&str; 4] = [":", "∈", "in", "="];
        let mut ahead = self.cursor;
        let has_sign = ahead.eat_any(&PARALLEL).is_some();
        let is_index = |it: Cursor| it.sees_any(&RANGES_OVER) && !it.sees(":=");
        if !(ahead.eat("(") && ahead.after_word().is_some_and(is_index)) {
            return match has_sign {
                true => Err(self.cursor.error(
                    "a statement is missing before this: a family is written `|| (i: [1..N]) P[i] :: [ … ]`",
                )),
                false => Ok(None),
            };
        }
        self.cursor = ahead;
        let index = self.cursor.name("an index")?;
        self.cursor.eat_any(&RANGES_OVER);
        let range = if self.cursor.sees("[") { self.cursor.range()? } else { self.cursor.interval()? };
        self.cursor.expect(")")?;
        Ok(Some(Family { index, range }))
    }

    fn process(&self, heading: Heading, mut body: Vec<Statement>) -> Process {
        let end = self.cursor.end;
        let last = body.pop_if(|last| matches!(last.kind, Kind::End) || last.is_endless());
        let mut body = inner(body);
        body.push(last.unwrap_or_else(|| Statement::new(Kind::End, end..end)));
        Process { name: heading.name, family: heading.family, body, span: heading.start..end }
    }
}

/// Whether `[ … ] ||` stands next.
fn sees_one_of_several(cursor: Cursor) -> bool {
    let mut depth = 0;
    let after = cursor.onward().find(|it| {
        let is_past = depth == 0 && it.at > cursor.at;
        depth += i64::from(it.sees("[")) - i64::from(it.sees("]"));
        is_past
    });
    cursor.sees("[") && after.is_some_and(|it| it.sees_any(&PARALLEL))
}
