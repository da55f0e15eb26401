use leptos::prelude::*;

enum_table! {
    /// Line drawings on a 16-unit grid. They are decorative, and always come with a text label.
    pub enum Icon;
    pub fn path() -> &'static str;
    Add => "M8 2.5v11M2.5 8h11",
    Check => "M2.5 8.5 6 12l7.5-8",
    Close => "m3.5 3.5 9 9m0-9-9 9",
    Copy => "M5.5 5.5h9v9h-9zM2.5 10.5v-8h8",
    Download => "M8 1.5v9M4 7l4 4 4-4M2.5 12v2.5h11V12",
    Error => "M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M5.5 5.5l5 5m0-5-5 5",
    Eye => "M1 8c3-6 11-6 14 0-3 6-11 6-14 0M8 6a2 2 0 1 0 0 4 2 2 0 0 0 0-4",
    Info => "M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M8 7v4.5M8 4.5V6",
    Key => "M10.5 1.5a4 4 0 0 0-3.8 5.3L1.5 12v2.5H4v-2h2v-2h2l1.2-1.2a4 4 0 1 0 1.3-7.8M10.5 5h1.5",
    Next => "m6 3 5 5-5 5",
    Previous => "m10 3-5 5 5 5",
    Refresh => "M13.5 8a5.5 5.5 0 1 1-1.3-3.5M13 1.5V5H9.5",
    Search => "M7 2a5 5 0 1 0 0 10A5 5 0 0 0 7 2m3.5 8.5 4 4",
    Trash => "M2 3.5h12M6 1.5h4M3.5 3.5v11h9v-11M6.5 6v6m3-6v6",
    Warning => "M8 1.5 15 14H1zM8 6v4m0 1v1.5",
}

impl Icon {
    pub fn view(self) -> AnyView {
        view! {
            <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
                <path d=self.path() />
            </svg>
        }
        .into_any()
    }
}
