use crate::sandbox::{BINARY, Sandbox};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const LECTURE: &str = include_str!("lecture.steps");
const REPL: &[&str] = &["repl", "bridge.eventb"];

#[test]
fn the_lecture_is_accepted_whole_in_any_encoding() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    let script = format!("{LECTURE}\nlist\n");
    let windows = format!("\u{feff}{}", script.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [script.as_bytes(), windows.as_bytes(), &utf16] {
        sandbox.pipe(REPL, input).exits(0).says("12 of 135 proved");
    }
    assert_eq!(sandbox.files(), ["bridge.eventb"]);
    assert_eq!(sandbox.data.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_script_stops_at_the_first_refused_line() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    let run = sandbox.pipe(REPL, "goto m0/DLF\n\nAND_R\nsave s.ron\n").exits(2);
    assert!(run.err.starts_with("error: line 3: `AND_R` was refused: AND_R needs a goal of the shape P ∧ Q"));
    assert_eq!(sandbox.files(), ["bridge.eventb"]);
    assert!(!sandbox.pipe(REPL, "MON \x1b[2J").exits(2).err.contains('\x1b'));
    sandbox.pipe(REPL, "quit\nnonsense").exits(0);
}

#[test]
fn a_search_that_finds_no_proof_is_not_a_refusal() {
    let sandbox = Sandbox::with(&["m0-unguarded.eventb"]);
    let script = "goto ML_out/inv0_2\nauto\ngoto ML_out/inv0_1\nrefute\nhint\nauto all";
    let run = sandbox.pipe(&["repl", "m0-unguarded.eventb"], script).exits(0);
    run.says("The goal is false: d = 1, n = 1")
        .says("No counterexample")
        .says("Hint 1 of 3")
        .says("2 refuted");
}

#[test]
fn views_show_the_tree_the_offers_and_help() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    let run = sandbox.pipe(REPL, "goto m1/DLF\nrules\nOR_L inv1_5\ntree\nhelp\nhelp or_l").exits(0);
    let run = run.says("…, a = 0 ⊢ …    and    …, c = 0 ⊢ …").says("* ├ ⊢ ").says("  └ ⊢ ");
    run.says("goto NAME").says("H, P ∨ Q ⊢ R");
}

/// The REPL on a pseudo-terminal.
struct Keyboard {
    child: Box<dyn Child + Send + Sync>,
    _terminal: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Keyboard {
    fn open(sandbox: &Sandbox) -> Keyboard {
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(BINARY);
        command.args(REPL);
        command.cwd(sandbox.path(""));
        command.env("TURNSTILE_HOME", sandbox.data.path());
        command.env("TERM", "xterm");
        let child = pty.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pty.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while reader
                .read(&mut buffer)
                .is_ok_and(|read| read > 0 && sender.send(buffer[..read].to_vec()).is_ok())
            {}
        });
        let keys = pty.master.take_writer().unwrap();
        Keyboard { child, _terminal: pty.master, keys, output, unread: Vec::new() }
    }

    /// Waits for `text` and for the prompt after it, which switches bracketed paste on.
    #[track_caller]
    fn expect(&mut self, text: &str) {
        loop {
            let seen = String::from_utf8_lossy(&self.unread).into_owned();
            if seen.split_once(text).is_some_and(|(_, after)| after.contains("\x1b[?2004h")) {
                return self.unread.clear();
            }
            let more = self.output.recv_timeout(Duration::from_secs(30));
            self.unread.extend(more.unwrap_or_else(|_| panic!("no {text:?} in {seen}")));
        }
    }

    #[track_caller]
    fn enter(&mut self, line: &str, answer: &str) {
        write!(self.keys, "{line}\r").unwrap();
        self.expect(answer);
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn at_a_terminal_it_completes_follows_edits_and_resumes_after_a_kill() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    let mut keyboard = Keyboard::open(&sandbox);
    keyboard.expect("0 of 135 proved");
    keyboard.enter("goto m0/ML_out/inv0_2\t", "n + 1 ≤ d");
    keyboard.enter("AND_R", "error: AND_R needs");
    keyboard.enter("MON gr\t", "MON grd1: 1 goal open");
    sandbox.edit("bridge.eventb", "@grd1 n < d", "@room n < d");
    keyboard.enter("INC", "INC room: proved in 2 steps");
    drop(keyboard);
    let mut keyboard = Keyboard::open(&sandbox);
    keyboard.expect("1 of 135 proved");
    keyboard.enter("\x1b[A", "INC needs a goal");
}

#[test]
fn work_goes_to_the_data_folder_when_its_own_file_cannot_be_written() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    sandbox.pipe(REPL, "P1\nsave bridge.eventb.proofs.ron").exits(0);
    let (home, before) = (sandbox.path("bridge.eventb.proofs.ron"), sandbox.read("bridge.eventb.proofs.ron"));
    let mut permissions = home.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&home, permissions).unwrap();
    let mut keyboard = Keyboard::open(&sandbox);
    keyboard.expect("1 of 135 proved");
    keyboard.enter("P3", "read-only. Work goes on in");
    drop(keyboard);
    Keyboard::open(&sandbox).expect("2 of 135 proved");
    assert_eq!(sandbox.read("bridge.eventb.proofs.ron"), before);
}
