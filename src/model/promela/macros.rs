//! The expansion of macros, as C's preprocessor does it.

use super::token::{Gap, Kind, MAX_NESTING, MAX_TOKENS, Read, Token, spelling, tokens};
use crate::wording::counted;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Of a token that `#` or `##` makes, in bytes.
const MAX_MADE_LENGTH: usize = 1000;

#[derive(Clone, Default, Debug)]
pub struct Macros {
    definitions: FxHashMap<Arc<str>, Arc<Macro>>,
    /// The tokens handled so far.
    work: usize,
    /// Those being expanded.
    active: FxHashSet<Arc<str>>,
}

#[derive(Debug)]
struct Macro {
    parameters: Option<Vec<Arc<str>>>,
    body: Vec<Token>,
}

enum Pending {
    Token(Token),
    EndOf(Arc<str>),
}

impl Macros {
    /// `rest` is what follows the name in a `#define`.
    pub fn define(&mut self, name: &Token, rest: &[Token]) -> Read<()> {
        let mut definition = Macro { parameters: None, body: rest.to_vec() };
        if rest.first().is_some_and(|it| it.is("(") && it.gap == Gap::None) {
            let Some(close) = rest.iter().position(|it| it.is(")")) else {
                return name.spot.error("the parameters of this macro lack their `)`");
            };
            let mut parameters = Vec::new();
            for parameter in rest[1..close].split(|it| it.is(",")) {
                match parameter {
                    [word] if word.is_word() => parameters.push(word.text.clone()),
                    [] if close == 1 => {}
                    _ => return name.spot.error("the parameters of a macro are names, with commas between"),
                }
            }
            definition = Macro { parameters: Some(parameters), body: rest[close + 1..].to_vec() };
        }
        self.definitions.insert(name.text.clone(), Arc::new(definition));
        Ok(())
    }

    pub fn undefine(&mut self, name: &str) {
        self.definitions.remove(name);
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }

    /// Counts tokens against the limit.
    pub fn spend(&mut self, tokens: usize, at: &Token) -> Read<()> {
        self.work += tokens;
        if self.work > 4 * MAX_TOKENS {
            return at
                .spot
                .error(format!("macros and included files may yield at most {} tokens", 4 * MAX_TOKENS));
        }
        Ok(())
    }

    pub fn expand(&mut self, input: &[Token]) -> Read<Vec<Token>> {
        self.expand_nested(input, 0)
    }

    fn expand_nested(&mut self, input: &[Token], depth: usize) -> Read<Vec<Token>> {
        let mut pending: Vec<Pending> = input.iter().rev().cloned().map(Pending::Token).collect();
        let (mut output, mut gap) = (Vec::new(), Gap::None);
        while let Some(mut token) = self.take(&mut pending) {
            self.spend(1, &token)?;
            token.gap = token.gap.max(std::mem::replace(&mut gap, Gap::None));
            if self.active.contains(&token.text) {
                token.kind = Kind::SpentWord;
            }
            let definition = self.definitions.get(&token.text).cloned();
            let Some(definition) = definition.filter(|it| token.kind == Kind::Word && it.is_called(&pending))
            else {
                output.push(token);
                continue;
            };
            if depth == MAX_NESTING {
                return token.spot.error(format!("calls of macros may be nested at most {MAX_NESTING} deep"));
            }
            let arguments = match &definition.parameters {
                Some(parameters) => self.arguments(&token, parameters.len(), &mut pending)?,
                None => Vec::new(),
            };
            let body = self.substitute(&token, &definition, &arguments, depth)?;
            gap = token.gap;
            self.active.insert(token.text.clone());
            pending.push(Pending::EndOf(token.text));
            pending.extend(body.into_iter().rev().map(Pending::Token));
        }
        Ok(output)
    }

    fn take(&mut self, pending: &mut Vec<Pending>) -> Option<Token> {
        loop {
            match pending.pop()? {
                Pending::Token(token) => return Some(token),
                Pending::EndOf(name) => _ = self.active.remove(&name),
            }
        }
    }

    fn arguments(
        &mut self,
        name: &Token,
        wanted: usize,
        pending: &mut Vec<Pending>,
    ) -> Read<Vec<Vec<Token>>> {
        self.take(pending);
        let Some(arguments) = arguments(|| self.take(pending)) else {
            return name.spot.error(format!("this call of `{}` lacks its `)`", name.text));
        };
        self.spend(arguments.iter().map(Vec::len).sum(), name)?;
        if arguments.is_empty() && wanted == 1 {
            return Ok(vec![Vec::new()]);
        }
        check_arity(name, wanted, arguments.len())?;
        Ok(arguments)
    }

    /// The body with the arguments in it, all at the place of the call.
    fn substitute(
        &mut self,
        call: &Token,
        definition: &Macro,
        arguments: &[Vec<Token>],
        depth: usize,
    ) -> Read<Vec<Token>> {
        let argument = |token: &Token| {
            arguments.get(definition.parameters.as_ref()?.iter().position(|it| *it == token.text)?)
        };
        let (mut output, mut is_pasted) = (Vec::<Token>::new(), false);
        let mut body = definition.body.iter().peekable();
        while let Some(token) = body.next() {
            if token.is("##") {
                is_pasted = true;
                continue;
            }
            let quoted = if token.is("#") { body.peek().and_then(|it| argument(it)) } else { None };
            let mut piece = match (quoted, argument(token)) {
                (Some(quoted), _) => {
                    body.next();
                    made(call, &format!("{:?}", spelling(quoted)))?
                }
                (_, Some(given)) if is_pasted || body.peek().is_some_and(|it| it.is("##")) => given.clone(),
                (_, Some(given)) => self.expand_nested(given, depth + 1)?,
                _ => vec![token.clone()],
            };
            self.spend(piece.len() + 1, call)?;
            if let Some(first) = piece.first_mut() {
                first.gap = token.gap;
                if is_pasted && let Some(last) = output.pop() {
                    let joined = made(call, &format!("{}{}", last.text, first.text))?;
                    piece.splice(..1, joined.into_iter().map(|it| Token { gap: last.gap, ..it }));
                }
            }
            is_pasted = false;
            output.extend(piece);
        }
        for (index, token) in output.iter_mut().enumerate() {
            token.spot = call.spot.clone();
            token.gap = if index == 0 { Gap::None } else { token.gap.min(Gap::Space) };
        }
        Ok(output)
    }
}

impl Macro {
    fn is_called(&self, pending: &[Pending]) -> bool {
        let next = || pending.iter().rev().find(|it| matches!(it, Pending::Token(_)));
        self.parameters.is_none() || matches!(next(), Some(Pending::Token(token)) if token.is("("))
    }
}

fn made(call: &Token, text: &str) -> Read<Vec<Token>> {
    if text.len() > MAX_MADE_LENGTH {
        return call.spot.error(format!("`#` and `##` may make tokens of at most {MAX_MADE_LENGTH} bytes"));
    }
    let mut made = tokens("", text).or_else(|error| call.spot.error(error.message))?;
    made.pop();
    Ok(made)
}

/// The arguments of a call, from after its `(` to its `)`. None if that never comes.
pub fn arguments(mut next: impl FnMut() -> Option<Token>) -> Option<Vec<Vec<Token>>> {
    let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0);
    loop {
        let token = next().filter(|it| it.kind != Kind::End)?;
        match &*token.text {
            ")" if depth == 0 => {
                if !arguments.is_empty() || !current.is_empty() {
                    arguments.push(current);
                }
                return Some(arguments);
            }
            "," if depth == 0 => arguments.push(std::mem::take(&mut current)),
            text => {
                depth += i32::from(text == "(") - i32::from(text == ")");
                current.push(token);
            }
        }
    }
}

pub fn check_arity(name: &Token, wanted: usize, given: usize) -> Read<()> {
    if wanted != given {
        return name.spot.error(format!(
            "`{}` takes {}, not {given}",
            name.text,
            counted(wanted, "argument")
        ));
    }
    Ok(())
}
