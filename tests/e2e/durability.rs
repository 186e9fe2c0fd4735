//! No step that was shown is lost, whatever happens to the process or its files.

use crate::pty::Pty;
use crate::sandbox::Sandbox;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::time::Duration;

const MODEL: &str = "m.seq";
const HOME: &str = "m.seq.proofs.ron";
const JOURNAL: &str = ".m.seq.proofs.ron.journal";
const SEQUENTS: &str = "a: P ⊢ P ∨ Q\nb: Q ⊢ P ∨ Q\nc: R ⊢ R ∨ Q\n";
const NAMES: [&str; 3] = ["a", "b", "c"];
/// It always fits, and its message counts the steps so far: there is one more open goal than those.
const STEP: &str = "CUT with Q ∨ ¬Q";

#[derive(Clone, Copy, PartialEq, Debug)]
enum Front {
    Repl,
    FullScreen,
}

const FRONTS: [Front; 2] = [Front::Repl, Front::FullScreen];

struct User {
    pty: Pty,
    front: Front,
}

impl Front {
    fn command(self, sandbox: &Sandbox) -> Command {
        sandbox.command(if self == Front::Repl { &["repl", MODEL] } else { &[MODEL] })
    }

    fn open(self, sandbox: &Sandbox) -> User {
        self.run(&self.command(sandbox))
    }

    fn run(self, command: &Command) -> User {
        let mut pty = Pty::run(command);
        // Wide enough that no message is broken over two lines.
        pty.resize(400, 40);
        pty.wait_until("the start", |pty| match self {
            Front::Repl => pty.screen().bracketed_paste(),
            Front::FullScreen => pty.screen().contents().contains("? help"),
        });
        User { pty, front: self }
    }
}

impl User {
    fn enter(&mut self, lines: &[&str]) -> &mut Pty {
        if self.front == Front::FullScreen {
            return self.pty.send(&lines.iter().map(|line| format!(":{line}\r")).collect::<String>());
        }
        // What is typed before the prompt is dropped, so the lines go as one paste.
        let seen = self.ready().transcript().len();
        self.pty.send(&format!("\x1b[200~{}\x1b[201~\r", lines.join("\n")));
        let ends_pasting =
            |pty: &Pty| String::from_utf8_lossy(&pty.transcript()[seen..]).contains("\x1b[?2004l");
        self.pty.wait_until("the lines to be read", ends_pasting)
    }

    /// Waits until the REPL shows its prompt.
    fn ready(&mut self) -> &mut Pty {
        let front = self.front;
        self.pty.wait_until("the prompt", |pty| {
            let screen = pty.screen();
            front == Front::FullScreen
                || (screen.bracketed_paste() && screen.contents().trim_end().ends_with('⊢'))
        })
    }

    /// Takes this obligation's proof to `count` steps by one more.
    fn step(&mut self, name: &str, count: usize) -> &mut Pty {
        self.enter(&[&format!("goto {name}"), STEP]);
        self.ready().wait_for(&format!("{} goals open", count + 1))
    }

    fn quit(mut self) {
        self.enter(&["quit"]).finish();
    }

    fn kill(mut self) {
        self.pty.kill().finish();
    }
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.write(MODEL, SEQUENTS);
    sandbox
}

/// The steps of each proof, as someone who opens the model again finds them.
fn reopened(sandbox: &Sandbox) -> Vec<usize> {
    let (copy, mut user) = (sandbox.data.path().join("copy.ron"), Front::Repl.open(sandbox));
    user.enter(&[&format!("save {}", copy.display())]).wait_for("Saved to");
    steps_in(sandbox, copy.to_str().unwrap())
}

fn steps_in(sandbox: &Sandbox, session: &str) -> Vec<usize> {
    let run = sandbox.run(&["replay", session, "--json"]).exits(1);
    assert_eq!(run.json()["diagnostics"], serde_json::json!([]));
    run.obligations().iter().map(|it| it["steps"].as_u64().unwrap() as usize).collect()
}

/// The most steps that a message on the screen has acknowledged.
fn acknowledged(pty: &Pty) -> usize {
    let screen = pty.screen().contents();
    let counts = screen.match_indices(" goals open");
    let counts = counts.filter_map(|(end, _)| screen[..end].rsplit_once("Q: ")?.1.parse::<usize>().ok());
    counts.max().map_or(0, |goals| goals - 1)
}

#[test]
fn two_hundred_kills_lose_no_acknowledged_step() {
    let (mut rng, mut interrupted) = (fastrand::Rng::with_seed(7), 0);
    for _ in 0..20 {
        let (sandbox, mut before) = (sandbox(), vec![0; NAMES.len()]);
        for _ in 0..10 {
            let (which, sent) = (rng.usize(..NAMES.len()), rng.usize(2..10));
            let goto = format!("goto {}", NAMES[which]);
            let mut lines = vec![goto.as_str()];
            for _ in 0..sent {
                lines.push(STEP);
                lines.extend((rng.u8(..3) == 0).then_some("save"));
            }
            lines.push("quit");
            let front = FRONTS[usize::from(rng.u8(..4) == 0)];
            let mut user = front.open(&sandbox);
            let awaited = before[which] + rng.usize(1..sent);
            // The full screen draws no frame for a step that other keys are waiting behind.
            let (first, rest) = lines.split_at(if front == Front::Repl { lines.len() } else { 2 });
            let awaited = if front == Front::Repl { awaited } else { before[which] + 1 };
            user.enter(first).wait_until("a step", |pty| acknowledged(pty) >= awaited);
            if !rest.is_empty() {
                user.enter(rest);
            }
            std::thread::sleep(Duration::from_micros(rng.u64(..3_000)));
            user.pty.kill().finish();
            let shown = acknowledged(&user.pty).max(awaited);

            let after = steps_in(&sandbox, HOME);
            assert!((shown..=before[which] + sent).contains(&after[which]), "{shown} shown, {after:?} kept");
            interrupted += usize::from(after[which] < before[which] + sent);
            before[which] = after[which];
            assert_eq!(after, before);
        }
    }
    assert!(interrupted > 0, "every kill came too late to test anything");
}

#[test]
fn a_closed_terminal_loses_nothing() {
    for front in FRONTS {
        let sandbox = sandbox();
        for (done, signal) in ["HUP", "TERM"].into_iter().enumerate() {
            let mut user = front.open(&sandbox);
            user.step("a", done + 1).signal(signal);
            user.pty.finish();
        }
        front.open(&sandbox).pty.wait_for("Resumed 1 proof from");
        assert_eq!(reopened(&sandbox), [2, 0, 0]);
    }
}

#[test]
fn the_repl_goes_on_after_ctrl_c_and_ctrl_z() {
    let sandbox = sandbox();
    let hard = |n| format!("f{n}: x > 0, y > 0, z > 0 ⊢ x ^ {n} + y ^ {n} ≠ z ^ {n}\n");
    sandbox.write(MODEL, SEQUENTS.to_owned() + &(3..500).map(hard).collect::<String>());
    // Only under a shell with job control does Ctrl-Z stop a program.
    let script = "set -m; \"$@\"; echo \"it has stopped\"; read line; fg";
    let mut user = Front::Repl.run(&sandbox.through_shell(script, &Front::Repl.command(&sandbox)));
    user.step("a", 1);
    user.step("b", 1);
    user.step("b", 2).send("\x1a").wait_for("it has stopped");
    assert!(user.pty.is_restored());
    assert_eq!(steps_in(&sandbox, HOME)[..3], [1, 2, 0]);
    user.pty.send("\r");
    user.step("b", 3);
    user.enter(&["auto all"]).wait_for(" goals, ").send("\x03").wait_until("the end of the search", |pty| {
        pty.screen().contents().rsplit("auto all").next().unwrap().contains(" proved")
    });
    user.quit();
    assert!(steps_in(&sandbox, HOME)[1] >= 3);
}

#[test]
fn a_full_disk_is_reported_and_spoils_nothing() {
    for front in FRONTS {
        let sandbox = sandbox();
        let mut user = front.open(&sandbox);
        user.step("a", 1);
        user.quit();
        // No file may pass a kilobyte or two, depending on the shell.
        let mut user =
            front.run(&sandbox.through_shell("ulimit -f 2; exec \"$@\"", &front.command(&sandbox)));
        let is_full = |pty: &Pty| pty.screen().contents().contains("Work is NOT being saved to");
        let mut done = 1;
        while !is_full(&user.pty) {
            done += 1;
            assert!(done < 100, "the disk never filled");
            user.step("a", done).settle();
        }
        assert_eq!(steps_in(&sandbox, HOME), [done - 1, 0, 0]);
        user.enter(&["save other.ron"]).wait_for("cannot save to other.ron");
        if front == Front::FullScreen {
            user.pty.send("\x15show\r");
        }
        // With less to write there is room again.
        user.enter(&["prune all"]).wait_for("Pruned");
        user.step("b", 1);
        user.kill();
        assert_eq!(reopened(&sandbox), [0, 1, 0]);
        assert_eq!(sandbox.files(), [JOURNAL, MODEL, HOME]);
    }
}

/// Makes permissions bind the programs that this thread starts, even if it runs as root.
fn obey_permissions() {
    #[cfg(target_os = "linux")]
    for set in [caps::CapSet::Bounding, caps::CapSet::Inheritable] {
        // Anyone else may not drop the capability, and does not have it.
        let _ = caps::drop(None, set, caps::Capability::CAP_DAC_OVERRIDE);
    }
}

#[test]
fn work_in_a_read_only_folder_goes_to_the_data_folder() {
    let check = |front: Front| {
        obey_permissions();
        let sandbox = sandbox();
        let mut user = front.open(&sandbox);
        user.step("a", 1);
        user.quit();
        let allow = |mode| fs::set_permissions(sandbox.path(""), fs::Permissions::from_mode(mode)).unwrap();
        allow(0o555);
        let mut user = front.open(&sandbox);
        user.step("a", 2).wait_for("Permission denied").wait_for("Work goes on in");
        user.step("a", 3);
        user.kill();
        assert_eq!((reopened(&sandbox), steps_in(&sandbox, HOME)), (vec![3, 0, 0], vec![1, 0, 0]));
        allow(0o755);
        assert_eq!(reopened(&sandbox), [3, 0, 0]);
    };
    std::thread::spawn(move || FRONTS.map(check)).join().unwrap();
}

#[test]
fn two_instances_are_told_of_each_other_and_keep_all_their_steps() {
    let sandbox = sandbox();
    let [mut first, mut second] = FRONTS.map(|front| front.open(&sandbox));
    first.step("a", 1);
    first.step("a", 2);
    second.step("b", 1).wait_for("Another instance");
    first.step("a", 3).wait_for("Another instance");
    second.step("b", 2);
    first.step("a", 4);
    first.step("a", 5);
    second.quit();
    first.step("a", 6);
    first.kill();
    assert_eq!(reopened(&sandbox), [6, 2, 0]);
    assert!(!sandbox.read(HOME).contains("spare"));
}

#[test]
fn a_model_that_is_changed_or_moved_underneath_is_reported() {
    for front in FRONTS {
        let sandbox = sandbox();
        let mut user = front.open(&sandbox);
        user.step("a", 1);
        // The REPL looks before each command, and the full screen when it is idle.
        let mut notices = |text: &str| {
            if front == Front::Repl {
                user.enter(&["goto a"]);
            }
            user.pty.wait_for(text);
        };
        sandbox.edit(MODEL, "a: P", "a: R, P");
        notices("Reloaded the model");
        fs::rename(sandbox.path(MODEL), sandbox.path("moved.seq")).unwrap();
        notices("going on with the model as it was");
        user.step("a", 2);
        user.kill();
        assert_eq!(steps_in(&sandbox, HOME), [2, 0, 0]);
    }
}

#[test]
fn work_goes_on_beside_a_damaged_session() {
    for front in FRONTS {
        let sandbox = sandbox();
        let mut user = front.open(&sandbox);
        for (name, count) in [("a", 1), ("a", 2)] {
            user.step(name, count);
        }
        user.enter(&["save"]).wait_for("Saved to");
        user.enter(&["goto b", STEP, STEP, STEP]).wait_for("4 goals open");
        user.kill();
        let whole = sandbox.read(HOME);
        let damaged = &whole[..whole.find("snapshot").unwrap()];
        sandbox.write(HOME, damaged);
        sandbox.write(JOURNAL, sandbox.read(JOURNAL) + "\nPart(obligation:\"b\",aft");
        let mut user = front.open(&sandbox);
        user.pty.wait_for("the session is damaged").wait_for("m.seq.proofs.recovered.ron");
        user.step("c", 1);
        user.quit();
        assert_eq!((reopened(&sandbox), sandbox.read(HOME)), (vec![2, 3, 1], damaged.into()));
    }
}
