//! Tables made from other people's logs, kept beside the outcomes for reports that lack the logs.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, bail};
use crate::experiments::files::fingerprint::fingerprint;
use crate::experiments::files::output::Files;
use crate::experiments::manifest::{Exhibit, Manifest, TableKind};
use crate::experiments::outcomes::{LOG_TABLES_FILE, Outcomes, json_file};
use crate::experiments::report::exhibit::caveat::Caveat;
use crate::experiments::report::exhibit::table::{Heading, Row, Table};
use crate::experiments::runner::stored::Stored;
use crate::formats::from_json;

const FORMAT: u32 = 1;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct LogTables {
    format: u32,
    /// A hash of the tables and of all that they were made from.
    seal: String,
    /// The tables, by the exhibit's `content_key`, so that an edited exhibit is not shown with its old cells.
    tables: BTreeMap<String, Content>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Content {
    columns: Vec<Heading>,
    rows: Vec<Row>,
    notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    caveats: Vec<Caveat>,
}

impl Default for LogTables {
    fn default() -> Self {
        Self { format: FORMAT, seal: String::new(), tables: BTreeMap::new() }
    }
}

impl LogTables {
    /// Reads the tables, and refuses those of other outcomes or logs. A manifest without logs has none.
    pub(crate) fn read(folder: &Path, manifest: &Manifest, stored: &Stored) -> Result<Self> {
        if manifest.written.logs.is_empty() {
            return Ok(Self::default());
        }
        let tables: Self = json_file::read(&folder.join(LOG_TABLES_FILE), FORMAT)?.unwrap_or_default();
        let mut wanted = manifest.written.tables.values().filter(|exhibit| manifest.stores(exhibit));
        if tables.seal != tables.seal_for(manifest, stored)?
            || wanted.any(|exhibit| tables.get(exhibit, manifest).is_none())
        {
            bail!(
                "the comparison with the logs in {} is not that of this manifest and these outcomes",
                folder.display()
            );
        }
        Ok(tables)
    }

    /// The files of a comparison with logs; none if there was none.
    pub(crate) fn files(&self, manifest: &Manifest, stored: &Stored) -> Result<Files> {
        let outcomes: &Outcomes = &stored.outcomes;
        if outcomes.agreement.is_empty() {
            return Ok(Files::new());
        }
        // The seal is of what a reader will get, in which the last digit of a number may differ.
        let as_read: Self = from_json(&serde_json::to_string(self).map_err(Error::new)?)?;
        let sealed = Self { seal: as_read.seal_for(manifest, stored)?, ..self.clone() };
        let json = serde_json::to_string(&sealed).map_err(Error::new)? + "\n";
        Ok(Files::from([(LOG_TABLES_FILE.to_owned(), json.into_bytes()), outcomes.agreement_file()?]))
    }

    fn seal_for(&self, manifest: &Manifest, stored: &Stored) -> Result<String> {
        let contents =
            serde_json::to_string(&(&self.tables, &stored.outcomes.agreement)).map_err(Error::new)?;
        let logs = manifest.place.at("logs").canonical_text();
        Ok(fingerprint([stored.fingerprint().unwrap_or_default(), &logs, &contents]))
    }

    pub(crate) fn insert(&mut self, exhibit: &Exhibit<TableKind>, manifest: &Manifest, table: &Table) {
        let Table { columns, rows, notes, caveats, .. } = table.clone();
        self.tables
            .insert(exhibit.content_key(&manifest.written.style), Content { columns, rows, notes, caveats });
    }

    pub(crate) fn get(&self, exhibit: &Exhibit<TableKind>, manifest: &Manifest) -> Option<Table> {
        let Content { columns, rows, notes, caveats } =
            self.tables.get(&exhibit.content_key(&manifest.written.style))?.clone();
        let mut table = Table::default();
        (table.columns, table.rows, table.notes, table.caveats) = (columns, rows, notes, caveats);
        Some(table)
    }
}
