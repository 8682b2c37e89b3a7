//! From analysis to files: Markdown, HTML and LaTeX through tera, and figures through plotters.
//!
//! Each `exhibit` of a manifest becomes one of the `tables` or `figures`. `pages` puts those together, and `article` adds
//! the prose on the paper, with a `comparison` of each of its tables.

mod article;
mod comparison;
mod drawing;
mod exhibit;
pub(crate) mod figures;
mod logs;
mod pages;
mod tables;

pub(crate) use article::{Article, ArticleData};
pub(crate) use drawing::marks::Marks;
pub(crate) use drawing::pdf::{is_pdf_of, pdf_of};
pub(crate) use exhibit::table::Table;
pub(crate) use logs::compare_with_logs;
pub(crate) use logs::log_tables::LogTables;
pub(crate) use pages::rehearsal::rehearse;
pub(crate) use pages::section::{LogSource, Section};
pub(crate) use pages::templates::Templates;
pub(crate) use pages::whole::{Report, TABLES_PAGE};
