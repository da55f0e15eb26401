//! Realistic initial clients, including at least one for each finding.

use super::basics::real_now;
use super::client::{BASIC, Client, POST};

/// Name, role, methods, lifetime in seconds, age in days.
const EXAMPLES: [(&str, &str, &[&str], i32, i64); 12] = [
    ("legacy-migration", "ADMINISTRATOR", &[BASIC, POST], 86_400, 540),
    ("servicenow-approvals", "AUTOMATOR", &[BASIC], 600, 410),
    ("nightly-report", "OBSERVER", &[BASIC], 600, 290),
    ("kubeturbo-prod-east", "PROBE_ADMIN", &[POST], 600, 205),
    ("kubeturbo-prod-west", "PROBE_ADMIN", &[POST], 600, 198),
    ("grafana-dashboards", "OPERATIONAL_OBSERVER", &[BASIC], 900, 150),
    ("prometurbo-prod", "PROBE_ADMIN", &[POST], 600, 96),
    ("weekend-parking", "PARKER", &[BASIC], 600, 61),
    ("terraform-rightsizing", "OBSERVER", &[BASIC, POST], 3600, 33),
    ("nightly-report", "OBSERVER", &[POST], 700, 17),
    ("kubeturbo-staging", "PROBE_ADMIN", &[BASIC], 600, 6),
    ("capacity-planning-zürich", "ADVISOR", &[BASIC], 1800, 2),
];

pub fn clients(count: usize) -> Vec<Client> {
    let now = real_now();
    let client = |(index, (name, role, methods, ttl_seconds, days)): (
        usize,
        &(&str, &str, &[&str], i32, i64),
    )| {
        let round = index / EXAMPLES.len();
        // Vary the creation times, so that the list is not sorted by accident.
        let scatter = (index as i64 * 7919 % 86_400) + (round as i64 * 37 % 90) * 86_400;
        Client {
            name: if round == 0 { (*name).into() } else { format!("{name}-{}", round + 1) },
            role: (*role).into(),
            methods: methods.iter().map(|method| (*method).into()).collect(),
            ttl_seconds: *ttl_seconds,
            created_at: now - days * 86_400 - scatter,
            ..Client::default()
        }
    };
    EXAMPLES.iter().cycle().take(count).enumerate().map(client).collect()
}
