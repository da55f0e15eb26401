//! The shell scripts that users download. Each is one file, joined from parts with one job each.

pub const ROLLOUT: &str = concat!(
    include_str!("rollout/1-head.sh"),
    include_str!("cluster.sh"),
    include_str!("rollout/2-workloads.sh"),
    include_str!("rollout/3-log.sh"),
    include_str!("rollout/4-helm.sh"),
    include_str!("rollout/5-guards.sh"),
    include_str!("rollout/6-steps.sh"),
    include_str!("rollout/7-rows.sh"),
    include_str!("rollout/8-summary.sh"),
    include_str!("rollout/9-main.sh"),
);

pub const DISCOVER: &str = concat!(
    include_str!("discover/1-head.sh"),
    include_str!("cluster.sh"),
    include_str!("discover/2-scan.sh"),
    include_str!("discover/3-main.sh"),
);
