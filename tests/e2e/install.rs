//! Each way of installing gives a program that needs nothing from the source tree.

use crate::pty::Pty;
use crate::sandbox::{BINARY, Run, Sandbox, project};
use std::fs;
use std::path::Path;
use std::process::Command;

#[track_caller]
fn succeed(command: &mut Command) {
    Run::of(command.output().unwrap()).exits(0);
}

/// Builds unoptimised and beside the tests, to share their compiled dependencies.
fn cargo(arguments: &[&str]) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    cargo.args(arguments).arg("--locked").current_dir(project("")).env("CARGO_TARGET_DIR", target);
    cargo
}

fn installs(source: &[&str]) {
    let root = tempfile::tempdir().unwrap();
    succeed(cargo(&["install", "--debug"]).args(source).arg("--root").arg(root.path()));
    proves_and_teaches(&root.path().join("bin/turnstile"));
}

fn proves_and_teaches(binary: &Path) {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    let installed = || {
        let mut command = Command::new(binary);
        command.current_dir(sandbox.path("")).env("TURNSTILE_HOME", sandbox.data.path());
        command
    };
    Run::of(installed().args(["prove", "bridge.eventb"]).output().unwrap())
        .exits(0)
        .says("135 of 135 proved");
    let mut tutorial = Pty::run(&installed());
    tutorial
        .wait_for("? help")
        .send("\r")
        .wait_for("First proofs")
        .send("\r")
        .wait_for("HYP")
        .send("1")
        .wait_for("Solved");
    assert_eq!(tutorial.send("q").finish(), 0);
}

#[test]
fn the_program_as_built_works_from_another_folder() {
    proves_and_teaches(Path::new(BINARY));
}

#[test]
#[ignore = "needs the crate registry"]
fn from_the_checkout() {
    installs(&["--path", "."]);
}

#[test]
#[ignore = "needs git and the crate registry"]
fn from_a_git_url() {
    // A repository made afresh, because the checkout may be shallow or no repository at all.
    let clone = tempfile::tempdir().unwrap();
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.arg("--git-dir").arg(clone.path().join(".git")).current_dir(project(""));
        succeed(
            git.args(["--work-tree=.", "-c", "user.name=test", "-c", "user.email=test@localhost"])
                .args(arguments),
        );
    };
    succeed(Command::new("git").args(["init", "--quiet"]).arg(clone.path()));
    git(&["add", "--all"]);
    git(&["commit", "--quiet", "--no-gpg-sign", "--message=All"]);
    installs(&["--git", &format!("file://{}", clone.path().display())]);
}

#[test]
#[ignore = "needs tar and the crate registry"]
fn from_the_package() {
    let (unpacked, name) =
        (tempfile::tempdir().unwrap(), concat!(env!("CARGO_PKG_NAME"), "-", env!("CARGO_PKG_VERSION")));
    succeed(cargo(&["package", "--no-verify", "--allow-dirty"]).arg("--target-dir").arg(unpacked.path()));
    let archive = unpacked.path().join(format!("package/{name}.crate"));
    assert!(fs::metadata(&archive).unwrap().len() < 10 << 20, "a registry takes at most 10 MB");
    succeed(Command::new("tar").arg("-xzf").arg(archive).current_dir(unpacked.path()));
    installs(&["--path", unpacked.path().join(name).to_str().unwrap()]);
}
