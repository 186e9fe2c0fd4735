//! Several locations at once, as Manna and Pnueli write them: `at_l3,4` and `at_l2..5`.

use super::lexer::name_of;
use super::reader::{Parsed, Reader};
use super::token::{Bracket, Level, Token};
use super::tree::{Node, Tree};
use crate::logic::{Op, Signature, Symbol};

const LONGEST_RANGE: u32 = 200;

pub struct Locations {
    names: Vec<Symbol>,
    /// Of their text, in bytes.
    pub length: usize,
}

fn leading_number(text: &str) -> Option<(u32, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

/// Those that `text` starts with, if they are more than one. They are written with no space. `names` tells a
/// location from a variable that only looks like one, and which numbers of a range are labels.
pub fn locations_at(text: &str, names: Option<&Signature>) -> Option<Locations> {
    let word = text.split(|c| !super::is_name_part(c)).next().filter(|it| it.starts_with("at_"))?;
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let name = |number: u32| name_of(&format!("{stem}{number}"));
    let is_known = |name: Symbol| names.is_none_or(|it| it.is_location(name));
    let (mut last, mut rest) = leading_number(&text[stem.len()..]).filter(|_| is_known(name_of(word)))?;
    let mut found = vec![name_of(word)];
    while let Some((sign, after)) =
        [",", "..", "‥"].into_iter().find_map(|it| Some((it, rest.strip_prefix(it)?)))
    {
        let after =
            if sign == "," { after } else { after.strip_prefix(&stem["at_".len()..]).unwrap_or(after) };
        let Some((number, after)) = leading_number(after) else { break };
        if sign != "," {
            number.checked_sub(last).filter(|it| *it <= LONGEST_RANGE)?;
            found.extend((last..number).skip(1).map(name).filter(|it| is_known(*it)));
        }
        found.push(name(number));
        (last, rest) = (number, after);
    }
    (found.len() > 1).then(|| Locations { names: found, length: text.len() - rest.len() })
}

impl Reader<'_> {
    pub(super) fn several_locations(&self) -> Option<Locations> {
        if self.model_edition.is_some() || self.has_modal_symbols {
            return None;
        }
        locations_at(self.text.get(self.span.start..)?, self.names)
    }

    /// Their disjunction. An index that follows is that of each.
    pub(super) fn locations(&mut self, Locations { names, length }: Locations) -> Parsed {
        let start = self.span.start;
        self.advance_by(length);
        let mut index = None;
        if self.token == Token::Open(Bracket::Square) && self.span.start == self.previous.end {
            index = Some(self.enclosed(Bracket::Square, |reader| reader.formula(Level::Binder))?);
        }
        let mut whole: Option<Tree> = None;
        for name in names.into_iter().rev() {
            let mut one = self.tree(start, Node::Name(name), Vec::new())?;
            if let Some(index) = &index {
                one = self.operation(start, Op::Image, vec![one, index.clone()])?;
            }
            whole = Some(match whole {
                Some(rest) => self.operation(start, Op::Or, vec![one, rest])?,
                None => one,
            });
        }
        whole.ok_or_else(|| self.unexpected("a location"))
    }
}
