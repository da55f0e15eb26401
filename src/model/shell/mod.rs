//! The shell scripts that users download. Each is one file, joined from parts with one job each.

macro_rules! shared_parts {
    () => {
        concat!(
            include_str!("shared/1-cluster.sh"),
            include_str!("shared/2-secret.sh"),
            include_str!("shared/3-probe.sh"),
            include_str!("shared/4-scan.sh"),
        )
    };
}

pub const ROLLOUT: &str = concat!(
    include_str!("rollout/01-head.sh"),
    shared_parts!(),
    include_str!("rollout/02-workloads.sh"),
    include_str!("rollout/03-log.sh"),
    include_str!("rollout/04-helm.sh"),
    include_str!("rollout/05-guards.sh"),
    include_str!("rollout/06-kept-values.sh"),
    include_str!("rollout/07-inspect.sh"),
    include_str!("rollout/08-switch.sh"),
    include_str!("rollout/09-undo.sh"),
    include_str!("rollout/10-rows.sh"),
    include_str!("rollout/11-old-clients.sh"),
    include_str!("rollout/12-summary.sh"),
    include_str!("rollout/13-main.sh"),
);

pub const DISCOVER: &str = concat!(
    include_str!("discover/1-head.sh"),
    shared_parts!(),
    include_str!("discover/2-main.sh")
);
