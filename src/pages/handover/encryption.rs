//! "Encrypt for a colleague". Every secret that is copied or downloaded passes through `Encryption`.

use std::collections::BTreeSet;

use super::steps::command_block;
use crate::browser::age::{self, Age};
use crate::model::handover::public_keys::{self, KeysError, PublicKey};
use crate::pages::prelude::*;

/// Each key with its fingerprint, which is None if age cannot use the key.
type Checked = Vec<(PublicKey, Option<String>)>;

#[derive(Clone, Copy)]
pub struct Encryption {
    is_on: RwSignal<bool>,
    pasted: RwSignal<String>,
    /// None until the first attempt to load it has ended.
    module: RwSignal<Option<Option<Age>>, LocalStorage>,
    keys: Memo<Result<Checked, KeysError>>,
}

impl Encryption {
    pub fn new() -> Self {
        let (pasted, module) =
            (kept_signal(String::new()), RwSignal::new_local(None::<Option<Age>>));
        let keys = Memo::new(move |_| {
            let found = public_keys::find(&pasted.read())?;
            let Some(age) = module.get() else { return Ok(Vec::new()) };
            let age = age.ok_or(KeysError::NotLoaded)?;
            Ok(found.into_iter().map(|key| (key.clone(), age.fingerprint(&key.text))).collect())
        });
        Self { is_on: kept_signal(false), pasted, module, keys }
    }

    pub fn is_on(self) -> bool {
        self.is_on.get()
    }

    /// Empty until a key has been pasted and checked.
    fn usable_keys(self) -> Result<Vec<PublicKey>, KeysError> {
        let all = self.keys.get()?;
        let usable: Vec<_> =
            all.iter().filter(|(_, print)| print.is_some()).map(|(key, _)| key.clone()).collect();
        match usable.iter().filter(|key| key.is_post_quantum()).count() {
            _ if usable.is_empty() && !all.is_empty() => Err(KeysError::NoneUsable),
            count if count != 0 && count != usable.len() => Err(KeysError::Mixed),
            _ => Ok(usable),
        }
    }

    /// Changes when a download would be for other keys.
    pub fn recipients(self) -> String {
        join(self.usable_keys().unwrap_or_default().iter().map(|key| &key.text), "\n")
    }

    /// Whether nothing can be copied or downloaded yet.
    pub fn is_blocking(self) -> bool {
        self.is_on() && !self.usable_keys().is_ok_and(|keys| !keys.is_empty())
    }

    fn bytes(self, plain: &[u8], is_armoured: bool) -> Option<Vec<u8>> {
        if !self.is_on() {
            return Some(plain.to_vec());
        }
        let keys = Some(self.recipients()).filter(|keys| !keys.is_empty())?;
        self.module.get()??.encrypt(&keys, plain, is_armoured).ok()?
    }

    /// Empty while `is_blocking`.
    pub fn text(self, plain: &str) -> String {
        String::from_utf8(self.bytes(plain.as_bytes(), true).unwrap_or_default())
            .unwrap_or_default()
    }

    /// Returns whether the download started.
    pub fn save(self, name: &str, plain: &[u8]) -> bool {
        let ending = if self.is_on() { ".age" } else { "" };
        let bytes = self.bytes(plain, !name.ends_with(".zip"));
        bytes.is_some_and(|bytes| download::save(&format!("{name}{ending}"), bytes))
    }
}

/// `files` are the names of what can be downloaded, before it is encrypted.
#[component]
pub fn EncryptionFields(
    encryption: Encryption,
    #[prop(into)] files: Signal<Vec<String>>,
) -> impl IntoView {
    let Encryption { is_on, pasted, module, keys } = encryption;
    let loading = ViewTask::dispensable();
    Effect::new(move || {
        if is_on.get() && module.get_untracked().flatten().is_none() {
            module.set(None);
            loading.start(async move { module.set(Some(age::load().await)) });
        }
    });
    let hint = tr!(
        "Paste your colleague's SSH or age public keys, such as the contents of github.com/NAME.keys."
    );
    let opening = move || {
        let kinds = encryption.usable_keys().ok()?.into_iter().map(|key| key.kind);
        let kinds = Some(kinds.collect::<BTreeSet<_>>()).filter(|kinds| !kinds.is_empty())?;
        let command = |file: &String, kind: &str| {
            let ssh_kind = kind.strip_prefix("ssh-");
            let key = ssh_kind.map_or("key.txt".into(), |kind| format!("~/.ssh/id_{kind}"));
            let command = format!("age -d -i {key} -o {file} {file}.age");
            command_block(tr!("Decryption command"), tr!("Copy decryption command"), command)
        };
        let commands = |file| kinds.iter().map(|kind| command(&file, kind)).collect_view();
        Some(view! {
            <p>
                {tr!(
                    "Your colleague saves what you send under its .age name, and runs its command."
                )}
            </p>
            {files.get().into_iter().map(commands).collect_view()}
        })
    };
    view! {
        <div class="next-step">
            <Choice
                label=tr!("Encrypt for a colleague")
                is_checked=is_on
                on_change=move |is_checked| is_on.set(is_checked)
            />
            <Show when=move || is_on.get()>
                <TextField
                    label=tr!("Public keys")
                    kind=Kind::LongCode
                    value=move || pasted.get()
                    on_input=move |text| pasted.set(text)
                    notes=Notes::default()
                        .hint(hint)
                        .error(text_of(move || encryption.usable_keys().err()))
                />
                <div class="keys" role="status">
                    {live(move || {
                        keys.get().unwrap_or_default().into_iter().map(describe).collect_view()
                    })}
                </div>
                {live(opening)}
            </Show>
        </div>
    }
}

fn describe((key, fingerprint): (PublicKey, Option<String>)) -> AnyView {
    let PublicKey { line, kind, comment, text } = key;
    if let Some(print) = fingerprint {
        let print = view! { <code>{one_line(&print, 70)}</code> };
        return view! { <p translate="no">{print} {format!(" {comment} ({kind})")}</p> }.into_any();
    }
    let warning = match &*kind {
        _ if text.is_empty() => tr!("Line {line} has no key, and is left out.", line),
        "age" | "ssh-rsa" | "ssh-ed25519" => tr!(
            "The {kind} key on line {line} is incomplete or unsupported, and is left out.",
            kind,
            line
        ),
        _ => tr!("age cannot use the {kind} key on line {line}, so it is left out.", kind, line),
    };
    note_line(Tone::Warning, warning)
}
