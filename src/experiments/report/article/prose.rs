//! A sentence with its emphasis and its links, written out in each of the report's three languages.

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};
use serde::Serialize;

use crate::experiments::report::pages::escape;

#[derive(Default, Serialize)]
pub(crate) struct Prose {
    markdown: String,
    html: String,
    latex: String,
}

/// Something in the article that can be referred to.
#[derive(Clone)]
pub(super) struct Target {
    /// What the text calls it, such as `Table C.1`.
    pub(super) name: String,
    pub(super) anchor: String,
    /// What LaTeX calls it.
    pub(super) label: String,
}

impl Prose {
    /// `find` gives the target of a reference such as `table:NAME`. `<table:NAME>` is set as the
    /// target's name, and `[words](table:NAME)` as those words.
    pub(super) fn new(events: &[Event<'_>], find: &mut dyn FnMut(&str) -> Target) -> Self {
        let mut prose = Self::default();
        let mut events = events.iter();
        while let Some(event) = events.next() {
            match event {
                Event::Text(text) | Event::InlineHtml(text) => prose.push_text(text),
                Event::SoftBreak | Event::HardBreak => prose.push_text(" "),
                Event::Code(code) => prose.push(
                    &format!("`{code}`"),
                    &format!("<code>{}</code>", escape::html(code)),
                    &format!("\\texttt{{{}}}", escape::latex(code)),
                ),
                Event::Start(Tag::Emphasis) => prose.push("*", "<i>", "\\emph{"),
                Event::End(TagEnd::Emphasis) => prose.push("*", "</i>", "}"),
                Event::Start(Tag::Strong) => prose.push("**", "<b>", "\\textbf{"),
                Event::End(TagEnd::Strong) => prose.push("**", "</b>", "}"),
                Event::Start(Tag::Link { link_type, dest_url, .. }) => {
                    let inner = events.by_ref().take_while(|event| **event != Event::End(TagEnd::Link));
                    let words = Self::new(&inner.cloned().collect::<Vec<Event<'_>>>(), find);
                    prose.push_link(dest_url, Some(words).filter(|_| *link_type != LinkType::Autolink), find);
                }
                _ => {}
            }
        }
        prose
    }

    fn of_text(text: &str) -> Self {
        Self { markdown: escape::markdown_piece(text), html: escape::html(text), latex: escape::latex(text) }
    }

    fn push(&mut self, markdown: &str, html: &str, latex: &str) {
        self.markdown += markdown;
        self.html += html;
        self.latex += latex;
    }

    fn push_text(&mut self, text: &str) {
        let Self { markdown, html, latex } = Self::of_text(text);
        self.push(&markdown, &html, &latex);
    }

    fn push_link(&mut self, destination: &str, words: Option<Self>, find: &mut dyn FnMut(&str) -> Target) {
        let (address, words, latex) = if destination.starts_with("https://") {
            let url = destination.replace('%', "\\%").replace('#', "\\#");
            let latex = match &words {
                Some(words) => format!("\\href{{{url}}}{{{}}}", words.latex),
                None => format!("\\url{{{url}}}"),
            };
            (destination.to_owned(), words.unwrap_or_else(|| Self::of_text(destination)), latex)
        } else if destination.contains(':') {
            let target = find(destination);
            let words = words.unwrap_or_else(|| Self::of_text(&target.name));
            let latex = format!("\\hyperref[{}]{{{}}}", target.label, words.latex);
            (format!("#{}", target.anchor), words, latex)
        } else {
            // A PDF travels without the files beside it, so there the words stand alone.
            let words = words.unwrap_or_default();
            let latex = words.latex.clone();
            (destination.to_owned(), words, latex)
        };
        let html = format!("<a href=\"{}\">{}</a>", escape::html(&address), words.html);
        self.push(&format!("[{}]({address})", words.markdown), &html, &latex);
    }
}
