//! The commands that give a Helm release new values without changing anything else.

use super::NextStep;
use crate::i18n::Message;

const FIND_VERSION: Message = message!(
    "Find the release's name, and its chart version in the CHART column. Without that version, \
     Helm would also upgrade the chart."
);

pub struct Chart {
    pub name: &'static str,
    /// The command must name a repository, because Helm ignores `--version` for a local chart
    /// folder.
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
