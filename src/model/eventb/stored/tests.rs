use super::error::{MAX_DEPTH, Unreadable};
use super::{ProofFiles, ProofName, proofs_in};
use crate::logic::stored::StoredProof;
use crate::model::{Model, Source};
use std::fs;
use std::io::Write;
use std::path::Path;

const MODEL: &str = include_str!("../../../../tests/stored/cubes.buc");
const PROOFS: &str = include_str!("../../../../tests/stored/cubes.bpr");

fn project(proofs: impl AsRef<[u8]>) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("cubes.buc"), MODEL).unwrap();
    fs::write(folder.path().join("cubes.bpr"), proofs).unwrap();
    folder
}

fn read(files: &ProofFiles, path: &Path, name: &str) -> Result<Option<StoredProof>, Unreadable> {
    let source = Source::read(path).unwrap();
    let model = Model::load(&source, None);
    assert!(!model.has_errors());
    let obligation = model.obligations.iter().find(|it| it.name.ends_with(name)).unwrap();
    files.read(path, &ProofName::of(obligation, &source).unwrap())
}

fn rules(path: &Path, name: &str) -> Result<Option<usize>, Unreadable> {
    Ok(read(&ProofFiles::default(), path, name)?.map(|it| it.rules.len()))
}

#[test]
fn a_rule_is_read_with_what_it_needs_and_leaves() {
    let proof = read(&ProofFiles::default(), project(PROOFS).path(), "whole/THM").unwrap().unwrap();
    assert_eq!(proof.rules[0].size, proof.rules.len());
    let rule = proof.rules.iter().find(|it| it.title == "∀ hyp mp (inst n)").unwrap();
    assert_eq!(rule.values[0].as_ref().unwrap().to_string(), "n");
    assert_eq!(rule.antecedents[1].goal.as_ref().unwrap().to_string(), "n ∈ s");
    assert_eq!(proof.needed_by(Some(0)), rule.needed);
}

#[test]
fn it_is_found_however_the_project_is_named_packed_or_saved() {
    let utf16: Vec<u8> = format!("\u{FEFF}{PROOFS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for proofs in [PROOFS.into(), format!("\u{FEFF}{}", PROOFS.replace('\n', "\r\n")).into_bytes(), utf16] {
        let folder = project(&proofs);
        let entries =
            [("a/cubes.buc", MODEL.as_bytes()), ("b/cubes.buc", MODEL.as_bytes()), ("b/cubes.bpr", &proofs)];
        let (zipped, tarred) = (folder.path().join("p.zip"), folder.path().join(".p.tgz"));
        let mut zip = zip::ZipWriter::new(fs::File::create(&zipped).unwrap());
        let gzip = flate2::write::GzEncoder::new(fs::File::create(&tarred).unwrap(), Default::default());
        let mut tar = tar::Builder::new(gzip);
        for (name, bytes) in entries {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(bytes).unwrap();
            let mut header = tar::Header::new_gnu();
            header.set_size(bytes.len() as u64);
            tar.append_data(&mut header, name, bytes).unwrap();
        }
        zip.finish().unwrap();
        tar.into_inner().unwrap().finish().unwrap();
        assert_eq!(rules(folder.path(), "unsound/THM"), Ok(Some(7)));
        assert_eq!(rules(&folder.path().join("cubes.buc"), "unsound/THM"), Ok(Some(7)));
        for archive in [zipped, tarred] {
            assert_eq!(rules(&archive, "b/cubes/unsound/THM"), Ok(Some(7)));
            assert_eq!(rules(&archive, "a/cubes/unsound/THM"), Ok(None));
        }
    }
}

#[test]
fn damage_costs_only_the_proof_that_it_is_in() {
    let cut = PROOFS.find("rv (by").unwrap();
    assert_eq!(rules(project(&PROOFS[..cut]).path(), "reviewed/THM"), Err(Unreadable::Damaged));
    assert_eq!(rules(project(&PROOFS[..cut]).path(), "unsound/THM"), Ok(None));
    let merged = project(PROOFS.replace("rv (by", "\n<<<<<<< HEAD\n\"</"));
    assert_eq!(rules(merged.path(), "reviewed/THM"), Err(Unreadable::Damaged));
    assert_eq!(rules(merged.path(), "unsound/THM"), Ok(Some(7)));
}

#[test]
fn a_file_cut_anywhere_gives_the_proofs_before_the_cut() {
    for cut in (0..PROOFS.len()).step_by(997).filter(|it| PROOFS.is_char_boundary(*it)) {
        assert_eq!(
            proofs_in(&PROOFS[..cut]).len(),
            PROOFS[..cut].matches("</org.eventb.core.prProof>").count()
        );
    }
}

#[test]
fn a_tree_past_the_limit_is_refused() {
    let nested = |depth: usize| {
        let open = "<org.eventb.core.prRule><org.eventb.core.prAnte>".repeat(depth);
        let close = "</org.eventb.core.prAnte></org.eventb.core.prRule>".repeat(depth);
        project(format!("<org.eventb.core.prProof name='whole/THM'>{open}{close}</org.eventb.core.prProof>"))
    };
    assert_eq!(rules(nested(MAX_DEPTH).path(), "whole/THM"), Ok(Some(MAX_DEPTH)));
    assert_eq!(rules(nested(MAX_DEPTH + 1).path(), "whole/THM"), Err(Unreadable::TooDeep));
}

#[test]
fn what_rodin_tried_in_vain_by_itself_is_no_proof() {
    let folder = project(PROOFS.replace("psManual=\"true\"", ""));
    assert_eq!(rules(folder.path(), "unfinished/THM"), Ok(None));
    assert_eq!(rules(folder.path(), "reviewed/THM"), Ok(Some(5)));
}

#[test]
fn a_file_that_changes_is_indexed_again() {
    let (files, folder) = (ProofFiles::default(), project(""));
    assert!(read(&files, folder.path(), "whole/THM").unwrap().is_none());
    fs::write(folder.path().join("cubes.bpr"), PROOFS).unwrap();
    assert!(read(&files, folder.path(), "whole/THM").unwrap().is_some());
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn real_trees_have_the_rules_that_rossi_reads() {
    use rossi_prove::bpr::{Keep, ProofBody, read_bpr};
    fn size(tree: &rossi_prove::skeleton::Skeleton) -> usize {
        usize::from(tree.rule.is_some()) + tree.children.iter().map(size).sum::<usize>()
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../shared/corpus/rodin/eventB-Soton__blog-files__Goodstein2");
    let (source, files, mut compared) = (Source::read(&folder).unwrap(), ProofFiles::default(), 0);
    let model = Model::load(&source, None);
    for component in ["LOD_Thm6", "T_Thm5", "Thm7_Thm8"] {
        let bytes = fs::read(folder.join(format!("{component}.bpr"))).unwrap();
        for entry in read_bpr(bytes.as_slice(), |_| Keep::Full).unwrap() {
            let obligation =
                model.obligations.iter().find(|it| it.name == format!("{component}/{}", entry.name));
            let (ProofBody::Loaded(theirs), Some(obligation), Some(1000)) =
                (entry.body, obligation, entry.confidence)
            else {
                continue;
            };
            let ours = files.read(&folder, &ProofName::of(obligation, &source).unwrap()).unwrap().unwrap();
            assert_eq!(ours.rules[0].size, size(&theirs.skeleton.unwrap()), "{}", obligation.name);
            compared += 1;
        }
    }
    assert!(compared >= 10, "{compared}");
}
