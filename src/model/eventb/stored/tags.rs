//! The XML of one stored proof, as a flat list of its tags.

use super::error::Unreadable;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

const CORE: &[u8] = b"org.eventb.core.";

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    Proof,
    Rule,
    Antecedent,
    HypothesisAction,
    Identifier,
    Predicate,
    Expression,
    ExpressionReference,
    Other,
}

pub struct Tag<'a> {
    pub kind: Kind,
    /// The position in the list of the tag that holds it; the proof holds itself.
    pub parent: usize,
    start: BytesStart<'a>,
}

impl<'a> Tag<'a> {
    fn new(start: BytesStart<'a>, parent: usize) -> Tag<'a> {
        let kind = match start.name().as_ref().strip_prefix(CORE) {
            Some(b"prProof") => Kind::Proof,
            Some(b"prRule") => Kind::Rule,
            Some(b"prAnte") => Kind::Antecedent,
            Some(b"prHypAction") => Kind::HypothesisAction,
            Some(b"prIdent") => Kind::Identifier,
            Some(b"prPred") => Kind::Predicate,
            Some(b"prExpr") => Kind::Expression,
            Some(b"prExprRef") => Kind::ExpressionReference,
            _ => Kind::Other,
        };
        Tag { kind, parent, start }
    }

    /// The tag that `text` starts with.
    pub fn first_of(text: &'a str) -> Option<Tag<'a>> {
        match Reader::from_str(text).read_event() {
            Ok(Event::Start(start) | Event::Empty(start)) => Some(Tag::new(start, 0)),
            _ => None,
        }
    }

    /// The attribute of this name, with or without Rodin's prefix; empty if there is none.
    pub fn get(&self, name: &str) -> String {
        let mut attributes = self.start.attributes();
        let found = attributes.with_checks(false).map_while(Result::ok).find(|attribute| {
            let key = attribute.key.as_ref();
            key.strip_prefix(CORE).unwrap_or(key) == name.as_bytes()
        });
        found
            .and_then(|it| Some(it.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned()))
            .unwrap_or_default()
    }
}

/// The element that `text` starts with, and all within it.
pub fn tags(text: &str) -> Result<Vec<Tag<'_>>, Unreadable> {
    let (mut reader, mut tags, mut open) = (Reader::from_str(text), Vec::new(), Vec::new());
    loop {
        let parent = open.last().copied().unwrap_or(0);
        match reader.read_event() {
            Ok(Event::Start(start)) => {
                open.push(tags.len());
                tags.push(Tag::new(start, parent));
            }
            Ok(Event::Empty(start)) => tags.push(Tag::new(start, parent)),
            Ok(Event::End(_)) => drop(open.pop()),
            Ok(Event::Eof) | Err(_) => return Err(Unreadable::Damaged),
            Ok(_) => continue,
        }
        if open.is_empty() {
            return Ok(tags);
        }
    }
}
