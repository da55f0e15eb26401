//! The "Language" select.

use crate::browser::language;
use crate::pages::prelude::*;
use crate::state::session::language::{Language, Switch};

#[component]
pub fn LanguageSelect() -> impl IntoView {
    let language = Language::get();
    let option = |(code, name): &(String, String)| SelectOption::new(code, name);
    let options: Vec<_> = language::shipped().iter().map(option).collect();
    let choose = move |code: String| {
        // Changing the language rebuilds the screen and moves the focus. Return the focus to the
        // select, because a keyboard user may still be stepping through the options.
        let focus_select = || focus::after_render(|| focus::reveal(".language select"));
        spawn_local(async move { language.choose(&code, focus_select).await });
    };
    let failure = tr!("The language could not be loaded. Reload the page to try again.");
    let delay = tr!("The language will change when the work in progress has finished.");
    let notes = Notes::default()
        .warning(text_if(delay, move || language.switch() == Switch::Waiting))
        .error(text_if(failure, move || language.switch() == Switch::Failed));
    view! {
        <div class="language">
            <Select
                label=tr!("Language")
                options
                value=move || language.code()
                on_change=choose
                notes
            />
        </div>
    }
}
