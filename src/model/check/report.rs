//! The instance check's results as a Markdown report that is safe to post in public.

use super::observation::dotted;
use super::{Graded, Results};
use crate::model::instance::Instance;
use crate::model::instance::version::Version;

#[derive(Clone, Copy, Debug)]
pub enum Host {
    Site,
    ChromiumExtension,
    FirefoxExtension,
}

pub fn markdown(
    results: &Results,
    version: Option<&Version>,
    instance: &Instance,
    host: Host,
) -> String {
    // Print only the numbers, because a version's suffix is text from the server.
    let version = version.map_or("unknown".into(), |version| dotted(version.numbers));
    let panel = env!("CARGO_PKG_VERSION");
    let hosting = match host {
        Host::ChromiumExtension => "the extension, in Chromium",
        Host::FirefoxExtension => "the extension, in Firefox",
        Host::Site if instance.url == instance.origin => "a site on Turbonomic's origin",
        Host::Site => "a site behind the panel's proxy",
    };
    let paths = if instance.has_usual_paths() { "the usual paths" } else { "its own paths" };
    let mut report = format!(
        "# Turbokeys instance check

- Turbonomic: {version}
- Turbokeys: {panel}
- Hosting: {hosting}, with {paths}

| Check | Result | Expected | Observed |
| --- | --- | --- | --- |
"
    );
    for (check, graded) in &results.0 {
        let row = &check.row();
        let Graded { grade, observation } = graded;
        let meaning =
            graded.meaning(row).map(|meaning| format!(" **{meaning}**")).unwrap_or_default();
        report += &format!(
            "| {} | {} | {} | {observation}{meaning} |\n",
            row.label,
            grade.label(),
            row.expectation
        );
    }
    report
}
