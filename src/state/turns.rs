//! Responses can arrive out of order. `Turns` makes sure that an older one never replaces a newer
//! one.

use leptos::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct Turns {
    started: StoredValue<u32>,
    /// Turns up to and including this number are outdated, and their results must be ignored.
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

    /// Marks every turn in progress as outdated.
    pub fn outdate_all(self) {
        self.outdated.set_value(self.started.get_value());
    }
}

impl Turn {
    pub fn number(self) -> u32 {
        self.number
    }

    /// Whether this turn is still current, and no other turn has started since.
    pub fn is_latest(self) -> bool {
        !self.is_outdated() && self.number == self.turns.started.get_value()
    }

    /// Returns whether this turn's result may be shown, which is true unless it is outdated. If so,
    /// all earlier turns become outdated.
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
