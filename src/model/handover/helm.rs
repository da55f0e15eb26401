//! Giving a Helm release new values, and changing nothing else.

use super::NextStep;
use crate::i18n::Message;

const FIND_VERSION: Message = message!(
    "Look up the release's name, and its chart's version in the column CHART. Without that \
     version, Helm would also upgrade the chart."
);

pub struct Chart {
    pub name: &'static str,
    /// With a chart folder in place of a repository, Helm ignores `--version`.
    pub repository: &'static str,
}

pub fn upgrade(advice: Message, chart: &Chart, file: &str) -> NextStep {
    let Chart { name, repository } = chart;
    let command = format!(
        "helm upgrade RELEASE {name} --repo {repository} --namespace NAMESPACE --version VERSION \
         --reuse-values --values {file}"
    );
    NextStep::new(advice, command).after(FIND_VERSION, "helm list --namespace NAMESPACE".into())
}
