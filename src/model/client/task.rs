//! Finds the narrowest role for a set of tasks. `ABILITIES` follows IBM's description of
//! Turbonomic's UI, so it is likely but not confirmed for API routes. A wider role does not always
//! include a narrower one. The `SHARED_` roles are never suggested, because they must be scoped to
//! a group, which is not possible for a client.

use self::Task::*;
use super::role::{self, ADMINISTRATOR, Reach, SITE_ADMIN};

enum_table! {
    pub enum Task;
    pub fn label() -> &'static str;
    ReadDashboards => tr!("Read dashboards"),
    ReadAllData => tr!("Read all data"),
    RunPlans => tr!("Run plans"),
    Park => tr!("Park workloads"),
    ManageSchedules => tr!("Manage parking schedules"),
    Reserve => tr!("Reserve with Place"),
    WritePlacement => tr!("Write placement policies and templates"),
    ExecuteActions => tr!("Execute actions"),
    ManageGroups => tr!("Manage groups, policies and targets"),
    ManageUsers => tr!("Manage users"),
    ManageLicences => tr!("Manage licences and updates"),
    EditReports => tr!("Edit reports"),
}

struct Ability {
    role: &'static str,
    tasks: &'static [Task],
}

/// Narrowest role first.
#[rustfmt::skip]
static ABILITIES: [Ability; 9] = [
    Ability { role: "OBSERVER", tasks: &[ReadDashboards] },
    Ability { role: "REPORT_EDITOR", tasks: &[EditReports] },
    Ability { role: "ADVISOR", tasks: &[ReadDashboards, ReadAllData, RunPlans] },
    Ability { role: "PARKER_AUTOMATOR", tasks: &[ReadDashboards, ReadAllData, Park] },
    Ability { role: "PARKER", tasks: &[ReadDashboards, ReadAllData, Park, ManageSchedules] },
    Ability { role: "DEPLOYER", tasks: &[ReadDashboards, ReadAllData, Reserve, WritePlacement] },
    Ability {
        role: "AUTOMATOR",
        tasks: &[ReadDashboards, ReadAllData, RunPlans, Park, ManageSchedules, Reserve, ExecuteActions],
    },
    // Every task except managing licences and editing reports.
    Ability { role: SITE_ADMIN, tasks: Task::ALL.split_at(10).0 },
    Ability { role: ADMINISTRATOR, tasks: &Task::ALL },
];

impl Ability {
    fn can(&self, task: &Task) -> bool {
        self.tasks.contains(task)
    }

    fn administers(&self) -> bool {
        role::reach(self.role) == Some(Reach::Administers)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Advice {
    pub role: &'static str,
    /// The tasks that the role allows but the user did not ask for.
    pub extras: Vec<Task>,
    /// If `role` is an administrator's role: two narrower roles that together cover the tasks.
    pub pair: Option<[Share; 2]>,
}

/// The tasks that one role of a pair covers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Share {
    pub role: &'static str,
    pub tasks: Vec<Task>,
}

pub fn advise(job: &[Task]) -> Option<Advice> {
    if job.is_empty() {
        return None;
    }
    let least = ABILITIES.iter().find(|ability| job.iter().all(|task| ability.can(task)))?;
    Some(Advice {
        role: least.role,
        extras: least.tasks.iter().copied().filter(|task| !job.contains(task)).collect(),
        pair: if least.administers() { narrowest_pair(job) } else { None },
    })
}

fn narrowest_pair(job: &[Task]) -> Option<[Share; 2]> {
    let narrow = || ABILITIES.iter().filter(|ability| !ability.administers());
    let (first, second) = narrow()
        .flat_map(|first| narrow().map(move |second| (first, second)))
        .filter(|(first, second)| job.iter().all(|task| first.can(task) || second.can(task)))
        .min_by_key(|(first, second)| first.tasks.len() + second.tasks.len())?;
    let (own, rest) = job.iter().partition(|task| first.can(task));
    Some([Share { role: first.role, tasks: own }, Share { role: second.role, tasks: rest }])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For each task, the roles below administrator that can do it, narrowest first. This is
    /// written separately from `ABILITIES`, so that each checks the other.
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

    fn can(role: &str, task: &Task) -> bool {
        let row = TABLE.iter().position(|(name, _)| *name == task.label()).unwrap();
        role == "ADMINISTRATOR"
            || (role == "SITE_ADMIN" && row <= 9)
            || TABLE[row].1.split(' ').any(|name| name == role)
    }

    #[test]
    fn every_set_of_tasks_gets_the_narrowest_role_that_covers_it() {
        let narrow: Vec<_> = TABLE[0].1.split(' ').chain(["REPORT_EDITOR"]).collect();
        let all = Task::ALL;
        assert_eq!(all.map(Task::label), TABLE.map(|(task, _)| task));
        assert_eq!(advise(&[]), None);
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
                assert_eq!(pair[0].tasks.len() + pair[1].tasks.len(), job.len());
                for Share { role, tasks } in pair {
                    assert!(narrow.contains(&role) && tasks.iter().all(|task| can(role, task)));
                }
            }
        }
    }
}
