//! Writes a session with a line for each step, and replaces files in one move.

use super::format::{BANNER, SessionFile};
use super::location;
use crate::session::{SavedCertificate, SavedProof, SavedStep, Script};
use crate::text::printable;
use std::fmt::{self, Formatter};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

impl fmt::Display for SessionFile {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{BANNER} Every step is checked again when it is loaded.")?;
        writeln!(f, "#![enable(implicit_some)]\nSession(\n    version: {},", self.version)?;
        self.model.iter().try_for_each(|model| writeln!(f, "    model: {},", Quoted(model)))?;
        self.sheet.iter().try_for_each(|sheet| writeln!(f, "    sheet: {},", Quoted(sheet)))?;
        self.obligations.iter().try_for_each(|set| writeln!(f, "    obligations: {set:?},"))?;
        writeln!(f, "    proofs: [")?;
        self.proofs.iter().try_for_each(|proof| write_proof(f, proof))?;
        writeln!(f, "    ],\n    snapshot: [")?;
        for file in &self.snapshot {
            writeln!(f, "        File(name: {}, lines: [", Quoted(&file.name))?;
            file.lines.iter().try_for_each(|line| writeln!(f, "            {},", Quoted(line)))?;
            writeln!(f, "        ]),")?;
        }
        writeln!(f, "    ],\n)")
    }
}

fn write_proof(f: &mut Formatter<'_>, proof: &SavedProof) -> fmt::Result {
    writeln!(f, "        Proof(\n            obligation: {},", Quoted(&proof.obligation))?;
    if !proof.answer.is_empty() {
        writeln!(f, "            answer: [")?;
        proof.answer.iter().try_for_each(|line| writeln!(f, "                {},", Quoted(line)))?;
        return writeln!(f, "            ],\n        ),");
    }
    writeln!(f, "            goal: {},", Quoted(&proof.goal))?;
    if proof.refute {
        writeln!(f, "            refute: true,")?;
    }
    if !proof.values.is_empty() {
        writeln!(f, "            values: {},", Quoted(&proof.values))?;
    }
    writeln!(f, "            steps: [")?;
    write_script(f, &proof.steps)?;
    writeln!(f, "            ],")?;
    for (index, script) in proof.spare.iter().enumerate() {
        writeln!(f, "            {}", if index == 0 { "spare: [[" } else { "], [" })?;
        write_script(f, script)?;
    }
    if !proof.spare.is_empty() {
        writeln!(f, "            ]],")?;
    }
    writeln!(f, "        ),")
}

fn write_script(f: &mut Formatter<'_>, script: &Script) -> fmt::Result {
    for (forks, step) in script.indented() {
        let indent = " ".repeat(16 + 2 * forks);
        let SavedStep::Step { by, goals, cases, names, certificate } = step else {
            writeln!(f, "{indent}Open,")?;
            continue;
        };
        write!(f, "{indent}Step(by: {}, goals: {goals}", Quoted(by))?;
        for (field, list) in [("cases", cases), ("names", names)].into_iter().filter(|it| !it.1.is_empty()) {
            let list: Vec<_> = list.iter().map(|it| Quoted(it).to_string()).collect();
            write!(f, ", {field}: [{}]", list.join(", "))?;
        }
        if let Some(SavedCertificate { terms, facts, lines }) = certificate {
            writeln!(f, ", certificate: (")?;
            for (name, text) in [("terms", terms), ("facts", facts), ("lines", lines)] {
                writeln!(f, "{indent}    {name}: {},", Quoted(text))?;
            }
            write!(f, "{indent})")?;
        }
        writeln!(f, "),")?;
    }
    Ok(())
}

/// A RON string on one line: raw where that spares escapes.
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let text = self.0;
        if printable(text) != text || text.contains("\"#") {
            write!(f, "{text:?}")
        } else if text.contains(['"', '\\']) {
            write!(f, "r#\"{text}\"#")
        } else {
            write!(f, "\"{text}\"")
        }
    }
}

/// The file holds either what it did or all of `text`, whenever the process or the power stops.
pub fn write_atomically(path: &Path, text: impl AsRef<[u8]>) -> io::Result<()> {
    let path = location::resolved(path);
    let permissions = path.metadata().ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let draft = location::hidden_beside(&path, "draft");
    let write = || {
        let mut file = File::create(&draft)?;
        file.write_all(text.as_ref())?;
        // Some file systems have no permissions to keep.
        permissions.into_iter().for_each(|permissions| _ = file.set_permissions(permissions));
        file.sync_all()?;
        fs::rename(&draft, &path)
    };
    write().inspect_err(|_| _ = fs::remove_file(&draft))?;
    sync_folder_of(&path);
    Ok(())
}

/// Makes a new file or name last. Windows cannot open a folder, and does not need to.
pub(super) fn sync_folder_of(path: &Path) {
    path.parent().into_iter().for_each(|folder| _ = File::open(folder).and_then(|folder| folder.sync_all()));
}
