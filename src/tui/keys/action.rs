//! Everything that a key can do. This one table feeds dispatch, the footer, the help and the manual.

use serde::Deserialize;

/// Where a key counts. A screen names the scopes that it listens to, the strongest first.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Scope {
    Browsing,
    Proving,
    Animating,
    CommandLine,
    Editor,
    Question,
    Always,
}

macro_rules! actions {
    ($($heading:literal in $scope:ident { $($action:ident [$($key:literal),*] $word:literal $help:literal;)* })*) => {
        /// The names are those of `keys.ron`, so they never change.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Deserialize)]
        pub enum Action { $($($action,)*)* }

        /// Every action under its heading, in the order of the help.
        pub const GROUPS: &[(&str, &[Action])] = &[$(($heading, &[$(Action::$action),*])),*];

        impl Action {
            pub fn scope(self) -> Scope {
                match self { $($(Action::$action => Scope::$scope,)*)* }
            }

            pub(super) fn default_keys(self) -> &'static [&'static str] {
                match self { $($(Action::$action => &[$($key),*],)*)* }
            }

            /// What the footer calls it.
            pub fn word(self) -> &'static str {
                match self { $($(Action::$action => $word,)*)* }
            }

            pub fn help(self) -> &'static str {
                match self { $($(Action::$action => $help,)*)* }
            }
        }
    };
}

actions! {
    "Proving" in Proving {
        ApplyRule ["1", "2", "3", "4", "5", "6", "7", "8", "9"] "rule" "Apply the rule with that number";
        Rules ["r"] "rules" "Go to the list of rules";
        Explain ["i"] "explain" "Explain the selected rule, or the step taken here";
        Command [":"] "command" "Type a rule or a command";
        Mark ["space"] "mark" "Mark a hypothesis, or fold a branch";
        Keep ["m"] "MON" "MON: choose the hypotheses to keep";
        Drop ["d"] "drop" "MON: drop the marked or selected hypotheses";
        Expand ["X"] "expand" "Unfold definitions";
        Scatter ["T"] "take apart" "Take the goal apart, with the tactic scatter";
        Auto ["a"] "auto" "Search for a proof of this goal";
        AutoAll ["A"] "auto all" "Search for proofs of all the listed obligations";
        Refute ["c"] "refute" "Search for a counterexample to this goal";
        Hint ["H"] "hint" "A hint; press it again for a plainer one";
        Why ["w"] "why" "Find a run that breaks this invariant, or a way to strengthen it";
        WatchGoals ["C"] "warnings" "Switch the warning about false goals on or off";
        Undo ["u"] "undo" "Undo";
        Redo ["U", "ctrl+r"] "redo" "Redo";
        Prune ["x"] "prune" "Remove the steps from this goal down";
        Copy ["y"] "copy" "Copy the steps from this goal down";
        Paste ["p"] "paste" "Replay the copied steps on this goal";
        Save ["s", "ctrl+s"] "save" "Save the session under a name";
    }
    "Finding your way" in Proving {
        NextGoal ["n"] "next" "Next open goal, here or in a later obligation";
        PreviousGoal ["N"] "previous" "Previous open goal";
        NextObligation ["]"] "next obligation" "Next obligation; on a sheet, next exercise";
        PreviousObligation ["["] "previous obligation" "Previous obligation; on a sheet, previous exercise";
        Find ["f", "ctrl+f"] "find" "Find an obligation by name, from any pane";
        StepForward ["."] "forward" "Step forward through the proof";
        StepBack [","] "back" "Step back through the proof";
        NextPane ["tab"] "pane" "Next pane";
        PreviousPane ["shift+tab"] "pane" "Previous pane";
        Filter ["/"] "filter" "Filter the obligations, hypotheses or rules";
        ShowAll ["v"] "show all" "Show all hypotheses, or only the relevant ones";
        Zoom ["z"] "zoom" "Give this pane the whole screen, or take it back";
    }
    "The model" in Proving {
        Origin ["o"] "origin" "Show the event and invariant behind the obligation";
        Edit ["e"] "edit" "Edit the model";
        Mend ["M"] "mend" "Add the suggested guard, axiom or invariant to the model";
        Animate ["b"] "run" "Behaviour: animate the model, and check it";
        Problems ["!"] "problems" "Show the model's errors, and proofs with no obligation";
        Retry ["R"] "retry" "Replay the steps that were kept for repair";
        Skip ["S"] "skip" "Replay them without the first";
        Forget ["D"] "drop" "Drop kept steps, or proofs with no obligation";
        Examples ["E"] "examples" "Go to the start screen";
    }
    "In an exercise" in Proving {
        Answer ["t"] "answer" "Type a counterexample, or write out the obligation";
        Contents ["L"] "list" "Go to the list of exercises, or back";
    }
    "In the animator" in Animating {
        RunBack ["u", ",", "backspace"] "back" "Step back";
        RunForward [".", "U"] "forward" "Step forward again, and round a cycle";
        Restart ["r"] "restart" "Go back to the first state";
        FireWith ["w"] "with values" "Fire the selected event with values that you type";
        Check ["c"] "check" "Check the invariants, deadlock and the model's properties";
        CheckFormula ["t"] "formula" "Type a temporal formula, and check it";
        Fairness ["f"] "fairness" "Assume full fairness, justice alone, or none";
        Constants ["s"] "constants" "Set constants and the sizes of carrier sets, or Promela's macros";
        NextMachine ["m"] "machine" "Go to the next machine";
        ViewSystem ["v"] "system" "Show the transition system, or Promela's source";
        Messages ["M"] "messages" "Show the run's messages as a sequence chart, and what it printed";
        OtherPane ["tab"] "pane" "Next pane";
    }
    "Moving" in Browsing {
        Up ["up", "k"] "up" "Up; in a formula, the previous part";
        Down ["down", "j"] "down" "Down; in a formula, the next part";
        Left ["left", "h"] "out" "Fold, or step out of a formula or a pane";
        Right ["right", "l"] "in" "Unfold, or step into a formula or a pane";
        PageUp ["pageup", "ctrl+u"] "page up" "A page up";
        PageDown ["pagedown", "ctrl+d"] "page down" "A page down";
        First ["home", "g"] "first" "The first line";
        Last ["end", "G"] "last" "The last line";
        Accept ["enter"] "open" "Open or apply what is selected";
        Cancel ["esc"] "back" "Stop a search, clear a selection or filter, or go back";
        Help ["?", "f1"] "help" "Show the keys and commands";
        Quit ["q"] "quit" "Quit, or close a page";
    }
    "On the command line" in CommandLine {
        Submit ["enter"] "run" "Run the line";
        Abandon ["esc"] "cancel" "Leave the line";
        Complete ["tab"] "complete" "Complete, or take the next completion";
        CompleteBack ["shift+tab"] "complete" "Take the previous completion";
        Older ["up", "ctrl+p"] "history" "An earlier line";
        Newer ["down", "ctrl+n"] "history" "A later line";
        ClearLine ["ctrl+u"] "clear" "Delete back to the start of the line, or of an answer";
    }
    "In the editor" in Editor {
        WriteModel ["ctrl+s"] "save" "Save the model and regenerate the obligations";
        CloseEditor ["esc"] "close" "Close the editor";
        NextError ["ctrl+g", "f8"] "next error" "Go to the next error";
        UndoEdit ["ctrl+z"] "undo" "Undo an edit";
        RedoEdit ["ctrl+r"] "redo" "Redo an edit";
        CopyText ["ctrl+c"] "copy" "Copy what shift and the arrows selected";
        CutText ["ctrl+x"] "cut" "Cut it";
        PasteText ["ctrl+v"] "paste" "Paste it";
    }
    "Answering a question" in Question {
        Yes ["y"] "yes" "Yes";
        No ["n"] "no" "No";
        Neither ["esc", "ctrl+c"] "go back" "Go back";
    }
    "Anywhere else" in Always {
        Interrupt ["ctrl+c"] "quit" "Stop a search, or else quit";
        Suspend ["ctrl+z"] "suspend" "Suspend to the shell (Unix)";
        Redraw ["ctrl+l"] "redraw" "Draw the screen afresh";
    }
}

impl Action {
    pub fn all() -> impl Iterator<Item = Action> {
        GROUPS.iter().flat_map(|(_, actions)| actions.iter().copied())
    }
}
