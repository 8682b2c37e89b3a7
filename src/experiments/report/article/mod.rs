//! The article on the paper: prose from a template, with computed numbers, verdicts and exhibits.
//!
//! `templates/article.md` is filled in by tera ([`numbers`], [`verdicts`]), read as Markdown
//! ([`markup`]), and given numbered headings, exhibits and references ([`layout`]). The page
//! templates then set the resulting blocks in Markdown, HTML and LaTeX, so all three say the same.

mod counters;
mod layout;
mod markup;
mod numbers;
mod prose;
mod verdicts;

use std::path::Path;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub(super) use layout::Block;
use layout::Layout;
use numbers::{MISSING, Numbers, OUT_OF_DATE};
use verdicts::{Judgement, Tallies};

use super::comparison::{self, Comparison};
use super::exhibit::table::Table;
use super::pages::templates::{ARTICLE, ARTICLE_DATA, PAPER_TABLES};
use super::{Section, Templates};
use crate::Result;
use crate::experiments::analysis::claims::{AllEvidence, Measurement};
use crate::experiments::files::project::Project;
use crate::experiments::legacy;
use crate::experiments::manifest::parse_yaml;
use crate::formats::syntax::yaml::Place;

/// `templates/article.yaml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ArticleData {
    title: String,
    introduction: Vec<String>,
    findings: Vec<Finding>,
    method: String,
    figure: String,
    /// The order of the experiments and of the studies in the appendix.
    #[serde(default)]
    pub(crate) experiments: Vec<String>,
    pub(crate) studies: Vec<String>,
    numbers: IndexMap<String, Measurement>,
    bibliography: IndexMap<String, String>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Finding {
    lead: String,
    text: String,
}

/// What the article has found, for its own prose and for the project's README.
#[derive(Serialize)]
pub(super) struct Summary {
    pub(super) title: String,
    /// The lines under the title.
    introduction: Vec<String>,
    findings: Vec<Finding>,
    /// The name of the figure that goes with the findings.
    pub(super) figure: String,
    /// What the verdicts mean.
    method: String,
    claims: Vec<Judgement>,
}

pub(crate) struct Article {
    pub(super) summary: Summary,
    pub(super) blocks: Vec<Block>,
    /// The page of the paper's tables.
    pub(super) tables_page: Vec<Block>,
    comparisons: Vec<Comparison>,
    /// The tables that no experiment makes: the paper's, and those that are written out in the prose.
    pub(super) tables: Vec<Table>,
    /// Where a number, a sentence or an exhibit is missing because the experiments do not supply it.
    pub(crate) notes: Vec<String>,
}

impl ArticleData {
    pub(crate) fn read(templates: &Templates) -> Result<(Self, Place)> {
        let path = templates.paths.get(ARTICLE_DATA).map_or(Path::new(ARTICLE_DATA), |path| path);
        parse_yaml(templates.text(ARTICLE_DATA), path)
    }
}

impl Article {
    pub(crate) fn write(
        project: &Project,
        evidence: &AllEvidence<'_>,
        sections: &[Section],
        templates: &Templates,
    ) -> Result<Self> {
        let (
            ArticleData {
                title, mut introduction, mut findings, method, figure, numbers, bibliography, ..
            },
            place,
        ) = ArticleData::read(templates)?;
        let mut notes: Vec<String> = Vec::new();
        // What an outdated study lacks is missing for a reason that the user has been told.
        let (mut missing, is_current): (Vec<String>, bool) = (Vec::new(), evidence.out_of_date.is_empty());
        let project = legacy::templates::source_of_claims(project)?;
        let claims = verdicts::judge(&project, evidence, &mut notes)?;
        let comparisons = comparison::all(&project, sections, &mut missing)?;
        let mut numbers = Numbers::measure(&numbers, evidence, &place.at("numbers"), &mut notes);
        claims.iter().flat_map(Judgement::checks).for_each(|(name, check)| numbers.add_check(name, check));
        numbers.insert("tally", &Tallies::of(&claims));
        numbers.insert("claims", &claims);
        numbers.insert("out_of_date", evidence.out_of_date);
        numbers.insert("comparisons", &comparisons);

        for (at, line) in introduction.iter_mut().enumerate() {
            *line = place.at("introduction").at(at).check(numbers.fill_text(line))?;
        }
        for (at, finding) in findings.iter_mut().enumerate() {
            finding.text = place.at("findings").at(at).check(numbers.fill_text(&finding.text))?;
        }
        let method = place.at("method").check(numbers.fill_text(&method))?;

        // Users' copies of an earlier article list the tables whose captions give them the paper's numbers.
        let own_tables =
            sections.iter().filter(|section| !section.is_study).flat_map(|section| &section.tables);
        let mut paper_tables: Vec<&Table> = own_tables.filter(|table| table.number.is_some()).collect();
        paper_tables.sort_by_key(|table| table.number);
        numbers.insert("paper_tables", &paper_tables);
        numbers.insert("sections", sections);
        numbers.insert("method", &method);

        let claim_ids: Vec<&str> = claims.iter().map(|claim| claim.id.as_str()).collect();
        let mut tables: Vec<Table> = comparisons.iter().map(|comparison| comparison.table.clone()).collect();
        let mut set = |template: &str| -> Result<Vec<Block>> {
            numbers.insert("is_article", &(template == ARTICLE));
            let text = numbers.fill_markdown(template, templates)?;
            let nodes = markup::parse(&text).map_err(|error| error.in_file(template))?;
            let gap = if is_current { MISSING } else { OUT_OF_DATE };
            let mut layout = Layout::new(sections, &comparisons, &claim_ids, &bibliography, gap);
            let blocks = layout.blocks(nodes);
            layout.written_tables.retain(|written| tables.iter().all(|table| table.name != written.name));
            tables.extend(layout.written_tables);
            missing.extend(layout.notes);
            Ok(blocks)
        };
        let (blocks, tables_page) = (set(ARTICLE)?, set(PAPER_TABLES)?);
        notes.extend(missing.into_iter().filter(|_| is_current));
        let summary = Summary { title, introduction, findings, figure, method, claims };
        Ok(Self { summary, blocks, tables_page, comparisons, tables, notes })
    }

    /// The one of the paper's tables that `reproduce` prints.
    pub(crate) fn headline(&self) -> Option<&Table> {
        self.comparisons.iter().find(|comparison| comparison.is_headline).map(|comparison| &comparison.table)
    }
}
