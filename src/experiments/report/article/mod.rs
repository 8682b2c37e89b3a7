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

use super::exhibit::table::Table;
use super::pages::templates::{ARTICLE, ARTICLE_DATA};
use super::{Section, Templates};
use crate::Result;
use crate::experiments::analysis::claims::{AllEvidence, Measurement};
use crate::experiments::files::project::Project;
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
    /// The order of the studies in the appendix.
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
    /// The tables that are written out in the prose.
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
            ArticleData { title, introduction, mut findings, method, figure, numbers, bibliography, .. },
            place,
        ) = ArticleData::read(templates)?;
        let mut notes: Vec<String> = Vec::new();
        let claims = verdicts::judge(project, evidence, &mut notes)?;
        let mut numbers = Numbers::measure(&numbers, evidence, &place.at("numbers"), &mut notes);
        claims.iter().flat_map(Judgement::checks).for_each(|(name, check)| numbers.add_check(name, check));
        numbers.insert("tally", &Tallies::of(&claims));
        numbers.insert("claims", &claims);
        numbers.insert("out_of_date", evidence.out_of_date);

        for (at, finding) in findings.iter_mut().enumerate() {
            finding.text = place.at("findings").at(at).check(numbers.fill_text(&finding.text))?;
        }
        let method = place.at("method").check(numbers.fill_text(&method))?;

        // The paper's own tables are those whose captions give them its numbers.
        let own_tables =
            sections.iter().filter(|section| !section.is_study).flat_map(|section| &section.tables);
        let mut paper_tables: Vec<&Table> = own_tables.filter(|table| table.number.is_some()).collect();
        paper_tables.sort_by_key(|table| table.number);
        numbers.insert("paper_tables", &paper_tables);
        numbers.insert("sections", sections);
        numbers.insert("method", &method);

        let text = numbers.fill_markdown(ARTICLE, templates.text(ARTICLE))?;
        let nodes = markup::parse(&text).map_err(|error| error.in_file(ARTICLE))?;
        let claim_ids: Vec<&str> = claims.iter().map(|claim| claim.id.as_str()).collect();
        let is_current = evidence.out_of_date.is_empty();
        let mut layout =
            Layout::new(sections, &claim_ids, &bibliography, if is_current { MISSING } else { OUT_OF_DATE });
        let blocks = layout.blocks(nodes);
        let tables = layout.written_tables;
        // The exhibits of an outdated study are missing for a reason that the user has been told.
        notes.extend(layout.notes.into_iter().filter(|_| is_current));
        Ok(Self {
            summary: Summary { title, introduction, findings, figure, method, claims },
            blocks,
            tables,
            notes,
        })
    }
}
