//! Each way of installing gives a program that needs nothing from the source tree.

use crate::pty::Pty;
use crate::sandbox::{Run, Sandbox, project};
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
    let (sandbox, root) = (Sandbox::with(&["bridge.eventb"]), tempfile::tempdir().unwrap());
    succeed(cargo(&["install", "--debug"]).args(source).arg("--root").arg(root.path()));
    let installed = || {
        let mut command = Command::new(root.path().join("bin/turnstile"));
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
#[ignore = "needs the crate registry"]
fn from_the_checkout() {
    installs(&["--path", "."]);
}

#[test]
#[ignore = "needs git and the crate registry"]
fn from_a_git_url() {
    let clone = tempfile::tempdir().unwrap();
    succeed(Command::new("git").args(["clone", "--quiet"]).arg(project("")).arg(clone.path()));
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
