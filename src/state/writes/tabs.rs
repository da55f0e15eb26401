//! Carries the ledger's reports between the tabs of one browser. No message holds a secret.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use crate::browser::channel::Channel;
use crate::browser::clock;
use crate::model::ledger::{Ledger, Report};

/// How long other tabs get to answer. A later answer still counts, and corrects the screen.
const ANSWER_MS: i32 = 250;

#[derive(Serialize, Deserialize)]
enum Message {
    Question,
    Reports(Vec<Report>),
}

#[derive(Clone, Copy)]
pub struct Tabs(StoredValue<Option<Channel>, LocalStorage>);

impl Default for Tabs {
    fn default() -> Self {
        Self(StoredValue::new_local(None))
    }
}

impl Tabs {
    pub fn listen(self, name: &str, ledger: RwSignal<Ledger>, on_heard: impl Fn() + 'static) {
        let receive = move |text: String| match serde_json::from_str(&text) {
            Ok(Message::Question) => self.tell(ledger.read_untracked().report_all()),
            Ok(Message::Reports(reports)) => {
                ledger.write().reports_heard(reports);
                on_heard();
            }
            // The other tab runs a different release.
            Err(_) => {}
        };
        self.0.set_value(Channel::open(name, receive));
    }

    pub async fn ask(self) {
        self.send(&Message::Question);
        clock::sleep(ANSWER_MS).await;
    }

    pub fn tell(self, reports: Vec<Report>) {
        if !reports.is_empty() {
            self.send(&Message::Reports(reports));
        }
    }

    fn send(self, message: &Message) {
        if let (Some(channel), Ok(text)) = (&*self.0.read_value(), serde_json::to_string(message)) {
            channel.send(&text);
        }
    }
}
