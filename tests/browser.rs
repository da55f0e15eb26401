//! Tests the browser services and widgets in a real browser. End-to-end tests are in `tests/e2e`.
#![cfg(target_arch = "wasm32")]
#![expect(clippy::unwrap_used, reason = "these helpers are test code too")]

use leptos::prelude::*;
use turbokeys::tested_in_browser as app;
use turbokeys::tested_in_browser::{Button, Dialog, Notes, TextField, fold, sleep};
use wasm_bindgen::JsCast;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{HtmlDialogElement, HtmlElement};

wasm_bindgen_test_configure!(run_in_browser);

/// Shows a view until the result is dropped.
async fn show(view: impl FnOnce() -> AnyView + 'static) -> impl Sized {
    let mounted = mount_to(document().body().unwrap(), view);
    settle().await;
    mounted
}

async fn settle() {
    sleep(0).await;
    sleep(0).await;
}

fn find(selector: &str) -> Option<HtmlElement> {
    document().query_selector(selector).unwrap().map(JsCast::unchecked_into)
}

#[wasm_bindgen_test]
fn folding_ignores_case_and_accents() {
    assert_eq!(fold("ZÜRICH İzmir Straße ＡＢ ΟΔΟΣ"), "zurich izmir strasse ab οδοσ");
}

#[wasm_bindgen_test]
fn http_dates_are_parsed() {
    assert_eq!(app::parse("Tue, 14 Nov 2023 22:13:20 GMT"), Some(1_700_000_000));
    assert_eq!(app::parse("soon"), None);
}

#[wasm_bindgen_test]
fn only_a_new_route_adds_to_the_history() {
    let steps = || window().history().unwrap().length().unwrap();
    let before = steps();
    app::set_hash("#/a", true);
    app::set_hash("#/b", false);
    assert_eq!((app::hash(), steps()), ("#/b".into(), before + 1));
}

#[wasm_bindgen_test]
async fn text_can_be_selected_for_copying_by_hand() {
    let _shown = show(|| view! { <code id="source">"a <b> c"</code> }.into_any()).await;
    app::select(&find("#source").unwrap());
    assert_eq!(document().get_selection().unwrap().unwrap().to_string(), "a <b> c");
}

#[wasm_bindgen_test]
async fn a_dialog_takes_the_focus_and_reopens_when_the_browser_closes_it() {
    let _shown = show(|| {
        view! {
            <Dialog title="Stay">
                <input id="inside" />
            </Dialog>
        }
        .into_any()
    })
    .await;
    assert_eq!(app::current().unwrap().id(), "inside");
    let dialog: HtmlDialogElement = find("dialog").unwrap().unchecked_into();
    dialog.close();
    for _ in 0..500 {
        if !dialog.open() {
            sleep(10).await;
        }
    }
    assert!(dialog.open());
}

#[wasm_bindgen_test]
async fn a_busy_button_ignores_clicks() {
    let (clicks, is_busy) = (RwSignal::new(0), RwSignal::new(false));
    let count = move |()| {
        *clicks.write() += 1;
        is_busy.set(true);
    };
    let _shown =
        show(move || view! { <Button label="Go" is_busy on_click=count /> }.into_any()).await;
    find("button").unwrap().click();
    find("button").unwrap().click();
    assert_eq!(clicks.get_untracked(), 1);
}

#[wasm_bindgen_test]
async fn a_field_error_is_an_alert_that_describes_the_field() {
    let error = RwSignal::new(String::new());
    let _shown = show(move || {
        view! { <TextField label="Name" value="" notes=Notes::default().error(error) /> }.into_any()
    })
    .await;
    assert!(find("[role=alert]").is_none());
    error.set("<b>Too short</b>".into());
    settle().await;
    let notes =
        find("input[aria-invalid=true]").unwrap().get_attribute("aria-describedby").unwrap();
    assert_eq!(find(&format!("#{notes} [role=alert]")).unwrap().inner_text(), "<b>Too short</b>");
}
