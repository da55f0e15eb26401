//! The language of the screens. It has its own context, because the Connect screen is shown before
//! `State` exists.

use leptos::prelude::*;

use crate::browser::language;
use crate::i18n::use_catalogue;
use crate::state::turns::Turns;
use crate::state::wait::until;
use crate::ui::{may_rebuild, rebuild};

/// The progress of the latest change of language.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Switch {
    Done,
    /// Waiting for a task or a dialog that rebuilding the screen would interrupt.
    Waiting,
    Failed,
}

#[derive(Clone, Copy)]
pub struct Language {
    code: RwSignal<String>,
    switch: RwSignal<Switch>,
    choices: Turns,
}

impl Language {
    pub fn start() {
        use_catalogue(&language::catalogue());
        provide_context(Self {
            code: RwSignal::new(language::code()),
            switch: RwSignal::new(Switch::Done),
            choices: Turns::default(),
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Rebuilds the calling view whenever the language changes.
    pub fn track(self) {
        self.code.track();
    }

    pub fn code(self) -> String {
        self.code.get()
    }

    pub fn switch(self) -> Switch {
        self.switch.get()
    }

    /// `on_prompt_switch` runs only if the switch did not have to wait, because otherwise the user
    /// has moved on to something else.
    pub async fn choose(self, code: &str, on_prompt_switch: impl FnOnce()) {
        let turn = self.choices.start();
        let put_in_use = language::choose(code).await;
        let is_prompt = untrack(may_rebuild);
        if turn.is_latest() && !is_prompt {
            self.switch.set(Switch::Waiting);
            until(may_rebuild).await;
        }
        if !turn.is_latest() {
            return;
        }
        put_in_use();
        use_catalogue(&language::catalogue());
        self.switch.set(if language::code() == code { Switch::Done } else { Switch::Failed });
        rebuild(|| self.code.set(language::code())).await;
        if is_prompt {
            on_prompt_switch();
        }
    }
}
