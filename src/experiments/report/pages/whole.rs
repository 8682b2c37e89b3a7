//! A whole report, as the templates of its pages see it, and its files.

use std::collections::HashSet;
use std::path::Path;

use rayon::prelude::*;
use serde::Serialize;

use super::section::Section;
use super::templates::{self, Templates};
use crate::error::{Result, bail};
use crate::experiments::files::output::{self, Files};
use crate::experiments::legacy;
use crate::experiments::report::article::{Article, Block, Summary};
use crate::experiments::report::drawing::figure::Figure;
use crate::experiments::report::drawing::pdf::pdf_of;
use crate::experiments::report::exhibit::table::Table;

pub(crate) const TABLES_PAGE: &str = "paper-tables.md";

/// The project's README has the findings between these lines.
const FINDINGS_START: &str = "<!-- findings: written by `vecpack reproduce` -->\n";
const FINDINGS_END: &str = "<!-- end of findings -->";

/// What the templates of whole pages see.
#[derive(Serialize)]
pub(crate) struct Report<'a> {
    title: &'a str,
    /// Only the report on the paper has these four.
    summary: Option<&'a Summary>,
    headline: Option<&'a Figure>,
    article: &'a [Block],
    tables_page: &'a [Block],
    sections: &'a [Section],
    /// Whether any instance has a category. If not, the page leaves out the columns of the paper's three groups.
    has_categories: bool,
    #[serde(flatten)]
    legacy: legacy::templates::ReportFields,
    #[serde(skip)]
    written_tables: &'a [Table],
}

impl<'a> Report<'a> {
    pub(crate) fn of_paper(article: &'a Article, sections: &'a [Section]) -> Self {
        let summary = &article.summary;
        let mut figures = sections.iter().flat_map(|section| &section.figures);
        Self {
            title: &summary.title,
            summary: Some(summary),
            headline: figures.find(|figure| figure.name == summary.figure),
            article: &article.blocks,
            tables_page: &article.tables_page,
            sections,
            has_categories: sections.iter().any(Section::has_categories),
            legacy: Default::default(),
            written_tables: &article.tables,
        }
    }

    pub(crate) fn of_experiment(section: &'a Section) -> Self {
        Self {
            title: &section.title,
            summary: None,
            headline: None,
            article: &[],
            tables_page: &[],
            sections: std::slice::from_ref(section),
            has_categories: section.has_categories(),
            legacy: Default::default(),
            written_tables: &[],
        }
    }

    pub(crate) fn files(&self, templates: &Templates, with_pdfs: bool) -> Result<Files> {
        let (mut files, mut taken): (Files, HashSet<String>) = Default::default();
        let mut add = |path: String, content: Vec<u8>| {
            // Some file systems ignore letter case.
            if !taken.insert(path.to_lowercase()) {
                bail!("two tables or figures would be written to {path}; rename one");
            }
            files.insert(path, content);
            Ok(())
        };

        // Each table and figure is also a file of its own, with its numbers as CSV beside it.
        for table in self.sections.iter().flat_map(|section| &section.tables).chain(self.written_tables) {
            for extension in ["md", "tex"] {
                add(
                    format!("tables/{}.{extension}", table.name),
                    templates.render(&format!("table.{extension}"), "table", table)?.into(),
                )?;
            }
            add(format!("tables/{}.csv", table.name), table.csv()?)?;
            if let Some(tidy) = &table.tidy_csv {
                add(format!("tables/{}.tidy.csv", table.name), tidy.clone())?;
            }
        }
        for figure in self.sections.iter().flat_map(|section| &section.figures) {
            add(format!("figures/{}.csv", figure.name), figure.data.csv()?)?;
            // The paper's figures have their place in its article.
            let for_column = figure.column_file.as_ref().filter(|_| self.summary.is_none());
            for (suffix, svg) in
                [("", &figure.file)].into_iter().chain(for_column.map(|svg| (".column", svg)))
            {
                add(format!("figures/{}{suffix}.svg", figure.name), svg.clone().into())?;
                if with_pdfs {
                    add(
                        format!("figures/{}{suffix}.pdf", figure.name),
                        pdf_of(svg.as_bytes(), &figure.name)?,
                    )?;
                }
            }
        }

        // The pages are large, so they are rendered side by side.
        let mut pages =
            vec![("README.md", "report.md"), ("index.html", "report.html"), ("report.tex", "report.tex")];
        if self.summary.is_some() {
            pages.extend([
                ("artifact.md", "artifact.md"),
                (TABLES_PAGE, "tables-page.md"),
                ("paper-tables.html", "tables-page.html"),
                ("paper-tables.tex", "tables-page.tex"),
            ]);
        }
        let context = templates::context("report", self);
        let rendered: Vec<Result<String>> =
            pages.par_iter().map(|(_, template)| templates.render_in(template, &context)).collect();
        pages
            .iter()
            .zip(rendered)
            .try_for_each(|((file, _), content)| add((*file).to_owned(), content?.into()))?;
        Ok(files)
    }

    /// Rewrites the findings in a README, if there is one that has a place for them.
    pub(crate) fn update_readme(&self, path: &Path, templates: &Templates) -> Result<()> {
        let readme = std::fs::read_to_string(path).unwrap_or_default();
        let parts = readme
            .split_once(FINDINGS_START)
            .and_then(|(before, rest)| Some((before, rest.split_once(FINDINGS_END)?.1)));
        let Some((before, after)) = parts else { return Ok(()) };
        let findings = templates.render("findings.md", "report", self)?;
        output::save(path, [before, FINDINGS_START, &findings, FINDINGS_END, after].concat().as_bytes())
    }
}
