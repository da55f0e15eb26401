//! Which probe uses which client. `report` reads what `discover.sh` wrote, and `survey` compares what
//! the inventory remembers of that with the fleet.

mod report;
mod survey;
#[cfg(test)]
mod tests;

pub use report::{Report, ReportError};
pub use survey::{ProbeState, Survey, Surveyed};
