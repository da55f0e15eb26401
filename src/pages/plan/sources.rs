//! The inputs of an import: a file or pasted rows.

use web_sys::File;

use crate::model::handover::certificates::is_certificate_name;
use crate::model::plan::file::COLUMNS;
use crate::model::text::encoding::{ENCODINGS, Encoding, UTF_8};
use crate::pages::prelude::*;

#[component]
pub fn Sources() -> impl IntoView {
    let planning = Work::get().planning;
    let error = move || planning.contents()?.err();
    let file_error = text_of(move || if planning.file_name().is_some() { error() } else { None });
    let paste_error = text_of(move || if planning.file_name().is_none() { error() } else { None });
    let file_hint = text(move || match planning.file_name() {
        None => tr!(
            "A CSV, TSV or JSON file, or a Turbokeys export. You can also drop it on this page."
        )
        .into(),
        Some(name) => tr!("Loaded {name}.", name),
    });
    let paste_hint = tr!("Include the header row. Each row needs a name, and a role or a purpose.");
    let open = move |files: Vec<File>| {
        files.into_iter().take(1).for_each(|file| planning.open(file, &UTF_8))
    };
    view! {
        <div
            class="card sources"
            class:folded=move || planning.file_name().is_some() && error().is_none()
        >
            <FileField
                label=tr!("Clients file")
                on_files=open
                takes_dropped=|name| !is_certificate_name(name)
                notes=Notes::default().hint(file_hint).error(file_error)
            />
            <TextField
                label=tr!("Or paste rows")
                kind=Kind::LongCode
                placeholder="name,purpose\nkubeturbo-prod-east,probe"
                value=move || planning.pasted()
                on_input=move |text| planning.paste(text)
                notes=Notes::default().hint(paste_hint).error(paste_error)
            />
            <EncodingSelect />
        </div>
        <UnknownColumns />
    }
}

#[component]
fn EncodingSelect() -> impl IntoView {
    let planning = Work::get().planning;
    let option = |encoding: &Encoding| {
        SelectOption::new(encoding.name, &format!("{} ({})", encoding.script, encoding.name))
    };
    let hint = tr!("If a name looks wrong, choose the encoding that the file was saved in.");
    let error = text_of(move || {
        let encoding = planning.encoding().filter(|_| planning.is_file_damaged())?.name;
        Some(tr!(
            "The file is not {encoding}, or is damaged. Choose its encoding in “Encoding”.",
            encoding
        ))
    });
    let choose =
        move |name: String| planning.choose_encoding(Encoding::named(&name).unwrap_or(&UTF_8));
    view! {
        <Show when=move || planning.encoding().is_some()>
            <Select
                label=tr!("Encoding")
                options=Vec::from(ENCODINGS.map(option))
                value=move || planning.encoding().map_or("", |encoding| encoding.name)
                on_change=choose
                notes=Notes::default().hint(hint).error(error)
            />
        </Show>
    }
}

#[component]
fn UnknownColumns() -> impl IntoView {
    let planning = Work::get().planning;
    live(move || {
        let file = planning.contents()?.ok().filter(|file| !file.unknown.is_empty())?;
        let title = tr!(
            "Unknown columns were ignored: {names}",
            names = one_line(&list(&file.unknown), 500)
        );
        let columns = list(COLUMNS.map(|column| column.key));
        let message = tr!("Turbokeys reads these columns: {columns}.", columns);
        Some(view! { <Notice tone=Tone::Warning title message /> })
    })
}
