//! The terminal after a panic. Nothing in the program panics on request, so the test runs itself.

#[allow(dead_code, reason = "the end-to-end tests use the rest")]
#[path = "../../../tests/e2e/pty.rs"]
mod pty;

use crate::tui::terminal::Terminal;
use std::process::Command;

const NAME: &str = "tui::tests::panic::a_panic_gives_the_terminal_back_and_can_be_read";
const IS_CHILD: &str = "TURNSTILE_TEST_PANIC";

#[test]
fn a_panic_gives_the_terminal_back_and_can_be_read() {
    if std::env::var_os(IS_CHILD).is_some() {
        let mut terminal = Terminal::take().unwrap();
        let _ = std::thread::spawn(|| panic!("in a worker")).join();
        terminal.draw(|_| panic!("while drawing")).unwrap();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command
        .args([NAME, "--exact", "--nocapture"])
        .env(IS_CHILD, "1")
        .env("RUST_BACKTRACE", "0")
        .current_dir(".");
    let mut pty = pty::Pty::run(&command);
    assert_ne!(pty.finish(), 0);
    assert!(pty.is_restored() && pty.screen().contents().contains("while drawing"));
    assert!(!String::from_utf8_lossy(pty.transcript()).contains("in a worker"));
}
