//! The inputs of an import: a file or pasted rows.

use web_sys::File;

use crate::model::handover::certificates::is_certificate_name;
use crate::model::plan::file::COLUMNS;
use crate::model::text::encoding::{ENCODINGS, Encoding, UTF_8};
use crate::pages::prelude::*;
use crate::state::import::planning::ChosenFile;

#[component]
pub fn Sources() -> impl IntoView {
    let planning = Work::get().planning;
    let error = move || planning.contents()?.err();
    let has_file = move || planning.chosen_file().is_some();
    let file_error = text_of(move || error().filter(|_| has_file()));
    let paste_error = text_of(move || error().filter(|_| !has_file()));
    let file_hint = text(move || match planning.chosen_file() {
        None => tr!(
            "A CSV, TSV or JSON file, or a Turbokeys export. You can also drop it on this page."
        )
        .into(),
        Some(chosen) => tr!("Loaded {name}.", name = chosen.file.name()),
    });
    let paste_hint = tr!("Include the header row. Each row needs a name, and a role or a purpose.");
    let open = move |files: Vec<File>| {
        files.into_iter().take(1).for_each(|file| planning.open(file, &UTF_8))
    };
    view! {
        <div class="card sources" class:folded=move || has_file() && error().is_none()>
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
        let encoding = planning.chosen_file().filter(ChosenFile::is_damaged)?.encoding.name;
        Some(tr!(
            "The file is not {encoding}, or is damaged. Choose its encoding in “Encoding”.",
            encoding
        ))
    });
    let choose = move |name: String| {
        let encoding = Encoding::named(&name).unwrap_or(&UTF_8);
        planning.chosen_file().into_iter().for_each(|chosen| planning.open(chosen.file, encoding));
    };
    view! {
        <Show when=move || planning.chosen_file().is_some()>
            <Select
                label=tr!("Encoding")
                options=Vec::from(ENCODINGS.map(option))
                value=move || planning.chosen_file().map_or("", |chosen| chosen.encoding.name)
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
