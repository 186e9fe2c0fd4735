//! Keeps the rule tables of docs/rules.md the same as the catalogue.

use super::{Catalogue, Entry};
use std::fs;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/rules.md");
const MARK: &str = "<!-- Generated from rules/ by `UPDATE_DOCS=1 cargo test catalogue::manual` -->\n";

fn row(entry: &Entry) -> String {
    let code = |text: &str| format!("`{text}`");
    let premises: Vec<_> = entry.schema.premises().iter().map(|premise| code(premise)).collect();
    let from = if premises.is_empty() { String::new() } else { format!(" from {}", premises.join(" and ")) };
    let names = entry.names().collect::<Vec<_>>().join(", ");
    let cells = [names, code(entry.schema.conclusion()) + &from, entry.explanation.clone()];
    format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
}

fn tables() -> String {
    let table = |entries: &[Entry]| {
        let rows: String = entries.iter().map(row).collect();
        format!(
            "\n## {}\n\n| name, aliases | rule | meaning |\n| --- | --- | --- |\n{rows}",
            entries[0].group
        )
    };
    Catalogue::builtin().entries().chunk_by(|a, b| a.group == b.group).map(table).collect()
}

#[test]
fn the_rule_tables_are_current() {
    let page = fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let (prose, found) = page.split_once(MARK).unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(PAGE, format!("{prose}{MARK}{}", tables())).unwrap();
    } else {
        assert!(found == tables(), "docs/rules.md is out of date: {MARK}");
    }
}
