//! Reads the article's Markdown into headings, paragraphs, lists, tables and places for exhibits.
//!
//! Beside plain Markdown, it knows three things. A paragraph that is only `![](figure:NAME)` places an
//! exhibit. A paragraph `Table NAME: caption` stands before each written table, and a paragraph
//! `Note: text` may follow it. A heading takes `{#anchor .unnumbered}` or `{#anchor .appendix}`.

use pulldown_cmark::{Alignment, Event, Options, Parser, Tag, TagEnd};

use crate::error::{Result, bail, error};
use crate::experiments::report::exhibit::table::{Cell, Heading, Row, Table};
use crate::experiments::report::pages::escape::safe_name;
use crate::wording::quoted;

/// The text of a paragraph, with its emphasis and its links.
pub(super) type Inline<'a> = Vec<Event<'a>>;

pub(super) enum Node<'a> {
    Heading {
        level: usize,
        anchor: Option<String>,
        style: HeadingStyle,
        text: Inline<'a>,
    },
    Paragraph(Inline<'a>),
    List(Vec<Inline<'a>>),
    Table(Box<Table>),
    /// The place of an exhibit, given by a kind such as `figure` and a name.
    Place {
        kind: String,
        name: String,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum HeadingStyle {
    Numbered,
    Unnumbered,
    /// An unnumbered heading after which sections have letters.
    Appendix,
}

pub(super) fn parse(text: &str) -> Result<Vec<Node<'_>>> {
    let mut events = Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_HEADING_ATTRIBUTES);
    let mut nodes: Vec<Node<'_>> = Vec::new();
    while let Some(event) = events.next() {
        // Take one block at a time, with everything up to its end.
        let Event::Start(tag) = event else { bail!("a horizontal rule cannot be set in all three forms") };
        let end = Event::End(tag.to_end());
        let inner: Inline<'_> = events.by_ref().take_while(|event| *event != end).collect();

        let node = match tag {
            Tag::Heading { level, id, classes, .. } => {
                let style = match classes.first().map(|class| &**class) {
                    Some("appendix") => HeadingStyle::Appendix,
                    Some("unnumbered") => HeadingStyle::Unnumbered,
                    _ => HeadingStyle::Numbered,
                };
                Node::Heading {
                    level: level as usize,
                    anchor: id.map(|id| safe_name(&id)),
                    style,
                    text: inner,
                }
            }

            // A paragraph may also be the note of the table above it, or the place of an exhibit.
            Tag::Paragraph => match (&inner[..], nodes.last_mut(), plain(&inner).strip_prefix("Note: ")) {
                (_, Some(Node::Table(table)), Some(note)) => {
                    table.notes.push(note.to_owned());
                    continue;
                }
                ([Event::Start(Tag::Image { dest_url, .. }), Event::End(_)], ..) => {
                    let (kind, name) = dest_url.split_once(':').unwrap_or(("", dest_url));
                    Node::Place { kind: kind.to_owned(), name: name.to_owned() }
                }
                _ => Node::Paragraph(inner),
            },

            Tag::List(None) if !inner.iter().any(|event| matches!(event, Event::Start(Tag::List(_)))) => {
                let items = inner.split_inclusive(|event| *event == Event::End(TagEnd::Item));
                Node::List(items.map(<[Event<'_>]>::to_vec).collect())
            }
            Tag::Table(alignments) => Node::Table(Box::new(table(nodes.pop(), &alignments, &inner)?)),
            _ => bail!(
                "expected a heading, a paragraph, a plain list or a table, found {}",
                quoted(&plain(&inner))
            ),
        };
        nodes.push(node);
    }
    Ok(nodes)
}

/// The words without their markup.
fn plain(events: &[Event<'_>]) -> String {
    let words = events.iter().map(|event| match event {
        Event::Text(text) | Event::Code(text) => text,
        Event::SoftBreak => " ",
        _ => "",
    });
    words.collect()
}

fn table(before: Option<Node<'_>>, alignments: &[Alignment], events: &[Event<'_>]) -> Result<Table> {
    let line = if let Some(Node::Paragraph(text)) = &before { plain(text) } else { String::new() };
    let (name, caption) = (line.strip_prefix("Table ").and_then(|rest| rest.split_once(": ")))
        .ok_or_else(|| error!("expected `Table NAME: caption` before a table, found {}", quoted(&line)))?;

    let is_end_of_row = |event: &Event<'_>| matches!(event, Event::End(TagEnd::TableHead | TagEnd::TableRow));
    let mut rows = events.split_inclusive(is_end_of_row).map(|row| -> Vec<Cell> {
        let cells = row.split(|event| *event == Event::End(TagEnd::TableCell)).take(alignments.len());
        cells
            .map(|cell| Cell { is_bold: cell.contains(&Event::Start(Tag::Strong)), ..plain(cell).into() })
            .collect()
    });

    let mut table = Table::default();
    (table.name, table.caption) = (safe_name(name), caption.to_owned());
    let headings = rows.next().into_iter().flatten().zip(alignments);
    table.columns =
        headings.map(|(cell, side)| Heading::new("", &cell.text, *side != Alignment::Right)).collect();
    table.rows = rows.map(|cells| Row { cells, is_apart: false, spec: None }).collect();
    table.laid_out().with_tidy_csv()
}
