//! The report that `discover.sh` writes. Its columns are a public interface: see docs/reference.md.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::model::Timestamp;
use crate::model::fleet::Fleet;
use crate::model::instance::address::bare_host;
use crate::model::plan::file::table::{DELIMITERS, Line, MAX_LINES_ABOVE, lines, value_of};
use crate::model::plan::file::{FileError, MAX_ROWS, plain_text};
use crate::model::text::encoding::is_damaged;
use crate::model::text::time::parse_iso_time;
use crate::model::text::{keyword, spells, tidy};

const COLUMNS: [&str; 13] = [
    "context",
    "namespace",
    "deployment",
    "kind",
    "secretName",
    "clientId",
    "owner",
    "address",
    "target",
    "status",
    "problem",
    "scannedAt",
    "clustersChecked",
];

/// One probe, or a cluster or namespace that could not be searched. Unknown values are empty.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Probe {
    pub cluster: String,
    pub namespace: String,
    pub deployment: String,
    pub kind: String,
    pub secret_name: String,
    pub client_id: String,
    pub owner: String,
    pub address: String,
    pub target: String,
    pub is_checked: bool,
    pub problem: String,
    /// False for a probe that has nowhere to read a Secret from.
    pub has_volume: bool,
    pub has_password_in_secret: bool,
    /// The client from before an unfinished switch. The probe may still run with it.
    pub previous_id: String,
}

impl Probe {
    /// Equal for probes that read the same Secret.
    pub fn secret(&self) -> [&str; 3] {
        [&self.cluster, &self.namespace, &self.secret_name]
    }

    /// IBM's secure client is a tunnel that signs in for the probe.
    pub fn uses_secure_client(&self) -> bool {
        self.address.trim_end_matches('/').ends_with("/topology-processor")
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ReportError {
    #[error(transparent)]
    File(FileError),
    #[error("{}", tr!(
        "This file is not a probe report, because it lacks the header that discover.sh writes. Run \
         the script, and choose the file that it made."
    ))]
    NoHeader,
    #[error("{}", tr!(
        "Line {line} of the report is incomplete or damaged. Run discover.sh again, and save only \
         its standard output.",
        line = _0
    ))]
    BadLine(usize),
}

impl From<FileError> for ReportError {
    fn from(error: FileError) -> Self {
        match error {
            FileError::Unopened | FileError::TooLarge | FileError::TooManyRows => Self::File(error),
            FileError::Nul { line } => Self::BadLine(line),
            _ => Self::NoHeader,
        }
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Report {
    pub probes: Vec<Arc<Probe>>,
    /// The earliest, if several reports were joined.
    pub scanned_at: Option<Timestamp>,
    pub clusters_checked: usize,
    probes_by_client_id: HashMap<String, Vec<Arc<Probe>>>,
}

impl Report {
    /// One bad line refuses the whole file, because a missing row would read as "nothing there".
    pub fn from_text(text: &str) -> Result<Self, ReportError> {
        let text = plain_text(text)?;
        let header = DELIMITERS.into_iter().find_map(|delimiter| Header::find(&text, delimiter));
        let mut header = header.ok_or(ReportError::NoHeader)?;
        let mut report = Self::default();
        let mut seen = HashSet::new();
        let mut clusters_by_scan = HashMap::new();
        let header_number = header.line.number;
        let rows = lines(&text, header.delimiter).filter(|line| line.number > header_number);
        for (count, line) in rows.enumerate() {
            if count == MAX_ROWS {
                return Err(FileError::TooManyRows.into());
            }
            let Some((probe, time, clusters)) = header.read(&line) else {
                // Joined reports each have a header, which differs between versions.
                let error = ReportError::BadLine(line.number);
                header = Header::of(line, header.delimiter).ok_or(error)?;
                continue;
            };
            clusters_by_scan.insert(time, clusters);
            if let Some(probe) = probe.map(Arc::new).filter(|probe| seen.insert(probe.clone())) {
                report.add(probe);
            }
        }
        report.scanned_at = clusters_by_scan.keys().flatten().copied().min();
        report.clusters_checked = clusters_by_scan.into_values().fold(0, usize::saturating_add);
        Ok(report)
    }

    fn add(&mut self, probe: Arc<Probe>) {
        let ids = [&probe.client_id, &probe.previous_id];
        for id in ids.into_iter().filter(|id| !id.is_empty()) {
            self.probes_by_client_id.entry(id.clone()).or_default().push(probe.clone());
        }
        self.probes.push(probe);
    }

    pub fn probes_using(&self, client_id: &str) -> &[Arc<Probe>] {
        self.probes_by_client_id.get(client_id).map_or(&[], Vec::as_slice)
    }

    pub fn count_secrets_with(&self, client_id: &str) -> usize {
        self.probes_using(client_id)
            .iter()
            .map(|probe| probe.secret())
            .collect::<HashSet<_>>()
            .len()
    }

    pub fn unchecked_clusters(&self) -> HashSet<&str> {
        let unchecked = self.probes.iter().filter(|probe| !probe.is_checked);
        unchecked.map(|probe| probe.cluster.as_str()).collect()
    }

    /// The hosts by which probes reach the instance that has this fleet.
    pub fn hosts_of(&self, fleet: &Fleet) -> impl Iterator<Item = String> {
        let own = self.probes.iter().filter(|probe| fleet.get(&probe.client_id).is_some());
        own.map(|probe| bare_host(&probe.address)).filter(|host| !host.is_empty())
    }
}

struct Header<'a> {
    line: Line<'a>,
    delimiter: u8,
    /// Where each of `COLUMNS` is.
    positions: [usize; COLUMNS.len()],
    /// Version 1 of the report lacks these columns.
    later_positions: [Option<usize>; 2],
}

impl<'a> Header<'a> {
    fn find(text: &'a str, delimiter: u8) -> Option<Self> {
        lines(text, delimiter).take(MAX_LINES_ABOVE).find_map(|line| Self::of(line, delimiter))
    }

    fn of(line: Line<'a>, delimiter: u8) -> Option<Self> {
        let position = |name| line.cells.iter().position(|cell| spells(name, &keyword(cell)));
        let positions = COLUMNS.into_iter().map(position).collect::<Option<Vec<_>>>()?;
        let later_positions = ["notes", "previousClientId"].map(position);
        Some(Self { line, delimiter, positions: positions.try_into().ok()?, later_positions })
    }

    /// Returns the probe, if the scan found any, the time of its scan, and how many clusters that scan checked.
    fn read(&self, line: &Line) -> Option<(Option<Probe>, Option<Timestamp>, usize)> {
        let cell = |position: usize| {
            line.cells.get(position).map(|cell| tidy(&value_of(cell))).unwrap_or_default()
        };
        let [
            cluster,
            namespace,
            deployment,
            kind,
            secret_name,
            client_id,
            owner,
            address,
            target,
            status,
            problem,
            time,
            clusters,
        ] = self.positions.map(cell);
        let (time, clusters) = (parse_iso_time(&time), clusters.parse().ok()?);
        let is_checked = match (keyword(&status).as_str(), client_id.is_empty()) {
            ("noprobes", true) => return Some((None, time, clusters)),
            ("client", false) | ("noclient", true) => true,
            ("notchecked", true) => false,
            _ => return None,
        };
        let [notes, previous_id] =
            self.later_positions.map(|position| position.map(cell).unwrap_or_default());
        let probe = Probe {
            previous_id: Some(previous_id).filter(|id| *id != client_id).unwrap_or_default(),
            has_volume: !notes.contains("no-volume"),
            has_password_in_secret: notes.contains("password-in-secret"),
            cluster,
            namespace,
            deployment,
            kind,
            secret_name,
            client_id,
            owner,
            address,
            target,
            is_checked,
            problem,
        };
        let is_whole = line.cells.len() == self.line.cells.len() && !line.has_odd_quote();
        let is_named = |part: &str| !part.is_empty() && !is_damaged(part);
        let [cluster, namespace, secret_name] = probe.secret().map(is_named);
        let is_placed = !is_checked || (cluster && namespace && (secret_name || !probe.has_volume));
        (is_whole && is_placed).then_some((Some(probe), time, clusters))
    }
}
