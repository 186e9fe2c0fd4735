//! Rodin's `.buc` and `.bum` files.

use super::notes::in_comment;
use super::{ComponentKind, EventOutline, Item, Locator, Outline, Piece, VARIANT_LABEL};
use crate::model::{Convergence, Diagnostic, Location, SourceFile};
use quick_xml::events::{BytesStart, Event as Xml};
use quick_xml::{Reader, XmlVersion};
use std::path::Path;

/// What plug-ins add under other prefixes is ignored, as Rodin does without them.
const CORE: &str = "org.eventb.core.";

pub fn read(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Option<Outline> {
    let mut reader = Reader::from_str(&file.text);
    let mut locator = Locator::new(&file.name, &file.text);
    let mut outline: Option<Outline> = None;
    let (mut depth, mut is_in_event) = (0usize, false);
    let mut notes = Vec::new();
    let damage = loop {
        let place = locator.place(reader.buffer_position() as usize);
        let (tag, opens) = match reader.read_event() {
            Ok(Xml::Start(tag)) => (tag, true),
            Ok(Xml::Empty(tag)) => (tag, false),
            Ok(Xml::End(_)) => {
                depth = depth.saturating_sub(1);
                continue;
            }
            Ok(Xml::Eof) if depth == 0 && outline.is_some() => {
                return outline.map(|it| Outline { notes, ..it });
            }
            Ok(Xml::Comment(comment)) => {
                notes.extend(in_comment(&String::from_utf8_lossy(&comment), |_| comment_at(&place)));
                continue;
            }
            // Among them the marks that a failed merge leaves.
            Ok(Xml::Eof) | Err(_) => break place,
            Ok(_) => continue,
        };
        let Some(element) = Element::new(&tag, place.clone()) else { break place };
        notes.extend(in_comment(element.get("comment"), |_| comment_at(&place)));
        match (&mut outline, depth) {
            (None, _) => match element.component(&file.name) {
                Ok(component) => outline = Some(component),
                Err(error) => {
                    diagnostics.push(error);
                    return None;
                }
            },
            (Some(_), 0) => break place,
            (Some(outline), 1) => {
                is_in_event = element.tag == "event";
                element.add_to_component(outline);
            }
            (Some(outline), 2) if is_in_event => {
                outline.events.last_mut().into_iter().for_each(|event| element.add_to_event(event));
            }
            _ => {}
        }
        depth += usize::from(opens);
    };
    diagnostics
        .push(Diagnostic::error(damage, "this Rodin file is damaged here, and the rest of it is left out"));
    outline
}

fn comment_at(place: &Location) -> Location {
    Location { element: Some("comment".into()), ..place.clone() }
}

struct Element {
    /// Like the keys of the attributes, without the prefix [`CORE`].
    tag: String,
    attributes: Vec<(String, String)>,
    place: Location,
}

impl Element {
    fn new(tag: &BytesStart, place: Location) -> Option<Element> {
        let core = |name: &[u8]| Some(str::from_utf8(name).ok()?.strip_prefix(CORE)?.to_owned());
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.ok()?;
            let Some(key) = core(attribute.key.as_ref()) else { continue };
            match attribute.normalized_value(XmlVersion::Implicit1_0) {
                Ok(value) => attributes.push((key, value.into_owned())),
                Err(_) if key == "comment" => {}
                Err(_) => return None,
            }
        }
        Some(Element { tag: core(tag.name().as_ref()).unwrap_or_default(), attributes, place })
    }

    fn get(&self, key: &str) -> &str {
        self.attributes.iter().find(|(found, _)| found == key).map_or("", |(_, value)| value)
    }

    fn name(&self, key: &str, event: Option<&str>) -> Piece {
        let mut name = Piece::name(self.get(key), self.place.clone());
        if name.text.is_empty() && self.tag == "variant" {
            name.text = VARIANT_LABEL.into();
        }
        let own = if name.text.is_empty() { &self.tag } else { &name.text };
        name.place.element = Some(event.map_or_else(|| own.clone(), |event| format!("{event}/{own}")));
        name
    }

    fn item(&self, key: &str, event: Option<&str>) -> Item {
        let label = self.name("label", event);
        let formula = Piece { text: self.get(key).into(), place: label.place.clone() };
        Item { label, is_theorem: self.get("theorem") == "true" || self.tag == "theorem", formula }
    }

    fn component(&self, file: &str) -> Result<Outline, Diagnostic> {
        let kind = match self.tag.as_str() {
            "contextFile" => ComponentKind::Context,
            "machineFile" => ComponentKind::Machine,
            _ => {
                let message =
                    "this is not a Rodin context or machine: open a .buc or .bum file, or their folder";
                return Err(Diagnostic::error(Location::file(file), message));
            }
        };
        let name = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        Ok(Outline::new(kind, Piece::name(&name, Location::file(file))))
    }

    fn add_to_component(&self, outline: &mut Outline) {
        use ComponentKind::{Context, Machine};
        match (outline.kind, self.tag.as_str()) {
            (Context, "extendsContext") | (Machine, "refinesMachine") => {
                outline.parents.push(self.name("target", None));
            }
            (Machine, "seesContext") => outline.sees.push(self.name("target", None)),
            (Context, "carrierSet") => outline.carriers.push(self.name("identifier", None)),
            (Context, "constant") | (Machine, "variable") => {
                outline.identifiers.push(self.name("identifier", None));
            }
            (_, "axiom" | "invariant" | "theorem") => outline.facts.push(self.item("predicate", None)),
            (Machine, "variant") => outline.variants.push(self.item("expression", None)),
            (Machine, "event") => {
                let convergence = match self.get("convergence") {
                    "1" => Convergence::Convergent,
                    "2" => Convergence::Anticipated,
                    _ => Convergence::Ordinary,
                };
                let event = EventOutline::new(self.name("label", None), convergence);
                outline.events.push(EventOutline { is_extended: self.get("extended") == "true", ..event });
            }
            _ => {}
        }
    }

    fn add_to_event(&self, event: &mut EventOutline) {
        let within = Some(event.name.text.as_str());
        match self.tag.as_str() {
            "refinesEvent" => event.refines.push(self.name("target", within)),
            // Before Rodin 1.0, parameters were called variables.
            "parameter" | "variable" => event.parameters.push(self.name("identifier", within)),
            "guard" => event.guards.push(self.item("predicate", within)),
            "witness" => event.witnesses.push(self.item("predicate", within)),
            "action" => event.actions.push(self.item("assignment", within)),
            _ => {}
        }
    }
}
