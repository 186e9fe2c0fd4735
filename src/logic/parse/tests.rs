use super::*;
use crate::logic::testing::{carriers, sequent};

#[test]
fn the_example_sequents_print_as_written() {
    let files = [
        include_str!("../../../assets/examples/valid.seq"),
        include_str!("../../../assets/examples/invalid.seq"),
    ];
    for (_, text) in files.iter().flat_map(|file| file.lines()).filter_map(|line| line.split_once(": ")) {
        let parsed = sequent(text);
        assert_eq!(parsed.to_string(), text.replace("∀x·∀y", "∀x,y"));
        assert_eq!(parse_sequent(&to_ascii(text), &carriers()), Ok(parsed));
    }
}
