//! Replies can overtake each other. This is the one way to let the latest win.

use leptos::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct Turns {
    started: StoredValue<u32>,
    /// The turns up to this one know less than the screen does.
    outdated: StoredValue<u32>,
}

#[derive(Clone, Copy)]
pub struct Turn {
    turns: Turns,
    number: u32,
}

impl Turns {
    pub fn start(self) -> Turn {
        *self.started.write_value() += 1;
        Turn { turns: self, number: self.started.get_value() }
    }

    /// Makes those under way lose.
    pub fn outdate_all(self) {
        self.outdated.set_value(self.started.get_value());
    }
}

impl Turn {
    /// Whether no other has started since.
    pub fn is_latest(self) -> bool {
        !self.is_outdated() && self.number == self.turns.started.get_value()
    }

    /// Whether its result may be shown, because no later one has been. Earlier ones then lose.
    pub fn win(self) -> bool {
        if self.is_outdated() {
            return false;
        }
        self.turns.outdated.set_value(self.number);
        true
    }

    fn is_outdated(self) -> bool {
        self.number <= self.turns.outdated.get_value()
    }
}
