//! Turbokeys. Each layer imports only from the layers below it: see docs/architecture.md.

// The unit tests are native. The browser tests are in `tests`.
#![cfg(not(all(test, target_arch = "wasm32")))]
#![cfg_attr(
    not(target_arch = "wasm32"),
    expect(
        dead_code,
        unused_imports,
        reason = "the screens are absent here; the wasm build finds what is unused"
    )
)]

// These come first, so that every module has their macros.
#[macro_use]
mod i18n;
#[macro_use]
mod model;

#[cfg(target_arch = "wasm32")]
mod app;

#[cfg(target_arch = "wasm32")]
mod pages;

#[cfg(target_arch = "wasm32")]
mod state;

#[cfg(target_arch = "wasm32")]
mod ui;

mod api;

#[cfg(target_arch = "wasm32")]
mod browser;

#[cfg(target_arch = "wasm32")]
pub use app::mount;

/// What `tests/browser.rs` needs. Everything else is private, so that the compiler finds dead code.
#[cfg(target_arch = "wasm32")]
pub mod tested_in_browser {
    pub use crate::browser::clipboard::select;
    pub use crate::browser::clock::{parse, sleep};
    pub use crate::browser::focus::current;
    pub use crate::browser::page::{hash, set_hash};
    pub use crate::model::text::fold;
    pub use crate::ui::{Button, Dialog, Notes, TextField};
}
