//! The tera templates. Every value is escaped for its language unless a template says otherwise.

use serde::Serialize;
use tera::{Context, Delimiters, Tera};

use super::escape;
use crate::builtin;
use crate::error::{Result, error};

pub(super) struct Templates {
    markdown: Tera,
    latex: Tera,
}

impl Templates {
    pub(super) fn new() -> Result<Self> {
        let mut markdown = Tera::new();
        markdown.set_escape_fn(|text, out| out.write_all(escape::markdown(text).as_bytes()));
        let mut latex = Tera::new();
        latex.set_escape_fn(|text, out| out.write_all(escape::latex(text).as_bytes()));
        // Braces and percent signs are LaTeX's own.
        let delimiters = Delimiters {
            block_start: "<%".into(),
            block_end: "%>".into(),
            variable_start: "<<".into(),
            variable_end: ">>".into(),
            comment_start: "<#".into(),
            comment_end: "#>".into(),
        };
        latex.set_delimiters(delimiters).map_err(failed)?;
        Ok(Self { markdown: loaded(markdown, ".md")?, latex: loaded(latex, ".tex")? })
    }

    pub(super) fn markdown(
        &self,
        template: &str,
        key: &'static str,
        value: &(impl Serialize + ?Sized),
    ) -> Result<String> {
        render(&self.markdown, template, key, value)
    }

    pub(super) fn latex(
        &self,
        template: &str,
        key: &'static str,
        value: &(impl Serialize + ?Sized),
    ) -> Result<String> {
        render(&self.latex, template, key, value)
    }
}

fn loaded(mut tera: Tera, extension: &'static str) -> Result<Tera> {
    tera.autoescape_on([extension]);
    let files =
        builtin::TEMPLATES.files().filter_map(|file| Some((file.path().to_str()?, file.contents_utf8()?)));
    tera.add_raw_templates(files.filter(|(name, _)| name.ends_with(extension))).map_err(failed)?;
    Ok(tera)
}

fn render(
    tera: &Tera,
    template: &str,
    key: &'static str,
    value: &(impl Serialize + ?Sized),
) -> Result<String> {
    let mut context = Context::new();
    context.insert(key, value);
    Ok(tera.render(template, &context).map_err(failed)?.trim().to_owned() + "\n")
}

fn failed(cause: tera::Error) -> crate::Error {
    error!("a template failed: {cause}")
}
