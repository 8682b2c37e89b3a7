//! The words by which a row says that it sums up others.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::columns::Columns;
use crate::formats::meaning::key;
use crate::formats::rows::Row;

/// The words for a total, as [`key`] spells them.
const TOTALS: &str = "total totals sum sums subtotal subtotals grandtotal sumtotal overall σ ∑ \
    gesamt summe zwischensumme gesamtsumme endsumme insgesamt ergebnis gesamtergebnis teilergebnis \
    totaux soustotal totalgénéral somme totale subtotale totalecomplessivo somma totales totalgeneral suma \
    totalgeral soma totaal subtotaal eindtotaal totalt summa totalsumma delsumma ialt yhteensä \
    razem ogółem celkem součet spolu összesen összeg végösszeg részösszeg toplam geneltoplam ukupno σύνολο \
    итого итог общийитог всего сумма разом всього 合计 总计 小计 汇总 总和 合計 總計 小計 総計 集計 합계 총계 소계 \
    المجموع סה\"כ";
const AVERAGES: &str =
    "average avg mean durchschnitt mittelwert moyenne promedio média átlag среднее 平均 평균";
/// What an item may well be called, or end its name with.
const STATISTICS: &str = "min max minimum maximum median count";
/// No label is longer, in bytes.
const LONGEST: usize = 24;

static WORDS: LazyLock<Words> = LazyLock::new(Words::new);

struct Words {
    labels: HashMap<&'static str, TotalLabel>,
    /// A quick filter that spares most names the lookup. For each first letter of an ASCII label, it has one bit for
    /// each letter that such a label ends with.
    ends: [u32; 128],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum TotalLabel {
    /// `Total` or `*` where no item's name stands, so it is no item whatever its numbers.
    Certain,
    /// `Total`, which an item might be called too.
    Total,
    /// `Team A total`, or `Total Recall`.
    Phrase,
    Average,
    /// `prod-total` or `Max`, which is never enough to leave a row out.
    Faint,
    /// The row has no name.
    Blank,
}

/// `stars_are_totals` says that the table has shown `*` in place of a name, as kube-capacity's do.
#[inline]
pub(super) fn of_row(row: &Row, columns: &Columns, stars_are_totals: bool) -> Option<TotalLabel> {
    let caption = row.text(columns.caption.unwrap_or(usize::MAX));
    let mut texts = row.filled().filter(|&(column, _)| !columns.holds_numbers(column));
    if columns.name.is_some() && caption == "*" {
        return Some(TotalLabel::Certain);
    }
    if caption.is_empty() || caption == "-" {
        return match texts.find_map(|(_, cell)| of_cell(cell)) {
            Some(TotalLabel::Total) if columns.name.is_some() => Some(TotalLabel::Certain),
            label => label.or(columns.caption.map(|_| TotalLabel::Blank)),
        };
    }
    of_cell(caption).or_else(|| {
        // Beside a name, only the first column can make a row a total, as in `Total, 12 machines`.
        let is_first_total = columns.caption != Some(0) && of_cell(row.text(0)) == Some(TotalLabel::Total);
        let has_star = stars_are_totals && texts.any(|(_, cell)| cell == "*");
        (is_first_total || has_star).then_some(TotalLabel::Total)
    })
}

fn of_cell(cell: &str) -> Option<TotalLabel> {
    if cell == "*" {
        return Some(TotalLabel::Total);
    }
    WORDS.find(cell).or_else(|| {
        let bytes = cell.as_bytes();
        let at_ends = |marks: &[u8; 2]| {
            let first = bytes.iter().position(|byte| marks.contains(byte))?;
            let last = bytes.iter().rposition(|byte| marks.contains(byte))?;
            WORDS.find(&cell[..first]).or_else(|| WORDS.find(&cell[last + 1..]))
        };
        match at_ends(b" :") {
            Some(TotalLabel::Total) => Some(TotalLabel::Phrase),
            Some(TotalLabel::Average) => Some(TotalLabel::Average),
            _ => at_ends(b"-_").filter(|&label| label == TotalLabel::Total).map(|_| TotalLabel::Faint),
        }
    })
}

impl Words {
    fn new() -> Self {
        let lists =
            [(TOTALS, TotalLabel::Total), (AVERAGES, TotalLabel::Average), (STATISTICS, TotalLabel::Faint)];
        let labelled =
            |(words, label): (&'static str, TotalLabel)| words.split_whitespace().map(move |it| (it, label));
        let mut words = Self { labels: lists.into_iter().flat_map(labelled).collect(), ends: [0; 128] };
        for word in words.labels.keys().map(|word| word.as_bytes()).filter(|word| word[0].is_ascii()) {
            words.ends[usize::from(word[0])] |= 1 << (word[word.len() - 1] % 32);
        }
        words
    }

    #[inline]
    fn find(&self, word: &str) -> Option<TotalLabel> {
        let (first, last) = (*word.as_bytes().first()?, *word.as_bytes().last()?);
        if first.is_ascii_alphanumeric() && last.is_ascii_alphanumeric() {
            let has_such_ends = self.ends[usize::from(first.to_ascii_lowercase())] >> (last % 32) & 1 == 1;
            (has_such_ends && last.is_ascii_alphabetic()).then_some(())?;
        }
        let word = word.trim_matches(|mark: char| mark.is_whitespace() || ":：.*=_-()[]".contains(mark));
        self.labels.get((word.len() <= LONGEST).then(|| key(word))?.as_str()).copied()
    }
}
