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

// First, so that every module has its macros.
#[macro_use]
mod i18n;

#[cfg(target_arch = "wasm32")]
pub mod app;

#[cfg(target_arch = "wasm32")]
mod pages;

#[cfg(target_arch = "wasm32")]
mod state;

#[cfg(target_arch = "wasm32")]
pub mod ui;

pub mod api;

#[cfg(target_arch = "wasm32")]
pub mod browser;

pub mod model;
