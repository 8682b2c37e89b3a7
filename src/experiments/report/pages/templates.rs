//! The tera templates. Every value is escaped for its language unless a template says otherwise.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;
use tera::{Context, Delimiters, Tera};

use super::escape;
use crate::error::{Result, error};
use crate::experiments::files::project::{Project, TEMPLATES};
use crate::experiments::manifest::MATHEMATICS_MARK;
use crate::formats::syntax::text;
use crate::wording::listed;

/// The article's prose, and the numbers and references that it uses.
pub(crate) const ARTICLE: &str = "article.md";
pub(crate) const ARTICLE_DATA: &str = "article.yaml";
/// The prose around the paper's tables, which is a page of its own and a part of the article.
pub(crate) const PAPER_TABLES: &str = "paper-tables.md";
pub(crate) const PROSE: [&str; 2] = [ARTICLE, PAPER_TABLES];

pub(crate) struct Templates {
    /// The text of each template, by its file name.
    texts: BTreeMap<String, String>,
    /// The path of each template that was read from disk.
    pub(crate) paths: BTreeMap<String, PathBuf>,
    markdown: Tera,
    latex: Tera,
    html: Tera,
}

impl Templates {
    /// The project's templates, and those of a folder in their place.
    pub(crate) fn new(project: &Project, overrides: Option<&Path>) -> Result<Self> {
        let mut texts: BTreeMap<String, String> = BTreeMap::new();
        let mut paths: BTreeMap<String, PathBuf> = BTreeMap::new();
        // The checkout of an earlier release lacks some templates.
        for project in [&project.built_in(), project] {
            for name in project.file_names(TEMPLATES).into_iter().filter(|name| is_template(name)) {
                let path = Path::new(TEMPLATES).join(&name);
                texts.insert(name.clone(), project.read_text(&path)?);
                paths.extend(project.on_disk(path).map(|path| (name, path)));
            }
        }

        if let Some(folder) = overrides {
            let (mut replaced, names) = (false, listed(texts.keys()));
            for (name, path) in templates_in(folder)? {
                let bytes = text::read_bytes(&path)?;
                let content =
                    text::decode(&bytes, None).map_err(|error| error.in_file(path.display()))?.content;
                replaced |= texts.insert(name.clone(), content.into_owned()).is_some();
                paths.insert(name, path);
            }
            if !replaced {
                return Err(
                    error!("replaces no template; expected some of {names}").in_file(folder.display())
                );
            }
        }

        Ok(Self {
            markdown: loaded(markdown_engine(), &[".md"], &texts)?,
            latex: loaded(latex_engine()?, &[".tex"], &texts)?,
            html: loaded(html_engine(), &[".html", ".css", ".js"], &texts)?,
            texts,
            paths,
        })
    }

    pub(crate) fn text(&self, name: &str) -> &str {
        self.texts.get(name).map_or("", String::as_str)
    }

    /// Renders a template with one variable.
    pub(super) fn render(&self, template: &str, key: &'static str, value: &impl Serialize) -> Result<String> {
        self.render_in(template, &context(key, value))
    }

    /// The template's extension tells its language.
    pub(super) fn render_in(&self, template: &str, context: &Context) -> Result<String> {
        let tera = match template.rsplit('.').next() {
            Some("md") => &self.markdown,
            Some("tex") => &self.latex,
            _ => &self.html,
        };
        Ok(tera.render(template, context).map_err(failed)?.trim().to_owned() + "\n")
    }
}

/// One variable, for any number of templates.
pub(super) fn context(key: &'static str, value: &impl Serialize) -> Context {
    let mut context = Context::new();
    context.insert(key, value);
    context
}

/// The name and the path of each template in a folder.
fn templates_in(folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    let entries = std::fs::read_dir(folder)
        .map_err(|cause| error!("cannot be read: {cause}").in_file(folder.display()))?;
    let named =
        entries.flatten().map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()));
    Ok(named.filter(|(name, path)| is_template(name) && path.is_file()).collect())
}

fn markdown_engine() -> Tera {
    let mut tera = Tera::new();
    tera.set_escape_fn(|text, out| out.write_all(escape::markdown(text).as_bytes()));
    tera
}

fn html_engine() -> Tera {
    let mut tera = Tera::new();
    // A page has some hundred thousand values, and hardly any of them has mathematics.
    tera.set_escape_fn(|text, out| match text.contains(MATHEMATICS_MARK) {
        true => out.write_all(escape::html(text).as_bytes()),
        false => tera::escape_html(text, out),
    });
    tera
}

fn latex_engine() -> Result<Tera> {
    let mut tera = Tera::new();
    tera.set_escape_fn(|text, out| out.write_all(escape::latex(text).as_bytes()));

    // Braces and percent signs are LaTeX's own.
    let delimiters = Delimiters {
        block_start: "<%".into(),
        block_end: "%>".into(),
        variable_start: "<<".into(),
        variable_end: ">>".into(),
        comment_start: "<#".into(),
        comment_end: "#>".into(),
    };
    tera.set_delimiters(delimiters).map_err(failed)?;
    Ok(tera)
}

fn is_template(name: &str) -> bool {
    name == ARTICLE_DATA
        || [".md", ".tex", ".html", ".css", ".js"].iter().any(|extension| name.ends_with(extension))
}

fn loaded(mut tera: Tera, extensions: &[&'static str], texts: &BTreeMap<String, String>) -> Result<Tera> {
    tera.autoescape_on([extensions[0]]);
    let own = texts.iter().filter(|(name, _)| extensions.iter().any(|extension| name.ends_with(extension)));
    // Prose has a filter and a syntax of its own, so it is loaded where it is written.
    tera.add_raw_templates(own.filter(|(name, _)| !PROSE.contains(&name.as_str()))).map_err(failed)?;
    Ok(tera)
}

pub(crate) fn failed(cause: tera::Error) -> crate::Error {
    error!("a template failed: {cause}")
}
