//! The report that `discover.sh` writes. Its columns are a public interface: see docs/reference.md.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use crate::model::Timestamp;
use crate::model::fleet::Fleet;
use crate::model::fleet::claims::Unsaved;
use crate::model::inventory::{Inventory, Probe, ScanTime};
use crate::model::plan::file::table::{DELIMITERS, Line, lines, value_of};
use crate::model::plan::file::{FileError, MAX_ROWS, plain_text};
use crate::model::text::encoding::is_damaged;
use crate::model::text::time::parse_iso_time;
use crate::model::text::{keyword, one_line, tidy};

/// Above the header, a line with fewer values is a title or a progress message.
const VALUES_OF_A_ROW: usize = 4;

/// Version 1 lacks the later columns, `notes` and `previousClientId`.
const REQUIRED_COLUMNS: &str = "context namespace deployment kind secretName clientId owner address \
                                target status problem scannedAt clustersChecked";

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
    #[error("{}", tr!(
        "Line {line} of the report has the time “{time}”, which cannot be read. A spreadsheet may \
         have changed it. Choose the file as discover.sh wrote it.",
        line = _0,
        time = _1
    ))]
    BadTime(usize, String),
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
    /// The rows of each scan of each cluster. A scan that found no probes has none.
    scans: BTreeMap<(String, Timestamp), Vec<Probe>>,
    /// What each run of the script says that it checked. Version 1 names no cluster without probes.
    counts_by_time: BTreeMap<Timestamp, usize>,
}

impl Report {
    /// One bad line refuses the whole file, because a missing row would read as "nothing there".
    pub fn from_text(text: &str) -> Result<Self, ReportError> {
        let text = plain_text(text)?;
        let has_header = |delimiter: &u8| {
            lines(&text, *delimiter).take(MAX_ROWS).any(|line| Header::of(&line).is_some())
        };
        let delimiter =
            DELIMITERS.into_iter().rev().find(has_header).ok_or(ReportError::NoHeader)?;
        let mut report = Self::default();
        // Joined reports each have a header, whose width differs between versions. Sorting moves them.
        let mut headers = HashMap::new();
        let mut early = Vec::new();
        for (count, line) in lines(&text, delimiter).enumerate() {
            if count > MAX_ROWS {
                return Err(FileError::TooManyRows.into());
            }
            let is_title =
                || line.cells.iter().filter(|cell| !cell.is_empty()).count() < VALUES_OF_A_ROW;
            if let Some(header) = Header::of(&line) {
                headers.insert(line.cells.len(), header);
            } else if let Some(header) = headers.get(&line.cells.len()) {
                report.add(header, &line)?;
            } else if !(headers.is_empty() && is_title()) {
                early.push(line);
            }
        }
        for line in early {
            let header = headers.get(&line.cells.len()).ok_or(ReportError::BadLine(line.number))?;
            report.add(header, &line)?;
        }
        Ok(report)
    }

    fn add(&mut self, header: &Header, line: &Line) -> Result<(), ReportError> {
        let cell = |name: &str| {
            let position = header.0.iter().position(|own| own.eq_ignore_ascii_case(name));
            let text = position.and_then(|position| line.cells.get(position));
            text.map(|text| tidy(&value_of(text))).unwrap_or_default()
        };
        let (count, time, client_id) =
            (cell("clustersChecked"), cell("scannedAt"), cell("clientId"));
        let damaged = ReportError::BadLine(line.number);
        let count = count.parse().ok().filter(|_| !line.has_odd_quote()).ok_or(damaged.clone())?;
        let time = parse_iso_time(&time)
            .ok_or_else(|| ReportError::BadTime(line.number, one_line(&time, 40)))?;
        self.counts_by_time.insert(time, count);
        let rows = self.scans.entry((cell("context"), time)).or_default();
        let problem = match (keyword(&cell("status")).as_str(), client_id.is_empty()) {
            ("noprobes", true) => return Ok(()),
            ("client", false) | ("noclient", true) => None,
            ("notchecked", true) => Some(cell("problem")),
            _ => return Err(damaged),
        };
        let probe = Probe {
            cluster: cell("context"),
            namespace: cell("namespace"),
            deployment: cell("deployment"),
            kind: cell("kind"),
            secret_name: cell("secretName"),
            previous_id: Some(cell("previousClientId"))
                .filter(|id| *id != client_id)
                .unwrap_or_default(),
            client_id,
            owner: cell("owner"),
            address: cell("address"),
            target: cell("target"),
            notes: cell("notes"),
            problem,
            ..Probe::default()
        };
        let is_named = |part: &str| !part.is_empty() && !is_damaged(part);
        let [cluster, namespace, secret_name] = probe.secret().map(is_named);
        let is_placed = cluster && namespace && (secret_name || !probe.has_volume());
        if probe.cluster.is_empty() || (probe.is_checked() && !is_placed) {
            return Err(damaged);
        }
        rows.push(probe);
        Ok(())
    }

    fn named_scans(&self) -> impl Iterator<Item = (&(String, Timestamp), &Vec<Probe>)> {
        self.scans.iter().filter(|((cluster, _), _)| !cluster.is_empty())
    }

    pub fn has_probes(&self) -> bool {
        self.scans.values().any(|rows| !rows.is_empty())
    }

    /// The clusters that were searched in full. One that was searched twice counts once.
    pub fn count_checked_clusters(&self) -> usize {
        let mut unnamed = self.counts_by_time.clone();
        let mut names = Vec::new();
        for ((cluster, time), _) in
            self.named_scans().filter(|(_, rows)| rows.iter().all(Probe::is_checked))
        {
            unnamed.entry(*time).and_modify(|count| *count = count.saturating_sub(1));
            names.push(cluster);
        }
        names.dedup();
        names.len().saturating_add(unnamed.into_values().max().unwrap_or(0))
    }

    /// `now` is by the server's clock.
    pub fn remember(&self, inventory: &mut Inventory, fleet: &Fleet, now: Timestamp) {
        for ((cluster, written), rows) in self.named_scans() {
            // The same report, loaded again, is no newer than it was.
            if inventory.cluster(cluster).is_some_and(|known| known.has_scan(*written, rows)) {
                continue;
            }
            let time = ScanTime(now.min(*written), *written);
            let sighting = |row: &Probe| {
                let known_replacements =
                    fleet.get(&row.client_id).map(|entry| entry.standing.replacements.len());
                Arc::new(Probe { time, known_replacements, ..row.clone() })
            };
            inventory.add_scan(cluster, time, rows.iter().map(sighting).collect());
            // A secret that has reached a cluster is saved.
            let held = rows.iter().filter_map(|row| fleet.get(&row.client_id));
            for entry in held.filter(|entry| entry.unsaved == Some(Unsaved::Unconfirmed)) {
                inventory.edit_client(&entry.client.id, &entry.facts, |facts| {
                    facts.saved_at = Some(time.0)
                });
            }
        }
    }
}

/// Each heading as a `keyword`.
struct Header(Vec<String>);

impl Header {
    fn of(line: &Line) -> Option<Self> {
        // This test is quick, and every row fails it, because its time starts with a digit.
        if line.cells.iter().any(|cell| cell.starts_with(|first: char| first.is_ascii_digit())) {
            return None;
        }
        let headings: Vec<_> = line.cells.iter().map(|cell| keyword(cell)).collect();
        let has = |name| headings.iter().any(|own| own.eq_ignore_ascii_case(name));
        REQUIRED_COLUMNS.split(' ').all(has).then_some(Self(headings))
    }
}
