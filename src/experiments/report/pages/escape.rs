//! Keeps text from manifests and files as text in Markdown, HTML and LaTeX.

use std::fmt::Write;

use crate::experiments::manifest::{MATHEMATICS_MARK, Typeset};

/// Escapes a text, and sets the formulas that stand between marks in it.
fn with_mathematics(text: &str, escape: impl Fn(&str) -> String, set: impl Fn(Typeset) -> String) -> String {
    let pieces = text.split(MATHEMATICS_MARK).enumerate().map(|(position, piece)| {
        let formula = (position % 2 == 1).then(|| Typeset::of(piece).ok()).flatten();
        formula.map_or_else(|| escape(piece), &set)
    });
    pieces.collect()
}

/// Escapes the text of a paragraph, a heading or a table cell.
pub(crate) fn markdown(text: &str) -> String {
    with_mathematics(text.trim(), markdown_piece, |formula| formula.html)
}

/// Escapes a piece of a sentence, whose outer spaces matter.
pub(crate) fn markdown_piece(text: &str) -> String {
    let marks: Vec<char> = text.chars().collect();
    let leading_digits = marks.iter().take_while(|mark| mark.is_ascii_digit()).count();
    let mut escaped = String::new();
    for (at, &mark) in marks.iter().enumerate() {
        let (before, after) = (at.checked_sub(1).map(|at| marks[at]), marks.get(at + 1).copied());
        let needs_backslash = match mark {
            '\\' | '`' | '*' | '[' | ']' | '|' | '~' | '#' | '$' => true,
            // Inside a word it is no emphasis, and instance names are full of it.
            '_' => ![before, after].iter().all(|side| side.is_some_and(char::is_alphanumeric)),
            // These would start a list or a rule.
            '-' | '+' | '=' => at == 0 && after.is_none_or(|after| !after.is_ascii_digit()),
            '.' | ')' => at == leading_digits && at > 0 && after.is_none_or(char::is_whitespace),
            _ => false,
        };
        match mark {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            _ if mark.is_control() => escaped.push(' '),
            _ if needs_backslash => escaped.extend(['\\', mark]),
            _ => escaped.push(mark),
        }
    }
    escaped
}

pub(crate) fn html(text: &str) -> String {
    with_mathematics(text, html_piece, |formula| formula.html)
}

fn html_piece(text: &str) -> String {
    let mut escaped: Vec<u8> = Vec::new();
    tera::escape_html(text, &mut escaped).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&escaped).into_owned()
}

/// Escapes text for pdflatex without any package. A character that its fonts lack is shown by its code point.
pub(crate) fn latex(text: &str) -> String {
    with_mathematics(text, latex_piece, |formula| format!("${}$", formula.latex))
}

fn latex_piece(text: &str) -> String {
    const NOT_IN_DEFAULT_FONTS: &str = "ÐðÞþĄąĘęĐđĦħĮįĸĿŀŉŊŋŦŧŲųſ";
    let mut escaped = String::new();
    let mut marks = text.chars().peekable();
    while let Some(mark) = marks.next() {
        let _ = match mark {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => write!(escaped, "\\{mark}"),
            // After `\\` these would be read as its options.
            '[' | ']' | '*' => write!(escaped, "{{{mark}}}"),
            '-' | '\'' if marks.peek() == Some(&mark) => write!(escaped, "{mark}{{}}"),
            '-' if escaped.is_empty() && marks.peek().is_some_and(char::is_ascii_digit) => {
                escaped.write_str("$-$")
            }
            '\u{a0}' => escaped.write_char('~'),
            _ if mark.is_control() || mark.is_whitespace() => escaped.write_char(' '),
            _ => match latex_command(mark) {
                Some(command) => escaped.write_str(command),
                None if mark.is_ascii() => escaped.write_char(mark),
                None if ('À'..='ž').contains(&mark) && !NOT_IN_DEFAULT_FONTS.contains(mark) => {
                    escaped.write_char(mark)
                }
                None => write!(escaped, "{{[}}U+{:04X}{{]}}", u32::from(mark)),
            },
        };
    }
    escaped
}

fn latex_command(mark: char) -> Option<&'static str> {
    Some(match mark {
        // These have a meaning in LaTeX, or print as another sign in its default font.
        '\\' => r"\textbackslash{}",
        '~' => r"\textasciitilde{}",
        '^' => r"\textasciicircum{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        '"' => r"\texttt{\char34}",
        '`' => r"\textasciigrave{}",

        // The tick of the AMS fonts, which every TeX has, without their package.
        '✓' => r"{\usefont{U}{msa}{m}{n}X}",

        // Punctuation.
        '–' => "--",
        '—' => "---",
        '‘' => "`",
        '’' => "'",
        '“' => "``",
        '”' => "''",
        '…' => r"\dots{}",

        // These exist only in mathematics mode.
        '−' => "$-$",
        '×' => r"$\times$",
        '÷' => r"$\div$",
        '·' => r"$\cdot$",
        '±' => r"$\pm$",
        '≤' => r"$\le$",
        '≥' => r"$\ge$",
        '≈' => r"$\approx$",
        '≠' => r"$\neq$",
        '†' => r"$\dagger$",
        '½' => r"$\frac12$",
        '¼' => r"$\frac14$",
        'ε' => r"$\varepsilon$",
        'µ' | 'μ' => r"$\mu$",
        _ => return None,
    })
}

/// A name as it can stand in an anchor or in the name of a file.
pub(crate) fn safe_name(name: &str) -> String {
    name.replace(|mark: char| !mark.is_ascii_alphanumeric(), "-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        assert_eq!(markdown("a_b & 50% <i>|x _y_ [z](u)"), r"a_b &amp; 50% &lt;i&gt;\|x \_y\_ \[z\](u)");
        assert_eq!(markdown("1. one\n# two"), r"1\. one \# two");
        assert_eq!(markdown("-1.5"), "-1.5");
        assert_eq!(
            latex(r"a_b & 50% <i>|\x"),
            r"a\_b \& 50\% \textless{}i\textgreater{}\textbar{}\textbackslash{}x"
        );
        assert_eq!(latex("[--] Erdős 中"), "{[}-{}-{]} Erdős {[}U+4E2D{]}");
    }
}
