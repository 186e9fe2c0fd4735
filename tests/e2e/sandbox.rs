//! An empty folder to run the binary in, with a data folder of its own.

use serde_json::Value;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const BINARY: &str = env!("CARGO_BIN_EXE_turnstile");

pub struct Sandbox {
    work: tempfile::TempDir,
    pub data: tempfile::TempDir,
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

/// A path in the source tree.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Sandbox {
    /// With copies of these files from `assets/examples`.
    pub fn with(examples: &[&str]) -> Sandbox {
        let sandbox = Sandbox { work: tempfile::tempdir().unwrap(), data: tempfile::tempdir().unwrap() };
        for name in examples {
            fs::copy(project("assets/examples").join(name), sandbox.path(name)).unwrap();
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.work.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Replaces text that must be there.
    #[track_caller]
    pub fn edit(&self, name: &str, from: &str, to: &str) {
        let text = self.read(name);
        assert!(text.contains(from), "{name} lacks {from}");
        self.write(name, text.replace(from, to));
    }

    /// In alphabetical order.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.work.path()).unwrap();
        let mut names: Vec<_> = entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.set_up(Command::new(BINARY));
        command.args(arguments);
        command
    }

    fn set_up(&self, mut command: Command) -> Command {
        command.current_dir(self.work.path()).env("TURNSTILE_HOME", self.data.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs a script in which `"$@"` is `inner`.
    #[cfg(unix)]
    pub fn through_shell(&self, script: &str, inner: &Command) -> Command {
        let mut command = self.set_up(Command::new("sh"));
        command.args(["-c", script, "sh"]).arg(inner.get_program()).args(inner.get_args());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        // The program may rightly stop reading.
        std::thread::spawn(move || stdin.write_all(&input));
        Run::of(child.wait_with_output().unwrap())
    }
}

impl Run {
    pub fn of(output: std::process::Output) -> Run {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, code, "{}\n{}", self.out, self.err);
        self
    }

    /// On either stream.
    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        assert!(
            self.out.contains(text) || self.err.contains(text),
            "no {text:?} in\n{}\n{}",
            self.out,
            self.err
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn obligations(&self) -> Vec<Value> {
        self.json()["obligations"].as_array().unwrap().clone()
    }

    /// The names of the obligations that have this status.
    pub fn with_status(&self, status: &str) -> Vec<String> {
        let found = self.obligations().into_iter().filter(|it| it["status"] == status);
        found.map(|it| it["name"].as_str().unwrap().to_owned()).collect()
    }
}
