//! Seeded random keys, clicks, pastes and sizes.

use super::*;
use crate::tui::keys::{Action, Keymap};
use std::time::Duration;

const TEXTS: [&str; 9] = [
    "MON",
    "CUT with ∀x·x ∈ ℕ ⇒ x ≥ 0 ∨ (λy·y ∈ ℤ ∣ y)(x) ∈ {z ∣ z > x}",
    "CASES with 1 = 2",
    "goto DLF\nOR_R1\nundo\n",
    "橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋橋 İ with \"",
    "\x1b[2J\x07\u{9b}\u{202e}\u{E103}\t",
    "e\u{301}\u{301}👩‍👩‍👧 \u{200b}",
    "help \"",
    "",
];

const SEQUENTS: &str = "\
sets S
橋: @ラベル f ∈ S → S, A ⊆ S, ∀x·x ∈ A ⇒ f(x) ∈ A ⊢ f[A] ⊆ A ∧ {x·x ∈ A ∣ f(x)} ⊆ A
b: P ∨ Q, P ⇒ R, Q ⇒ R ⊢ R ∧ (P ⇔ P)
broken: x ∈ ⊢
";

fn random_event(rng: &mut fastrand::Rng, keys: &[Key], area: ratatui::layout::Rect) -> Event {
    let (x, y) = (rng.u16(0..=area.width), rng.u16(0..=area.height));
    let typing =
        "backspace delete left right home end ctrl+k ctrl+w ctrl+j ctrl+y alt+b shift+left shift+down 橋 @";
    match rng.u8(0..20) {
        0 => Event::Paste(rng.choice(TEXTS).unwrap().into()),
        1 | 2 => mouse(MouseEventKind::Down(MouseButton::Left), x, y),
        3 => mouse(rng.choice([MouseEventKind::ScrollUp, MouseEventKind::ScrollDown]).unwrap(), x, y),
        4 | 5 => key(rng.choice(typing.split(' ').collect::<Vec<_>>()).unwrap()),
        6..=9 => key(rng.choice(["esc", "enter", "right", "up", "1", "2"]).unwrap()),
        _ => Event::Key((*rng.choice(keys).unwrap()).into()),
    }
}

fn play(seed: u64) {
    let rng = &mut fastrand::Rng::with_seed(seed);
    let mut shell = Shell::new(Theme { colour: rng.bool(), ascii: rng.bool() }, Events::new().waker());
    // The examples would be autosaved in the real data folder.
    shell.keymap = Keymap::parse("(version: 1, keys: { Examples: [] })").unwrap();
    let keys: Vec<Key> = Action::all().flat_map(|action| shell.keymap.keys(action).to_vec()).collect();
    let (name, text) =
        [("cars.eventb", CARS), ("a.seq", SEQUENTS), ("a.seq", SEQUENTS), ("empty.eventb", "")]
            [seed as usize % 4];
    let mut session = session(name, text);
    session.set_timeout(Duration::from_millis(20));
    let is_lab = seed % 3 == 2;
    let mut user =
        if is_lab { course::at_sheet(shell, course::FIRST_LAB) } else { User::with(shell, Some(session)) };
    for _ in 0..400 {
        let area = user.buffer().area;
        let event = random_event(rng, &keys, area);
        if event == key("enter") || matches!(event, Event::Mouse(_)) {
            // `save` would write a file.
            let line = user.resize(200, 4).screen().to_lowercase().replace(' ', "");
            if user.resize(area.width, area.height).request.is_some()
                || line.contains("\n:s")
                || line.contains("\n:w")
            {
                user.app.handle(key("esc"));
            }
        }
        user.request = user.app.handle(event);
        user.app.tick();
        match rng.u8(0..16) {
            0 => user.resize(rng.u16(1..12), rng.u16(1..8)),
            1 => user.resize(rng.u16(1..200), rng.u16(1..40)),
            _ => user.resize(area.width, area.height),
        };
        let screen = user.screen();
        assert!(
            !screen.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}'),
            "seed {seed}: {screen:?}"
        );
    }
}

#[test]
fn no_input_at_any_size_panics_or_reaches_the_terminal_as_a_control() {
    let seeds = std::env::var("TURNSTILE_SEEDS").map_or(12, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let outcome = crate::stack::spawn(move || play(seed)).unwrap().join();
        assert!(outcome.is_ok(), "seed {seed}");
    }
}

#[test]
fn every_view_draws_at_every_small_size() {
    let mut user = User::new(cars());
    let mut start = User::with(Shell::new(PLAIN, Events::new().waker()), None);
    for keys in ["tab", "m", "esc r", ": C tab", "esc ?", "esc e", "x esc"] {
        user.press(keys);
        for (width, height) in (1..=9).flat_map(|width| (1..=7).map(move |height| (width, height))) {
            assert_eq!(user.resize(width, height).screen().lines().count(), usize::from(height));
            start.resize(width, height);
        }
    }
    start.resize(80, 24).sees("Bridge controller");
}
