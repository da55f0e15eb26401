//! One row of the table of probes.

use crate::browser::language::local_time;
use crate::model::inventory::Probe;
use crate::model::probes::{ProbeState, Surveyed};
use crate::pages::clients::facts::{client_link, code};
use crate::pages::handover::steps::command_block;
use crate::pages::prelude::*;
use crate::pages::table::TableRow;

impl TableRow for Surveyed {
    fn key(&self) -> String {
        format!("{} {} {}", self.name(), self.probe.kind, self.probe.is_checked())
    }

    fn texts(&self) -> Vec<&str> {
        let Probe { cluster, namespace, deployment, secret_name, client_id, target, .. } =
            &*self.probe;
        let name = self.entry.as_ref().map(|entry| &entry.client.name);
        [cluster, namespace, deployment, secret_name, client_id, target]
            .into_iter()
            .chain(name)
            .map(String::as_str)
            .collect()
    }

    fn groups(&self) -> [&'static str; 2] {
        [self.state.label(); 2]
    }

    fn is_selectable(&self) -> bool {
        self.may_rotate()
    }

    fn name(&self) -> String {
        format!("{} {}/{}", self.probe.cluster, self.probe.namespace, self.probe.deployment)
    }
}

pub fn cells(row: &Surveyed) -> impl IntoView + use<> {
    let Probe { cluster, namespace, deployment, kind, secret_name, owner, target, .. } =
        &*row.probe;
    let tag = match row.state {
        ProbeState::InUse => "tag success",
        ProbeState::UnknownClient => "tag error",
        ProbeState::Shared | ProbeState::NotChecked | ProbeState::NotSwitched => "tag warning",
        _ => "tag",
    };
    let explanation =
        row.explanation().map(|text| view! { <p class="hint">{drawable(&text).into_owned()}</p> });
    let has_needless_password = row.probe.has_password_in_secret() && row.entry.is_some();
    let password = has_needless_password.then(|| {
        let command = row.password_removal();
        view! {
            <details>
                <summary>{tr!("The Secret still has a password")}</summary>
                <div class="next-step">
                    <p class="hint">
                        {tr!(
                            "After the probe has connected with its client, remove the keys username and password."
                        )}
                    </p>
                    {command
                        .map(|command| command_block(tr!("Command"), tr!("Copy command"), command))}
                </div>
            </details>
        }
    });
    let client = row
        .entry
        .as_ref()
        .map(|entry| (client_link(&entry.client), " ", entry.tag.as_deref().map(code)));
    view! {
        <td class="action">
            <span class=tag title=tr!("Last seen on {time}", time = local_time(row.probe.time.0))>
                {row.state.label()}
            </span>
        </td>
        <td class="name settings">{with_hint(cluster, &[namespace])}</td>
        <td class="settings">{with_hint(deployment, &[kind, target])}</td>
        <td class="settings">{with_hint(secret_name, &[owner])}</td>
        <td class="details">{client} {explanation} {password}</td>
    }
}

fn with_hint(value: &str, hints: &[&str]) -> impl IntoView + use<> {
    let value = full_name(value);
    let hint = full_name(&join_known(hints, " · "));
    view! {
        {verbatim(value)}
        " "
        <span class="hint" translate="no">
            {hint}
        </span>
    }
}
