//! Where a client's credentials go, according to its row in a file or to the inventory.

use std::collections::HashMap;
use std::iter::zip;
use std::sync::Arc;

use super::certificates::Certificates;
use super::kubernetes::{NameError, parse_namespace, parse_secret_name};
use super::sealing::Certificate;
use super::{Format, FormatOption, FormatOptions, Purpose, path};
use crate::model::inventory::Facts;
use crate::model::text::tidy;

#[derive(Clone, Debug, PartialEq)]
pub struct Destination {
    /// The row's format, or else the preferred format of the row's purpose.
    pub format: &'static Format,
    pub cluster: Option<Cluster>,
    pub namespace: Option<String>,
    pub secret_name: Option<String>,
    /// The cluster's sealing certificate, as it was when the plan was made.
    pub certificate: Option<Arc<Certificate>>,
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

impl Default for Destination {
    fn default() -> Self {
        Self::usual_for(None)
    }
}

impl Destination {
    pub fn usual_for(purpose: Option<&'static Purpose>) -> Self {
        Self {
            format: Format::best_for(purpose),
            cluster: None,
            namespace: None,
            secret_name: None,
            certificate: None,
        }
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

    /// The row's options, with `chosen` supplying any that the row does not set.
    pub fn options(&self, chosen: &FormatOptions) -> FormatOptions {
        FormatOptions {
            namespace: self.namespace.as_ref().unwrap_or(&chosen.namespace).clone(),
            secret_name: self.secret_name.as_ref().unwrap_or(&chosen.secret_name).clone(),
            is_secret_name_given: self.secret_name.is_some() || chosen.is_secret_name_given,
            ..chosen.clone()
        }
    }

    /// Helm values have no “Namespace” field, so their namespace is known only if the row gives it.
    pub fn knows_namespace(&self) -> bool {
        self.namespace.is_some() || self.format.has(FormatOption::Namespace)
    }

    /// Helm values leave the Secret's name to their release, unless the user gives it.
    pub fn knows_secret_name(&self, chosen: &FormatOptions) -> bool {
        self.format.has(FormatOption::Namespace) || self.options(chosen).is_secret_name_given
    }

    /// None for a format that writes no Secret.
    pub fn secret_address<'a>(&'a self, chosen: &'a FormatOptions) -> Option<SecretAddress<'a>> {
        self.format.has(FormatOption::SecretName).then(|| SecretAddress {
            cluster: self.cluster.as_ref().map(|cluster| cluster.folder.as_str()),
            namespace: self.namespace.as_ref().unwrap_or(&chosen.namespace),
            name: self.secret_name.as_ref().unwrap_or(&chosen.secret_name),
        })
    }
}

/// A destination as files and the inventory have it.
#[derive(Clone, Default)]
pub struct DestinationCells {
    pub cluster: String,
    pub namespace: String,
    pub secret_name: String,
    pub format: String,
}

impl DestinationCells {
    pub fn of(destination: &Destination, chosen: &FormatOptions) -> Self {
        let mut cells = Self { format: destination.format.key.into(), ..Self::default() };
        if let Some(cluster) = &destination.cluster {
            cells.cluster.clone_from(&cluster.name);
        }
        if let Some(address) = destination.secret_address(chosen) {
            cells.secret_name = address.name.into();
            if destination.knows_namespace() {
                cells.namespace = address.namespace.into();
            }
        }
        cells
    }

    /// Like `of`, but without a name that is left to a Helm release. Its replacement must not state one.
    pub fn to_remember(destination: &Destination, chosen: &FormatOptions) -> Self {
        let cells = Self::of(destination, chosen);
        let is_named = destination.knows_secret_name(chosen);
        if is_named { cells } else { Self { secret_name: String::new(), ..cells } }
    }

    pub fn note_in(self, facts: &mut Facts) {
        let Self { cluster, namespace, secret_name, format } = self;
        *facts = Facts { cluster, namespace, secret_name, format, ..std::mem::take(facts) };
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
