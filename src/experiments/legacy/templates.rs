//! Users' copies of earlier templates, and checkouts of earlier releases.

use serde::Serialize;

use crate::error::Result;
use crate::experiments::analysis::claims::{Answer, Claim, Finding, Verdict};
use crate::experiments::files::project::{Project, TEMPLATES};

/// What the first release's pages read from a report.
#[derive(Default, Serialize)]
pub(crate) struct ReportFields {
    /// A list of further sections, of which there are none any more.
    elsewhere: [(); 0],
}

/// What the first release's pages read from a claim, of which they show only one verdict.
#[derive(Serialize)]
pub(crate) struct ClaimFields {
    /// The number in its first rule.
    printed: String,
    checks: Vec<Finding>,
    verdict: Verdict,
}

impl ClaimFields {
    pub(crate) fn new(claim: &Claim, reproduces: &Answer) -> Self {
        Self {
            printed: claim.printed().map_or_else(|| "–".to_owned(), |printed| printed.to_string()),
            checks: reproduces.findings.clone(),
            verdict: reproduces.verdict,
        }
    }
}

/// Where the claims are read. They go with the article, so a checkout that lacks this template of the article uses
/// the built-in ones.
pub(crate) fn source_of_claims(project: &Project, article_template: &str) -> Result<Project> {
    let has_article = project.read(format!("{TEMPLATES}/{article_template}"))?.is_some();
    Ok(if has_article { project.clone() } else { project.built_in() })
}
