//! From analysis to files: tables through tera, figures through plotters.

mod escape;
pub(crate) mod figures;
mod published;
mod section;
mod table;
mod tables;
mod templates;

use std::collections::BTreeMap;
use std::path::Path;

pub(crate) use section::{Section, check_exhibits};
use templates::Templates;

use crate::error::{Result, bail};
use crate::output;

/// The files of a report, by their paths within its folder.
pub(crate) struct Report(BTreeMap<String, String>);

impl Report {
    /// The report on the paper, with a section for each of its experiments.
    pub(crate) fn of_paper(sections: &[Section]) -> Result<Self> {
        Self::new("report.md", sections)
    }

    pub(crate) fn of_experiment(section: Section) -> Result<Self> {
        Self::new("experiment.md", &[section])
    }

    fn new(page: &str, sections: &[Section]) -> Result<Self> {
        let templates = Templates::new()?;
        let mut report = Self(BTreeMap::new());
        for section in sections {
            for table in &section.tables {
                report.add(
                    format!("tables/{}.md", table.name),
                    templates.markdown("table.md", "table", table)?,
                )?;
                report.add(
                    format!("tables/{}.tex", table.name),
                    templates.latex("table.tex", "table", table)?,
                )?;
            }
            for figure in &section.figures {
                report.add(format!("figures/{}.svg", figure.name), figure.svg.clone())?;
            }
        }
        report.add("README.md".to_owned(), templates.markdown(page, "sections", sections)?)?;
        Ok(report)
    }

    fn add(&mut self, path: String, content: String) -> Result<()> {
        // Some file systems ignore letter case.
        if self.0.keys().any(|known| known.eq_ignore_ascii_case(&path)) {
            bail!("two tables or figures would be written to {path}; rename one");
        }
        self.0.insert(path, content);
        Ok(())
    }

    pub(crate) fn save(&self, folder: &Path) -> Result<()> {
        self.0.iter().try_for_each(|(path, content)| output::save(&folder.join(path), content.as_bytes()))
    }
}
