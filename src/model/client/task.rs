//! The least role for a job. The table is IBM's description of Turbonomic's UI, so for API routes
//! it is likely and not known. The roles are no ladder, and the `SHARED_` ones are never suggested:
//! they need a scope, which a client cannot be given.

use super::role::{self, ADMINISTRATOR, Reach, SITE_ADMIN};

pub const TASKS: [&str; 12] = [
    DASHBOARDS, ALL_DATA, PLANS, PARK, SCHEDULES, PLACE, PLACEMENT, ACTIONS, GROUPS, USERS,
    LICENCES, REPORTS,
];

const DASHBOARDS: &str = "Read dashboards";
const ALL_DATA: &str = "Read all data";
const PLANS: &str = "Run plans";
const PARK: &str = "Park workloads";
const SCHEDULES: &str = "Manage parking schedules";
const PLACE: &str = "Reserve with Place";
const PLACEMENT: &str = "Write placement policies and templates";
const ACTIONS: &str = "Execute actions";
const GROUPS: &str = "Manage groups, policies and targets";
const USERS: &str = "Manage users";
const LICENCES: &str = "Manage licences and updates";
const REPORTS: &str = "Edit reports";

/// Least first.
const ROLES: [(&str, &[&str]); 9] = [
    ("OBSERVER", &[DASHBOARDS]),
    ("REPORT_EDITOR", &[REPORTS]),
    ("ADVISOR", &[DASHBOARDS, ALL_DATA, PLANS]),
    ("PARKER_AUTOMATOR", &[DASHBOARDS, ALL_DATA, PARK]),
    ("PARKER", &[DASHBOARDS, ALL_DATA, PARK, SCHEDULES]),
    ("DEPLOYER", &[DASHBOARDS, ALL_DATA, PLACE, PLACEMENT]),
    ("AUTOMATOR", &[DASHBOARDS, ALL_DATA, PLANS, PARK, SCHEDULES, PLACE, ACTIONS]),
    (SITE_ADMIN, TASKS.split_at(10).0),
    (ADMINISTRATOR, &TASKS),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Advice {
    pub role: &'static str,
    /// What the role allows beyond the job.
    pub extras: Vec<&'static str>,
    /// Where `role` administers: two narrow roles that would do, each with its share of the job.
    pub pair: Option<[(&'static str, Vec<&'static str>); 2]>,
}

pub fn advise(job: &[&'static str]) -> Option<Advice> {
    let covers = |tasks: &[&str]| job.iter().all(|task| tasks.contains(task));
    let (role, tasks) = ROLES.into_iter().find(|(_, tasks)| !job.is_empty() && covers(tasks))?;
    let is_narrow = |role: &str| role::reach(role) != Some(Reach::Administers);
    let narrow = || ROLES.into_iter().filter(|(role, _)| is_narrow(role));
    let pair = narrow()
        .flat_map(|first| narrow().map(move |second| (first, second)))
        .filter(|(first, second)| !is_narrow(role) && covers(&[first.1, second.1].concat()))
        .min_by_key(|(first, second)| first.1.len() + second.1.len())
        .map(|(first, second)| {
            let (own, rest) = job.iter().partition(|task| first.1.contains(task));
            [(first.0, own), (second.0, rest)]
        });
    Some(Advice {
        role,
        extras: tasks.iter().copied().filter(|task| !job.contains(task)).collect(),
        pair,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The reference's table, by task: the narrow roles that can, least first.
    const TABLE: [(&str, &str); 12] = [
        (
            "Read dashboards",
            "OBSERVER OPERATIONAL_OBSERVER ADVISOR PARKER_AUTOMATOR PARKER DEPLOYER AUTOMATOR",
        ),
        ("Read all data", "ADVISOR PARKER_AUTOMATOR PARKER DEPLOYER AUTOMATOR"),
        ("Run plans", "ADVISOR AUTOMATOR"),
        ("Park workloads", "PARKER_AUTOMATOR PARKER AUTOMATOR"),
        ("Manage parking schedules", "PARKER AUTOMATOR"),
        ("Reserve with Place", "DEPLOYER AUTOMATOR"),
        ("Write placement policies and templates", "DEPLOYER"),
        ("Execute actions", "AUTOMATOR"),
        ("Manage groups, policies and targets", ""),
        ("Manage users", ""),
        ("Manage licences and updates", ""),
        ("Edit reports", "REPORT_EDITOR"),
    ];

    fn can(role: &str, task: &str) -> bool {
        let row = TABLE.iter().position(|(name, _)| *name == task).unwrap();
        role == "ADMINISTRATOR"
            || (role == "SITE_ADMIN" && row <= 9)
            || TABLE[row].1.split(' ').any(|name| name == role)
    }

    #[test]
    fn every_set_of_tasks_gets_the_least_role_of_the_table() {
        let narrow: Vec<_> = TABLE[0].1.split(' ').chain(["REPORT_EDITOR"]).collect();
        let all = TABLE.map(|(task, _)| task);
        assert_eq!((TASKS, advise(&[])), (all, None));
        for set in 1..1 << all.len() {
            let job: Vec<_> =
                (0..all.len()).filter(|row| set >> row & 1 == 1).map(|row| all[row]).collect();
            let Advice { role, extras, pair } = advise(&job).unwrap();
            let does_job =
                |roles: &[&str]| job.iter().all(|task| roles.iter().any(|role| can(role, task)));
            assert_eq!(
                Some(&role),
                narrow
                    .iter()
                    .chain(&["SITE_ADMIN", "ADMINISTRATOR"])
                    .find(|role| does_job(&[role]))
            );
            assert_eq!(
                extras,
                all.into_iter()
                    .filter(|task| can(role, task) && !job.contains(task))
                    .collect::<Vec<_>>()
            );
            let has_pair = narrow.iter().any(|a| narrow.iter().any(|b| does_job(&[a, b])));
            assert_eq!(pair.is_some(), has_pair && !narrow.contains(&role), "{job:?}");
            if let Some(pair) = pair {
                assert_eq!(pair[0].1.len() + pair[1].1.len(), job.len());
                assert!(pair.iter().all(|(role, share)| narrow.contains(role)
                    && share.iter().all(|task| can(role, task))));
            }
        }
    }
}
