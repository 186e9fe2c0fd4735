//! The real program in a pseudo-terminal, and the screen that a user would see.

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::process::Command;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Hides or shows the cursor, which is the last thing done for each frame.
const FRAME_END: &[u8] = b"\x1b[?25";

pub struct Pty {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    /// The terminal's modes before the program ran.
    modes: String,
    frames: usize,
    transcript: Vec<u8>,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

fn nonzero(length: u16) -> NonZeroU16 {
    length.try_into().unwrap()
}

#[cfg(unix)]
fn modes(master: &dyn MasterPty) -> String {
    format!(
        "{:?}",
        master.get_termios().map(|modes| (modes.local_flags, modes.input_flags, modes.output_flags))
    )
}

#[cfg(not(unix))]
fn modes(_: &dyn MasterPty) -> String {
    String::new()
}

impl Pty {
    /// Starts at 80×24 the program that `wanted` describes.
    pub fn run(wanted: &Command) -> Pty {
        let mut command = CommandBuilder::new(wanted.get_program());
        command.args(wanted.get_args());
        command.cwd(wanted.get_current_dir().unwrap());
        command.env_remove("NO_COLOR");
        for (name, value) in wanted.get_envs() {
            command.env(name, value.unwrap());
        }
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let modes = modes(&*pair.master);
        let child = pair.slave.spawn_command(command).unwrap();
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 8192];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let keyboard = pair.master.take_writer().unwrap();
        let parser = vt100::Parser::new(nonzero(24), nonzero(80), 0);
        Pty { child, master: pair.master, keyboard, output, parser, modes, frames: 0, transcript: Vec::new() }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// All that the program has written.
    pub fn transcript(&self) -> &[u8] {
        &self.transcript
    }

    fn take_in(&mut self, bytes: &[u8]) {
        // A frame's end may straddle two reads.
        let start = self.transcript.len().saturating_sub(FRAME_END.len() - 1);
        self.transcript.extend(bytes);
        self.frames +=
            self.transcript[start..].windows(FRAME_END.len()).filter(|it| *it == FRAME_END).count();
        self.parser.process(bytes);
    }

    pub fn frames(&self) -> usize {
        self.frames
    }

    #[cfg(unix)]
    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn send(&mut self, keys: &str) -> &mut Pty {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self.keyboard.flush().unwrap();
        self
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Pty {
        self.parser.set_size(nonzero(rows), nonzero(columns));
        self.master.resize(size(columns, rows)).unwrap();
        self
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&Pty) -> bool) -> &mut Pty {
        let start = Instant::now();
        while !holds(self) {
            let received = self.output.recv_timeout(Duration::from_millis(20));
            let is_hopeless = received == Err(RecvTimeoutError::Disconnected) || start.elapsed() > PATIENCE;
            assert!(!is_hopeless, "waited for {what}, but the screen is:\n{}", self.screen().contents());
            let bytes = received.unwrap_or_default();
            self.take_in(&bytes);
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Pty {
        self.wait_until(&format!("{text:?}"), |pty| pty.screen().contents().contains(text))
    }

    /// Clicks on the first place where `text` shows.
    pub fn click(&mut self, text: &str) -> &mut Pty {
        self.wait_for(text);
        let place =
            |(row, line): (usize, String)| Some((line[..line.find(text)?].chars().count() + 1, row + 1));
        let (x, y) = self.screen().rows(0, u16::MAX).enumerate().find_map(place).unwrap();
        self.send(&format!("\x1b[<0;{x};{y}M\x1b[<0;{x};{y}m"))
    }

    /// Whether the terminal is as the shell left it.
    pub fn is_restored(&self) -> bool {
        let screen = self.screen();
        !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
            && modes(&*self.master) == self.modes
    }

    #[cfg(unix)]
    pub fn signal(&self, name: &str) -> &Pty {
        let kill = format!("kill -s {name} {}", self.process_id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    /// Ends the program at once, with no chance to tidy up.
    pub fn kill(&mut self) -> &mut Pty {
        let child: &mut dyn Child = &mut *self.child;
        match child.downcast_mut::<std::process::Child>() {
            Some(process) => process.kill().unwrap(),
            None => child.kill().unwrap(),
        }
        self
    }

    /// Takes in the rest of what is being written.
    pub fn settle(&mut self) -> &mut Pty {
        while let Ok(bytes) = self.output.recv_timeout(Duration::from_millis(30)) {
            self.take_in(&bytes);
        }
        self
    }

    /// Waits for the program to end, and returns its exit status.
    #[track_caller]
    pub fn finish(&mut self) -> u32 {
        let start = Instant::now();
        loop {
            match (self.output.recv_timeout(Duration::from_millis(100)), self.child.try_wait().unwrap()) {
                (Ok(bytes), _) => self.take_in(&bytes),
                (Err(RecvTimeoutError::Timeout), _) if cfg!(unix) => {}
                (Err(_), Some(status)) => return status.exit_code(),
                (Err(_), None) => std::thread::yield_now(),
            }
            assert!(
                start.elapsed() < PATIENCE,
                "it did not end; the screen is:\n{}",
                self.screen().contents()
            );
        }
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}
