//! The directives of C's preprocessor. It reads no disk: an included file is one of the source's.

use super::expression::{Binary, Expr, Precedence};
use super::macros::Macros;
use super::token::{Gap, Kind, MAX_NESTING, MAX_TOKENS, Read, Token, spelling, tokens};
use crate::model::{Diagnostic, Source, SourceFile};

pub struct Preprocessed {
    /// The last is of the kind `End`.
    pub tokens: Vec<Token>,
    /// As they stand at the end.
    pub macros: Macros,
    pub warnings: Vec<Diagnostic>,
}

/// An `#if` that is still open.
struct Conditional {
    start: Token,
    is_active: bool,
    /// No later branch can be active.
    is_settled: bool,
    has_else: bool,
}

pub fn preprocess(source: &Source, given: &[(String, String)]) -> Read<Preprocessed> {
    let mut done = Preprocessed { tokens: Vec::new(), macros: Macros::default(), warnings: Vec::new() };
    for (name, value) in given {
        match &tokens("-D", &format!("{name} {value}"))?[..] {
            [first, rest @ .., _] if first.is_word() => done.macros.define(first, rest)?,
            _ => return Err(Diagnostic::error(source.place(), format!("`{name}` is no name for a macro"))),
        }
    }
    let Some(file) = source.files.first() else {
        return Err(Diagnostic::error(source.place(), "the model has no file"));
    };
    let end = done.file(source, &file.name, &file.text, 0)?;
    done.tokens.extend(end);
    Ok(done)
}

/// The names in the source of all files that this one may include, whatever the conditions.
pub fn included_by(file: &SourceFile) -> Vec<String> {
    let tokens = tokens(&file.name, &file.text).unwrap_or_default();
    let named = lines(&tokens).filter_map(|line| match line {
        [hash, word, name, ..] if hash.is("#") && word.is("include") => included_name(name),
        _ => None,
    });
    named.collect()
}

fn lines(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.chunk_by(|_, next| next.gap != Gap::Line)
}

/// None unless it is a relative path in quotes.
fn included_name(token: &Token) -> Option<String> {
    let written = token.text.strip_prefix('"')?.strip_suffix('"')?;
    if written.starts_with(['/', '\\']) || written.contains(':') {
        return None;
    }
    let mut parts: Vec<&str> = token.spot.file().split('/').collect();
    parts.pop();
    for part in written.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|it| *it != "..") => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

impl Preprocessed {
    /// Gives the file's `End`.
    fn file(&mut self, source: &Source, name: &str, text: &str, depth: usize) -> Read<Option<Token>> {
        let mut tokens = tokens(name, text)?;
        let end = tokens.pop();
        let (mut open, mut plain) = (Vec::<Conditional>::new(), Vec::new());
        for line in lines(&tokens) {
            self.macros.spend(line.len(), &line[0])?;
            let is_active = open.last().is_none_or(|it| it.is_active);
            match line {
                [hash] if hash.is("#") => {}
                [hash, word, rest @ ..] if hash.is("#") => {
                    self.emit(&std::mem::take(&mut plain))?;
                    if !self.conditional(word, rest, &mut open)? && is_active {
                        self.directive(word, rest, source, depth)?;
                    }
                }
                _ if is_active => plain.extend_from_slice(line),
                _ => {}
            }
        }
        if let Some(Conditional { start, .. }) = open.last() {
            return start.spot.error(format!("this `#{}` lacks its `#endif`", start.text));
        }
        self.emit(&plain)?;
        Ok(end)
    }

    fn emit(&mut self, plain: &[Token]) -> Read<()> {
        self.tokens.extend(self.macros.expand(plain)?);
        match self.tokens.get(MAX_TOKENS) {
            Some(excess) => excess.spot.error(format!("a model may have at most {MAX_TOKENS} tokens")),
            None => Ok(()),
        }
    }

    /// False if this is another kind of directive.
    fn conditional(&mut self, word: &Token, rest: &[Token], open: &mut Vec<Conditional>) -> Read<bool> {
        match &*word.text {
            "if" | "ifdef" | "ifndef" => {
                let is_reached = open.last().is_none_or(|it| it.is_active);
                let is_active = is_reached && self.holds(word, rest)?;
                let is_settled = is_active || !is_reached;
                open.push(Conditional { start: word.clone(), is_active, is_settled, has_else: false });
            }
            "elif" | "else" => {
                let Some(last) = open.last_mut().filter(|it| !it.has_else) else {
                    return word.spot.error(format!("this `#{}` belongs to no `#if`", word.text));
                };
                last.has_else = word.is("else");
                last.is_active = !last.is_settled && (last.has_else || self.holds(word, rest)?);
                last.is_settled |= last.is_active;
            }
            "endif" if open.pop().is_none() => return word.spot.error("this `#endif` belongs to no `#if`"),
            "endif" => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn directive(&mut self, word: &Token, rest: &[Token], source: &Source, depth: usize) -> Read<()> {
        match &*word.text {
            "define" => self.macros.define(macro_name(word, rest)?, &rest[1..])?,
            "undef" => self.macros.undefine(&macro_name(word, rest)?.text),
            "include" => {
                let Some((token, name)) = rest.first().and_then(|it| Some((it, included_name(it)?))) else {
                    return word.spot.error("`#include` takes a path in quotes, relative to this file");
                };
                let Some(text) = source.text_of(&name) else {
                    return token.spot.error(format!("there is no file `{name}` with this model"));
                };
                if depth == MAX_NESTING {
                    return token.spot.error(format!("files may be included at most {MAX_NESTING} deep"));
                }
                // Comments yield no tokens, but take time.
                self.macros.spend(text.len() / 64, token)?;
                self.file(source, &name, text, depth + 1)?;
            }
            "error" => return word.spot.error(format!("#error {}", spelling(rest))),
            "warning" => self.warnings.push(Diagnostic::warning(word.spot.location(), spelling(rest))),
            other => return word.spot.error(format!("the directive `#{other}` is not supported")),
        }
        Ok(())
    }

    fn holds(&mut self, word: &Token, mut rest: &[Token]) -> Read<bool> {
        if word.is("ifdef") || word.is("ifndef") {
            return Ok(self.macros.is_defined(&macro_name(word, rest)?.text) == word.is("ifdef"));
        }
        let mut condition = Vec::new();
        while let [first, after @ ..] = rest {
            let name;
            (name, rest) = match after {
                [open, name, close, after @ ..] if first.is("defined") && open.is("(") && close.is(")") => {
                    (Some(name), after)
                }
                [name, after @ ..] if first.is("defined") => (Some(name), after),
                _ => (None, after),
            };
            condition.push(name.map_or(first.clone(), |name| {
                let text = if self.macros.is_defined(&name.text) { "1" } else { "0" };
                Token { kind: Kind::Number, text: text.into(), ..first.clone() }
            }));
        }
        let condition = self.macros.expand(&condition)?;
        let mut rest = &condition[..];
        match evaluate(&mut rest, 0, 0) {
            Some(Expr::Constant(value)) if rest.is_empty() => Ok(value != 0),
            _ => word.spot.error(format!("the condition of this `#{}` is no constant expression", word.text)),
        }
    }
}

fn macro_name<'a>(directive: &Token, rest: &'a [Token]) -> Read<&'a Token> {
    match rest.first() {
        Some(name) if name.is_word() => Ok(name),
        _ => directive.spot.error(format!("`#{}` needs the name of a macro", directive.text)),
    }
}

/// A condition of C, in which a name counts as 0. A division by zero gives no constant.
fn evaluate(rest: &mut &[Token], least: Precedence, depth: usize) -> Option<Expr> {
    let first = rest.split_off_first().filter(|_| depth < MAX_NESTING)?;
    let mut operand = |least| evaluate(rest, least, depth + 1);
    let mut value = match &*first.text {
        "!" => operand(Precedence::MAX)?.negated(),
        "+" => operand(Precedence::MAX)?,
        "-" => Expr::binary(Binary::Subtract, Expr::Constant(0), operand(Precedence::MAX)?),
        "~" => Expr::binary(Binary::BitXor, Expr::Constant(-1), operand(Precedence::MAX)?),
        "(" => {
            let inside = operand(0)?;
            rest.split_off_first()?.is(")").then_some(inside)?
        }
        _ if first.is_word() => Expr::Constant(0),
        _ => Expr::Constant(first.value().ok()?),
    };
    while let Some((operator, level)) = rest.first().and_then(|it| Binary::spelt(&it.text))
        && level >= least
        && matches!(value, Expr::Constant(_))
    {
        rest.split_off_first();
        value = Expr::binary(operator, value, evaluate(rest, level + 1, depth + 1)?);
    }
    if least == 0 && rest.first().is_some_and(|it| it.is("?")) {
        rest.split_off_first();
        let then = evaluate(rest, 0, depth + 1)?;
        rest.split_off_first().filter(|it| it.is(":"))?;
        value = Expr::conditional(value, then, evaluate(rest, 0, depth + 1)?);
    }
    Some(value)
}
