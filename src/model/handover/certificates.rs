//! The sealing certificates of many clusters, matched by file name: `east.pem` belongs to the
//! cluster `east`.

use std::collections::HashMap;
use std::sync::Arc;

use super::Cluster;
use super::sealing::{Certificate, SealingError};
use crate::model::Timestamp;
use crate::model::platform::lower_nfkd;
use crate::model::text::{short_name, tidy};

const FILE_ENDINGS: [&str; 4] = ["pem", "crt", "cer", "cert"];

#[derive(Clone, Debug, PartialEq)]
pub struct CertificateFile {
    pub name: String,
    /// The certificate may have expired: `usable_at` checks that.
    pub contents: Result<Arc<Certificate>, SealingError>,
    pub fingerprint: Option<String>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum CertificateError {
    #[error("{}", tr!("Enter this row's cluster, or add exactly one file to “Sealing certificates”."))]
    NoCluster,
    #[error("{}", tr!(
        "This client's cluster has no sealing certificate. Add {file} to “Sealing certificates”.",
        file
    ))]
    Missing { file: String },
    #[error("{}", tr!(
        "{file} cannot be used to encrypt this client's credentials. {reason}",
        file,
        reason
    ))]
    Unusable { file: String, reason: SealingError },
    #[error("{}", tr!(
        "{first} and {second} are different certificates for this client's cluster. Remove one of \
         them.",
        first,
        second
    ))]
    Conflict { first: String, second: String },
}

#[derive(Clone, Debug, Default)]
pub struct Certificates {
    files_by_cluster: HashMap<String, Vec<CertificateFile>>,
}

impl CertificateFile {
    fn usable_for_row(&self, now: Timestamp) -> Result<Arc<Certificate>, CertificateError> {
        self.usable_at(now)
            .map_err(|reason| CertificateError::Unusable { file: self.name.clone(), reason })
    }

    pub fn usable_at(&self, now: Timestamp) -> Result<Arc<Certificate>, SealingError> {
        let certificate = self.contents.clone()?;
        certificate.check_expiry(now)?;
        Ok(certificate)
    }
}

pub fn is_certificate_name(file_name: &str) -> bool {
    without_ending(file_name) != file_name
}

fn without_ending(file_name: &str) -> &str {
    match file_name.rsplit_once('.') {
        Some((stem, ending)) if FILE_ENDINGS.contains(&&*ending.to_ascii_lowercase()) => stem,
        _ => file_name,
    }
}

impl Certificates {
    /// A key that is the same for every spelling of a cluster's name. macOS stores the accents in
    /// file names in decomposed form.
    pub fn key(name: &str) -> String {
        lower_nfkd(&tidy(name))
    }

    /// Adds `file`, replacing any file that has the same name.
    pub fn add(&mut self, file: CertificateFile) {
        self.remove(&file.name);
        self.files_by_cluster.entry(Self::key(without_ending(&file.name))).or_default().push(file);
    }

    pub fn remove(&mut self, file_name: &str) {
        let key = Self::key(without_ending(file_name));
        if let Some(files) = self.files_by_cluster.get_mut(&key) {
            files.retain(|file| file.name != file_name);
        }
    }

    /// Every file, in no particular order.
    pub fn files(&self) -> impl Iterator<Item = &CertificateFile> {
        self.files_by_cluster.values().flatten()
    }

    /// Matches files by the cluster's name, or else by its folder's name, because some cluster
    /// names are not valid file names.
    pub fn files_of(&self, cluster: &Cluster) -> &[CertificateFile] {
        match self.files_named(&cluster.name) {
            [] => self.files_named(&cluster.folder),
            files => files,
        }
    }

    fn files_named(&self, stem: &str) -> &[CertificateFile] {
        self.files_by_cluster.get(&Self::key(stem)).map_or(&[], Vec::as_slice)
    }

    pub fn usable_for(
        &self,
        cluster: Option<&Cluster>,
        now: Timestamp,
    ) -> Result<Arc<Certificate>, CertificateError> {
        let Some(cluster) = cluster else {
            let only = self.files().next().filter(|_| self.files().count() == 1);
            return only.ok_or(CertificateError::NoCluster)?.usable_for_row(now);
        };
        let [file, others @ ..] = self.files_of(cluster) else {
            let is_file_name =
                !cluster.name.contains(['/', '\\', ':', '*', '?', '"', '<', '>', '|']);
            let stem = if is_file_name { &cluster.name } else { &cluster.folder };
            return Err(CertificateError::Missing { file: format!("{}.pem", short_name(stem)) });
        };
        if let Some(other) = others.iter().find(|other| other.contents != file.contents) {
            return Err(CertificateError::Conflict {
                first: file.name.clone(),
                second: other.name.clone(),
            });
        }
        file.usable_for_row(now)
    }
}
