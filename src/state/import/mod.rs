//! Importing a file: what its plan is made from, and applying that plan.

pub mod plan_run;
pub mod planning;
