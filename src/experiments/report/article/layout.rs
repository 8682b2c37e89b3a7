//! Numbers the article's sections, tables, figures and citations, and resolves the references to them.

use std::collections::{HashMap, HashSet};

use indexmap::{IndexMap, IndexSet};
use pulldown_cmark::{Event, Parser};
use serde::Serialize;

use super::counters::Counters;
use super::markup::{HeadingStyle, Inline, Node};
use super::prose::{Prose, Target};
use crate::experiments::report::Section;
use crate::experiments::report::comparison::Comparison;
use crate::experiments::report::drawing::figure::Figure;
use crate::experiments::report::exhibit::table::Table;
use crate::experiments::report::pages::escape::safe_name;
use crate::wording::quoted;

/// A part of the article. `Text` is Markdown until the references in it can be resolved.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Block<Text = Prose> {
    Heading {
        level: usize,
        number: String,
        anchor: String,
        starts_appendix: bool,
        text: Text,
    },
    Paragraph {
        text: Text,
    },
    List {
        items: Vec<Text>,
    },
    /// The caption of a table starts with its number, and that of a figure does not.
    Table {
        number: String,
        table: Box<Table>,
    },
    Figure {
        number: String,
        figure: Box<Figure>,
    },
    Bibliography {
        entries: Vec<Text>,
    },
}

pub(super) struct Layout<'a> {
    sections: &'a [Section],
    comparisons: &'a [Comparison],
    bibliography: &'a IndexMap<String, String>,
    /// What stands for a reference to something that is not there.
    missing: &'static str,
    counters: Counters,
    /// What can be linked to, by references such as `table:NAME`.
    targets: HashMap<String, Target>,
    /// Keys of the bibliography, in the order of their first citation.
    cited: IndexSet<&'a str>,
    pub(super) written_tables: Vec<Table>,
    pub(super) notes: IndexSet<String>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(
        sections: &'a [Section],
        comparisons: &'a [Comparison],
        claims: &[&str],
        bibliography: &'a IndexMap<String, String>,
        missing: &'static str,
    ) -> Self {
        let claims = (1..).zip(claims).map(|(number, id): (usize, _)| {
            let anchor = format!("claim-{id}");
            (
                format!("claim:{id}"),
                Target { name: format!("statement\u{a0}{number}"), label: anchor.clone(), anchor },
            )
        });
        Self {
            sections,
            comparisons,
            bibliography,
            missing,
            counters: Counters::default(),
            targets: claims.collect(),
            cited: IndexSet::new(),
            written_tables: Vec::new(),
            notes: IndexSet::new(),
        }
    }

    /// A reference may point forwards, so everything is numbered before any text is set.
    pub(super) fn blocks(&mut self, nodes: Vec<Node<'_>>) -> Vec<Block> {
        let placed = nodes.iter().filter_map(|node| match node {
            Node::Place { kind, name } => Some(format!("{kind}:{name}")),
            _ => None,
        });
        let mut placed: HashSet<String> = placed.collect();
        // A table whose cells stand in one of the paper's is not repeated among those of its experiment.
        for comparison in self.comparisons {
            if placed.contains(&format!("table:{}", comparison.table.name)) {
                placed.extend(comparison.sources.iter().map(|name| format!("table:{name}")));
            }
        }
        let numbered: Vec<Block<Inline<'_>>> =
            nodes.into_iter().flat_map(|node| self.number(node, &placed)).collect();
        let mut blocks: Vec<Block> = numbered.into_iter().map(|block| self.set(block)).collect();

        for block in &mut blocks {
            if let Block::Bibliography { entries } = block {
                let texts = self.cited.clone().into_iter().map(|key| &self.bibliography[key]);
                let texts: Vec<Vec<Event<'_>>> = texts.map(|text| Parser::new(text).collect()).collect();
                *entries = texts.iter().map(|text| self.prose(text)).collect();
            }
        }
        blocks
    }

    /// `placed` are the exhibits that have a place of their own, which their experiment then leaves out.
    fn number<'t>(&mut self, node: Node<'t>, placed: &HashSet<String>) -> Vec<Block<Inline<'t>>> {
        // Most nodes are a block as they stand. A place stands for exhibits, which are looked up below.
        let (kind, name) = match node {
            Node::Heading { level, anchor, style, text } => {
                return vec![self.heading(level, anchor, style, text)];
            }
            Node::Paragraph(text) => return vec![Block::Paragraph { text }],
            Node::List(items) => return vec![Block::List { items }],
            Node::Table(table) => {
                self.written_tables.push(Table::clone(&table));
                return vec![self.table(&table, None)];
            }
            Node::Place { kind, .. } if kind == "bibliography" => {
                return vec![Block::Bibliography { entries: Vec::new() }];
            }
            Node::Place { kind, name } => (kind, name),
        };

        let mut blocks: Vec<Block<Inline<'t>>> = Vec::new();
        let compared = self.comparisons.iter().map(|comparison| &comparison.table);
        for table in compared.filter(|table| kind == "table" && table.name == name) {
            blocks.push(self.table(table, table.number));
        }
        for (position, section) in self.sections.iter().enumerate() {
            // The place of an experiment takes those of its exhibits that have no place of their own.
            let is_wanted = |own_kind: &str, own_name: &str| match kind.as_str() {
                "experiment" => {
                    name == position.to_string() && !placed.contains(&format!("{own_kind}:{own_name}"))
                }
                _ => (own_kind, own_name) == (&kind, &name),
            };
            for table in section.tables.iter().filter(|table| is_wanted("table", &table.name)) {
                blocks.push(self.table(table, table.number.filter(|_| kind == "table" && !section.is_study)));
            }
            for figure in section.figures.iter().filter(|figure| is_wanted("figure", &figure.name)) {
                blocks.push(self.figure(figure));
            }
        }

        if blocks.is_empty() && kind != "experiment" {
            self.notes.insert(format!(
                "the article has a place for the {kind} {}, which no experiment makes",
                quoted(&name)
            ));
        }
        blocks
    }

    fn heading<Text>(
        &mut self,
        level: usize,
        anchor: Option<String>,
        style: HeadingStyle,
        text: Text,
    ) -> Block<Text> {
        let number = self.counters.next_heading(level, style);
        let anchor = anchor.unwrap_or_else(|| format!("section-{}", self.targets.len()));
        let word = if self.counters.is_in_appendix { "Appendix" } else { "Section" };
        let target =
            Target { name: format!("{word}\u{a0}{number}"), anchor: anchor.clone(), label: anchor.clone() };
        self.targets.insert(format!("section:{anchor}"), target);
        Block::Heading { level, number, anchor, starts_appendix: style == HeadingStyle::Appendix, text }
    }

    fn table<Text>(&mut self, table: &Table, number_in_paper: Option<u32>) -> Block<Text> {
        let number = number_in_paper.map_or_else(|| self.counters.next_table(), |number| number.to_string());
        self.add_exhibit("Table", &table.name, &number);
        let mut table = table.clone();
        table.caption = format!("Table {number}. {}", table.caption_without_number);
        Block::Table { number, table: Box::new(table) }
    }

    fn figure<Text>(&mut self, figure: &Figure) -> Block<Text> {
        let number = self.counters.next_figure();
        self.add_exhibit("Figure", &figure.name, &number);
        Block::Figure { number, figure: Box::new(figure.clone()) }
    }

    fn add_exhibit(&mut self, word: &str, name: &str, number: &str) {
        let kind = word.to_lowercase();
        let (anchor, label) = (format!("{kind}-{name}"), format!("{}:{name}", &kind[..3]));
        self.targets.insert(
            format!("{kind}:{name}"),
            Target { name: format!("{word}\u{a0}{number}"), anchor, label },
        );
    }

    fn set(&mut self, block: Block<Inline<'_>>) -> Block {
        match block {
            Block::Heading { level, number, anchor, starts_appendix, text } => {
                Block::Heading { level, number, anchor, starts_appendix, text: self.prose(&text) }
            }
            Block::Paragraph { text } => Block::Paragraph { text: self.prose(&text) },
            Block::List { items } => {
                Block::List { items: items.iter().map(|item| self.prose(item)).collect() }
            }
            Block::Table { number, table } => Block::Table { number, table },
            Block::Figure { number, figure } => Block::Figure { number, figure },
            Block::Bibliography { .. } => Block::Bibliography { entries: Vec::new() },
        }
    }

    fn prose(&mut self, text: &[Event<'_>]) -> Prose {
        Prose::new(text, &mut |reference| self.find(reference))
    }

    fn find(&mut self, reference: &str) -> Target {
        let citation = reference.strip_prefix("cite:").and_then(|key| self.bibliography.get_key_value(key));
        if let Some((key, _)) = citation {
            let number = self.cited.insert_full(key).0 + 1;
            let anchor = format!("reference-{number}");
            return Target { name: format!("[{number}]"), label: anchor.clone(), anchor };
        }
        self.targets.get(reference).cloned().unwrap_or_else(|| {
            self.notes.insert(format!("the article refers to {}, which it does not have", quoted(reference)));
            Target {
                name: self.missing.to_owned(),
                anchor: safe_name(reference),
                label: safe_name(reference),
            }
        })
    }
}
