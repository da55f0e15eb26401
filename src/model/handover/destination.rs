//! Where a client's credentials go, and how their file is written.

use std::collections::HashMap;
use std::iter::zip;
use std::sync::Arc;

use super::certificates::Certificates;
use super::kubernetes::{
    DEFAULT_NAMESPACE, DEFAULT_SECRET_NAME, NameError, parse_namespace, parse_secret_name,
};
use super::sealing::Certificate;
use super::{Format, FormatOption, Purpose, path};
use crate::model::inventory::Facts;
use crate::model::text::tidy;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Destination {
    pub format: &'static Format,
    pub cluster: Option<Cluster>,
    /// Each name is None unless the user, a file or the inventory has given it.
    pub namespace: Option<String>,
    pub secret_name: Option<String>,
    /// The cluster's sealing certificate, as it was when the plan was made.
    pub certificate: Option<Arc<Certificate>>,
    pub skips_certificate_check: bool,
    pub declares_provider: bool,
}

/// The user's name for the cluster where a probe runs.
#[derive(Clone, Debug, PartialEq)]
pub struct Cluster {
    pub name: String,
    /// The same for every spelling of the name.
    pub folder: String,
}

impl Cluster {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), folder: path::part(&Certificates::key(name)) }
    }
}

/// Identifies a Kubernetes Secret: rows with equal addresses would write the same Secret.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SecretAddress<'a> {
    pub cluster: Option<&'a str>,
    pub namespace: &'a str,
    pub name: &'a str,
}

impl Destination {
    pub fn usual_for(purpose: Option<&'static Purpose>) -> Self {
        Self { format: Format::best_for(purpose), ..Self::default() }
    }

    /// This destination, with whatever `facts` know.
    pub fn with_facts(&self, facts: &Facts) -> Result<Self, NameError> {
        let given = |text| Some(tidy(text)).filter(|text| !text.is_empty());
        Ok(Self {
            format: given(&facts.format).and_then(|key| Format::named(&key)).unwrap_or(self.format),
            cluster: given(&facts.cluster).map(|name| Cluster::new(&name)),
            namespace: given(&facts.namespace).map(|name| parse_namespace(&name)).transpose()?,
            secret_name: given(&facts.secret_name)
                .map(|name| parse_secret_name(&name))
                .transpose()?,
            ..self.clone()
        })
    }

    pub fn namespace(&self) -> &str {
        self.namespace.as_deref().unwrap_or(DEFAULT_NAMESPACE)
    }

    pub fn secret_name(&self) -> &str {
        self.secret_name.as_deref().unwrap_or(DEFAULT_SECRET_NAME)
    }

    /// The namespace and the Secret's name. Helm values leave each to their release, unless it was given.
    pub fn known_names(&self) -> [Option<&str>; 2] {
        match (self.format.has(FormatOption::Namespace), self.format.has(FormatOption::SecretName))
        {
            (true, _) => [Some(self.namespace()), Some(self.secret_name())],
            (false, true) => [self.namespace.as_deref(), self.secret_name.as_deref()],
            (false, false) => [None; 2],
        }
    }

    /// None for a format that writes no Secret.
    pub fn secret_address(&self) -> Option<SecretAddress<'_>> {
        self.format.has(FormatOption::SecretName).then(|| SecretAddress {
            cluster: self.cluster.as_ref().map(|cluster| cluster.folder.as_str()),
            namespace: self.namespace(),
            name: self.secret_name(),
        })
    }

    /// The cluster, the namespace, the Secret's name and the format, as downloads show them.
    pub fn cells(&self) -> [&str; 4] {
        let [namespace, _] = self.known_names();
        let cluster = self.cluster.as_ref().map_or("", |cluster| &cluster.name);
        let name = self.secret_address().map_or("", |secret| secret.name);
        [cluster, namespace.unwrap_or_default(), name, self.format.key]
    }

    /// A name that is left to a Helm release stays blank, because a replacement must not state it.
    pub fn note_in(&self, facts: &mut Facts) {
        let ([cluster, namespace, _, format], [_, name]) = (self.cells(), self.known_names());
        facts.set_destination([cluster, namespace, name.unwrap_or_default()], format);
    }
}

/// For each address, the position of another address that names the same Secret. An address without
/// a cluster could be in any cluster, so it is compared with all the others.
pub fn clashes(addresses: &[Option<SecretAddress>]) -> Vec<Option<usize>> {
    let without_cluster = |&address: &Option<_>| Some(SecretAddress { cluster: None, ..address? });
    let in_same_cluster = positions_of_duplicates(addresses);
    let in_any_cluster =
        positions_of_duplicates(&addresses.iter().map(without_cluster).collect::<Vec<_>>());
    let mut others = Vec::new();
    for (address, (certain, possible)) in addresses.iter().zip(zip(in_same_cluster, in_any_cluster))
    {
        let has_cluster = address.is_some_and(|address| address.cluster.is_some());
        others.push(if has_cluster { certain } else { certain.or(possible) });
    }
    others
}

fn positions_of_duplicates(addresses: &[Option<SecretAddress>]) -> Vec<Option<usize>> {
    let mut first_positions = HashMap::new();
    let mut others = vec![None; addresses.len()];
    for (position, address) in addresses.iter().enumerate() {
        let Some(address) = address else { continue };
        let first = *first_positions.entry(address).or_insert(position);
        if first != position
            && let Ok([earlier, own]) = others.get_disjoint_mut([first, position])
        {
            earlier.get_or_insert(position);
            *own = Some(first);
        }
    }
    others
}
