//! The mathematics that a caption or a note may hold: a small part of TeX's notation, set anew in each language.
//!
//! Nothing that the user wrote is passed on unread, so no other command or tag can get into a page. A checked text has
//! each formula between two [`MARK`]s, and the pages set those when they escape the text.

use std::iter::Peekable;
use std::str::Chars;

use crate::error::{Result, bail, error};
use crate::wording::quoted;

/// Unicode reserves this character for use inside programs.
pub(crate) const MARK: char = '\u{fdd0}';
const MOST_DEPTH: usize = 16;

/// Each command of LaTeX's own, followed by the sign that it prints.
const SYMBOLS: &str = "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ iota ι kappa κ \
    lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω \
    Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω ell ℓ infty ∞ prime ′ \
    le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ ll ≪ gg ≫ approx ≈ sim ∼ propto ∝ in ∈ subseteq ⊆ to → mid ∣ \
    times × cdot ⋅ div ÷ pm ± ast ∗ star ⋆ cup ∪ cap ∩ sum ∑ prod ∏ dots … ldots … cdots ⋯ \
    lceil ⌈ rceil ⌉ lfloor ⌊ rfloor ⌋ langle ⟨ rangle ⟩ | ‖ { { } } % % \
    min min max max log log ln ln exp exp";

/// A formula in each language. Its HTML has no sign that Markdown would read, so it serves there too.
#[derive(Default)]
pub(crate) struct Typeset {
    pub(crate) latex: String,
    pub(crate) html: String,
}

/// Checks each `$…$` of a text, and puts it between marks. `\$` is a dollar sign.
pub(super) fn marked(text: &str) -> Result<String> {
    let text = text.replace(MARK, "\u{fffd}");
    let pieces = text.split("\\$").map(|piece| piece.replace('$', &MARK.to_string()));
    let marked = pieces.collect::<Vec<String>>().join("$");
    if !marked.matches(MARK).count().is_multiple_of(2) {
        bail!("a `$` opens mathematics that no other closes; close it, or write `\\$` for a dollar sign");
    }
    for formula in marked.split(MARK).skip(1).step_by(2) {
        Typeset::of(formula).map_err(|cause| error!("in the mathematics {}, {cause}", quoted(formula)))?;
    }
    Ok(marked)
}

impl Typeset {
    pub(crate) fn of(formula: &str) -> Result<Self> {
        if formula.trim().is_empty() {
            bail!("there is nothing; a formula stands between single `$` signs");
        }
        Reader { rest: formula.chars().peekable(), depth: 0, is_upright: false }.row(None)
    }

    fn new(latex: impl Into<String>, html: impl Into<String>) -> Self {
        Self { latex: latex.into(), html: html.into() }
    }

    /// The HTML, in brackets if it is more than one letter or number.
    fn as_operand(&self) -> String {
        let is_simple = self.latex.len() == 1 || self.latex.chars().all(|sign| sign.is_ascii_digit());
        if is_simple { self.html.clone() } else { format!("({})", self.html) }
    }
}

struct Reader<'a> {
    rest: Peekable<Chars<'a>>,
    depth: usize,
    /// Within `\mathrm` and its like, where letters are not italic and spaces count.
    is_upright: bool,
}

impl Reader<'_> {
    /// Atoms with their scripts, up to `end`.
    fn row(&mut self, end: Option<char>) -> Result<Typeset> {
        let mut row = Typeset::default();
        // TeX refuses a second script of the same kind on one atom.
        let mut scripts: Vec<char> = Vec::new();
        loop {
            let part = match self.rest.next() {
                next if next == end => return Ok(row),
                None => bail!("a `{{` is not closed"),
                Some(sign @ ('_' | '^' | '\'')) => {
                    let (script, tag) = if sign == '_' { ('_', "sub") } else { ('^', "sup") };
                    if scripts.contains(&script) {
                        bail!("`{sign}` gives a second script of its kind; group them with braces");
                    }
                    scripts.push(script);
                    if sign == '\'' {
                        Typeset::new("^{\\prime}", "′")
                    } else {
                        let Typeset { latex, html } = self.argument()?;
                        Typeset::new(format!("{script}{{{latex}}}"), format!("<{tag}>{html}</{tag}>"))
                    }
                }
                Some(sign) if sign.is_whitespace() => {
                    Typeset::new(if self.is_upright { "\\ " } else { "" }, " ")
                }
                Some(sign) => {
                    scripts.clear();
                    self.atom(sign)?
                }
            };
            row.latex += &part.latex;
            row.html += &part.html;
        }
    }

    /// What follows a script's sign or a command: one atom, or a group without its braces.
    fn argument(&mut self) -> Result<Typeset> {
        match self.rest.find(|sign| !sign.is_whitespace()) {
            Some('{') => self.nested(|reader| reader.row(Some('}'))),
            Some('}' | '_' | '^') | None => bail!("an argument is missing, such as the 1 of `L_1`"),
            Some(sign) => self.nested(|reader| reader.atom(sign)),
        }
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Typeset>) -> Result<Typeset> {
        if self.depth == MOST_DEPTH {
            bail!("there are more than {MOST_DEPTH} levels");
        }
        self.depth += 1;
        let inner = read(self);
        self.depth -= 1;
        inner
    }

    fn atom(&mut self, sign: char) -> Result<Typeset> {
        Ok(match sign {
            '\\' => self.command()?,
            '{' => {
                let group = self.nested(|reader| reader.row(Some('}')))?;
                Typeset::new(format!("{{{}}}", group.latex), group.html)
            }
            '}' => bail!("a `}}` closes nothing"),
            'a'..='z' | 'A'..='Z' if !self.is_upright => Typeset::new(sign, format!("<i>{sign}</i>")),
            '-' => Typeset::new(sign, "−"),
            '<' | '>' | '*' | '|' | '[' | ']' | '!' => Typeset::new(sign, format!("&#{};", u32::from(sign))),
            _ if sign.is_ascii_alphanumeric() || "+=/(),.:;".contains(sign) => Typeset::new(sign, sign),
            _ => match symbols().find(|(_, printed)| !sign.is_ascii() && printed.starts_with(sign)) {
                Some((name, printed)) => Typeset::new(format!("\\{name} "), printed),
                None => bail!("{} cannot be set; put it outside the `$` signs", quoted(&sign.to_string())),
            },
        })
    }

    fn command(&mut self) -> Result<Typeset> {
        let mut name: String = std::iter::from_fn(|| self.rest.next_if(char::is_ascii_alphabetic)).collect();
        if name.is_empty() {
            name.extend(self.rest.next());
        }
        Ok(match name.as_str() {
            "," | ";" | " " => Typeset::new(format!("\\{name}"), " "),
            "frac" => {
                let (above, below) = (self.argument()?, self.argument()?);
                let html = format!("{}/{}", above.as_operand(), below.as_operand());
                Typeset::new(format!("\\frac{{{}}}{{{}}}", above.latex, below.latex), html)
            }
            "sqrt" if self.rest.peek() == Some(&'[') => {
                bail!("`\\sqrt` takes no index; write a power such as `x^{{1/3}}`")
            }
            "sqrt" => {
                let radicand = self.argument()?;
                Typeset::new(format!("\\sqrt{{{}}}", radicand.latex), format!("√{}", radicand.as_operand()))
            }
            "bar" | "hat" | "tilde" | "mathcal" => {
                let Typeset { latex, html } = self.argument()?;
                let accents = [("bar", "\u{304}"), ("hat", "\u{302}"), ("tilde", "\u{303}")];
                let accent = accents.iter().find(|(own, _)| *own == name).map_or("", |(_, accent)| accent);
                // A combining accent must follow its letter inside the same tag.
                let (letters, tail) = html.split_at(html.strip_suffix("</i>").map_or(html.len(), str::len));
                Typeset::new(format!("\\{name}{{{latex}}}"), format!("{letters}{accent}{tail}"))
            }
            // `\text` would need a package.
            "mathrm" | "text" | "mathbf" => {
                let was_upright = std::mem::replace(&mut self.is_upright, true);
                let Typeset { latex, html } = self.argument()?;
                self.is_upright = was_upright;
                match name.as_str() {
                    "mathbf" => Typeset::new(format!("\\mathbf{{{latex}}}"), format!("<b>{html}</b>")),
                    _ => Typeset::new(format!("\\mathrm{{{latex}}}"), html),
                }
            }
            _ => match symbols().find(|(own, _)| *own == name) {
                Some((_, printed)) => Typeset::new(format!("\\{name} "), printed),
                None => bail!(
                    "{} is not among the commands that captions take, such as Greek letters, `\\le`, `\\sum`, \
                     `\\frac`, `\\sqrt` and `\\mathrm`",
                    quoted(&format!("\\{name}"))
                ),
            },
        })
    }
}

fn symbols() -> impl Iterator<Item = (&'static str, &'static str)> {
    SYMBOLS.split(' ').step_by(2).zip(SYMBOLS.split(' ').skip(1).step_by(2))
}
