//! The rules in `rules/`, read into the kernel's form, with what a user is told about each.

mod embedded;
mod file;
mod id;
mod letters;
#[cfg(test)]
mod manual;
mod schema;
#[cfg(test)]
mod soundness;

pub use file::{Builtin, Role, RuleFile, RuleText, Schema, When};
pub use id::RuleId;
pub use schema::SchemaError;

use crate::kernel::Rule;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

#[derive(Clone, Debug)]
pub struct Entry {
    pub rule: Rule,
    pub aliases: Vec<String>,
    /// The title of its file, such as `Sets`.
    pub group: String,
    pub schema: Schema,
    pub explanation: String,
    pub example: Example,
    pub role: Role,
    is_newer: bool,
}

#[derive(Clone, Debug)]
pub struct Example {
    /// As in a `.seq` file that declares the sets `S`, `T` and `U`.
    pub sequent: String,
    pub step: String,
}

#[derive(Clone, Default, Debug)]
pub struct Catalogue {
    entries: Vec<Entry>,
    /// By name and alias, in upper case.
    index: FxHashMap<String, usize>,
}

#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
pub enum CatalogueError {
    #[error("rule {0}: {1}")]
    Schema(String, SchemaError),
    #[error("there already is a rule named {0}")]
    NameTaken(String),
    #[error("{0}")]
    Unreadable(String),
}

impl Entry {
    /// Its rule is only assumed.
    pub fn new(text: RuleText, group: &str) -> Result<Entry, CatalogueError> {
        let form =
            schema::form(&text.schema).map_err(|error| CatalogueError::Schema(text.name.clone(), error))?;
        let step = if text.step.is_empty() { text.name.clone() } else { text.step };
        Ok(Entry {
            rule: Rule::assumed(text.name.as_str().into(), form),
            aliases: text.aliases,
            group: group.to_owned(),
            schema: text.schema,
            explanation: text.explanation,
            example: Example { sequent: text.example, step },
            role: text.auto,
            is_newer: text.newer,
        })
    }

    pub fn name(&self) -> &'static str {
        self.rule.name().as_str()
    }

    /// The name, then the aliases.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        [self.name()].into_iter().chain(self.aliases.iter().map(String::as_str))
    }
}

impl Catalogue {
    pub fn builtin() -> &'static Catalogue {
        // A test shows that the embedded files load.
        static BUILTIN: LazyLock<Catalogue> = LazyLock::new(|| embedded::load().unwrap_or_default());
        &BUILTIN
    }

    pub fn add(&mut self, entry: Entry) -> Result<(), CatalogueError> {
        let is_taken = |name: &&str| self.find(name).is_some_and(|it| entry.is_newer || !it.is_newer);
        if let Some(name) = entry.names().find(is_taken) {
            return Err(CatalogueError::NameTaken(name.to_owned()));
        }
        self.index.extend(entry.names().map(|name| (key(name), self.entries.len())));
        self.entries.push(entry);
        Ok(())
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// By name or alias, in any letter case.
    pub fn find(&self, name: &str) -> Option<&Entry> {
        self.entries.get(*self.index.get(&key(name))?)
    }
}

fn key(name: &str) -> String {
    name.to_uppercase().replace(['’', '′'], "'")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_embedded_rules_load_and_are_described() {
        let catalogue = embedded::load().unwrap();
        assert!(catalogue.entries().len() > 200);
        for entry in catalogue.entries() {
            assert!(
                entry.explanation.ends_with('.') && entry.example.sequent.contains('⊢'),
                "{}",
                entry.name()
            );
        }
    }

    #[test]
    fn no_name_that_a_released_sheet_could_use_is_taken_from_it() {
        let mut catalogue = Catalogue::builtin().clone();
        let reserved = catalogue.entries().iter().filter(|it| !it.is_newer).flat_map(Entry::names);
        assert_eq!(reserved.count(), 471, "mark a new rule `newer: true`, and give an old one no new alias");
        let own = |name: &str| {
            let text = ron::from_str(&format!("(name: {name:?}, schema: Rewrite(\"P ∧ P ≡ P\"))")).unwrap();
            Entry::new(text, "Own").unwrap()
        };
        assert_eq!(catalogue.add(own("wd_l")), Ok(()));
        assert_eq!(catalogue.find("WD_L").unwrap().group, "Own");
        assert_eq!(catalogue.add(own("WD_L")), Err(CatalogueError::NameTaken("WD_L".into())));
        assert_eq!(catalogue.add(own("MON")), Err(CatalogueError::NameTaken("MON".into())));
    }

    #[test]
    fn names_and_aliases_ignore_case() {
        let catalogue = Catalogue::builtin();
        assert_eq!(catalogue.find("p2’").map(Entry::name), Some("P2'"));
        assert_eq!(catalogue.find("eql_lr").map(Entry::name), Some("EQ_LR"));
        assert!(catalogue.find("frobnicate").is_none());
    }

    #[test]
    fn a_schema_that_leaves_a_name_open_is_refused() {
        let form = |text: &str| schema::form(&Schema::Rewrite(text.to_owned())).map(|_| ());
        assert_eq!(form("a + 0 ≡ a"), Ok(()));
        assert_eq!(form("a + 0 ≡ b"), Err(SchemaError::Unbound("b".to_owned())));
        assert_eq!(form("a + 0"), Err(SchemaError::NotRewrite("a + 0".to_owned())));
    }
}
