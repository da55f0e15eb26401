//! The files that the import gives. Their columns are a public interface: see docs/reference.md.

use super::{Plan, Step};
use crate::model::text::csv::sheet;

/// The drift report.
pub fn csv(plan: &Plan) -> String {
    let row = |step: &Step| {
        let [role, methods, lifetime] = step.settings();
        [
            step.action.label().into(),
            step.name.clone(),
            step.line.map(|line| line.to_string()).unwrap_or_default(),
            step.client.as_ref().map(|client| client.id.clone()).unwrap_or_default(),
            role,
            methods,
            lifetime,
            step.details.join("\n"),
            step.warnings.join("\n"),
        ]
    };
    let header = [
        "action",
        "clientName",
        "line",
        "clientId",
        "role",
        "methods",
        "lifetime",
        "details",
        "warnings",
    ];
    sheet(header, plan.steps.iter().map(|step| row(step)))
}

pub fn template() -> String {
    let rows = [
        ["kubeturbo-example", "probe", "", "", "", "turbonomic", "turbonomic-credentials"],
        ["terraform-example", "terraform", "", "", "2h", "", ""],
        ["report-example", "", "OBSERVER", "basic post", "600", "", ""],
    ];
    sheet(
        ["name", "purpose", "role", "methods", "lifetime", "namespace", "secretName"],
        rows.map(|row| row.map(String::from)),
    )
}
