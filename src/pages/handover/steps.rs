//! The sections of a credentials dialog, in the order of the work: save the secret, choose a
//! format, and use the credentials.

use crate::model::handover::probe::SECRET_STORE;
use crate::model::handover::{Format, Instruction, rollout};
use crate::pages::prelude::*;

#[component]
pub fn HandoverStep(title: &'static str, children: Children) -> impl IntoView {
    view! {
        <div class="handover-step stack">
            <h3>{title}</h3>
            {children()}
        </div>
    }
}

pub fn instructions(all: Vec<Instruction>) -> impl IntoView {
    let one = |Instruction { advice, command }| {
        view! {
            <p>{advice.text()}</p>
            {command.map(|command| command_block(tr!("Command"), tr!("Copy command"), command))}
        }
    };
    view! { <div class="next-step">{all.into_iter().map(one).collect_view()}</div> }
}

/// The usual way to update a probe.
pub fn rollout_step(formats: &[&Format]) -> impl IntoView + use<> {
    let only_restarts = formats.iter().all(|format| **format == SECRET_STORE);
    let command = if only_restarts { rollout::RESTART } else { rollout::APPLY };
    let advice = if only_restarts {
        tr!(
            "Then run this command in the unpacked ZIP. It waits for the new ID, restarts each probe, \
             and checks in its log that it has connected."
        )
    } else {
        tr!(
            "Unpack the ZIP, then run this command. It applies each file and restarts each probe. If \
             a probe fails to connect, the script puts back the values that it replaced."
        )
    };
    view! {
        <p>{advice}</p>
        {command_block(tr!("Rollout command"), tr!("Copy rollout command"), command.into())}
    }
}

pub fn command_block(
    label: &'static str,
    copy_label: &'static str,
    command: String,
) -> impl IntoView {
    let text = command.clone();
    view! {
        <div class="command copyable">
            <Code label text />
            <CopyButton label=copy_label value=command look=Look::Ghost size=Size::Small />
        </div>
    }
}
