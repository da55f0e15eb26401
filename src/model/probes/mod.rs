//! Which probe uses which client. `report` reads what `discover.sh` wrote, `survey` compares it with
//! the fleet, and `rotation` turns probes into the rows of a clients file.

mod report;
mod rotation;
mod survey;
#[cfg(test)]
mod tests;

pub use report::{Probe, Report, ReportError};
pub use rotation::clients_file;
pub use survey::{ProbeState, Survey, Surveyed};
