//! Figures beside their targets, as Markdown.

use crate::timing::Score;
use std::fmt;

#[derive(Clone, Copy)]
pub enum Target {
    None,
    AtLeast(f64),
    AtMost(f64),
}

/// One cell of a table.
pub enum Cell {
    Text(String),
    Figure { value: f64, decimals: usize, target: Target },
}

impl Cell {
    pub fn text(text: impl fmt::Display) -> Self {
        Self::Text(text.to_string().replace('|', "\\|").replace(char::is_control, "?"))
    }

    pub fn whole(value: f64, target: Target) -> Self {
        Self::Figure { value, decimals: 0, target }
    }

    pub fn ratio(value: f64, target: Target) -> Self {
        Self::Figure { value, decimals: if value < 0.5 { 3 } else { 2 }, target }
    }

    pub fn size_ratio(value: f64, target: Target) -> Self {
        Self::Figure { value, decimals: 4, target }
    }

    pub fn speeds(score: Score) -> Self {
        Self::Text(format!("{:.0} / {:.0}", score.encode, score.decode))
    }

    /// Whether the figure meets its target, if it has one.
    fn verdict(&self) -> Option<bool> {
        match *self {
            Self::Figure { value, target: Target::AtLeast(least), .. } => Some(value >= least),
            Self::Figure { value, target: Target::AtMost(most), .. } => Some(value <= most),
            _ => None,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (figure, target) = match self {
            Self::Text(text) => return f.write_str(text),
            Self::Figure { value, decimals, target } => (format!("{value:.decimals$}"), target),
        };
        let (sign, bound) = match target {
            Target::None => return f.write_str(&figure),
            Target::AtLeast(least) => ('≥', least),
            Target::AtMost(most) => ('≤', most),
        };
        match self.verdict() {
            Some(true) => write!(f, "{figure} ({sign} {bound})"),
            _ => write!(f, "**{figure} (missed: {sign} {bound})**"),
        }
    }
}

/// Prints each row as soon as it is measured, and keeps the tally.
#[derive(Default)]
pub struct Report {
    met: usize,
    missed: usize,
}

impl Report {
    pub fn heading(&mut self, title: &str) {
        println!("\n## {title}");
    }

    pub fn note(&mut self, text: &str) {
        println!("\n{text}");
    }

    pub fn table(&mut self, caption: &str, columns: &[&str]) {
        println!("\n{caption}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let mut line = String::from("|");
        for cell in cells {
            self.met += usize::from(cell.verdict() == Some(true));
            self.missed += usize::from(cell.verdict() == Some(false));
            line += &format!(" {cell} |");
        }
        println!("{line}");
    }

    pub fn finish(self) {
        println!("\n{} of {} targets met.", self.met, self.met + self.missed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_is_judged_before_it_is_rounded() {
        assert_eq!(Cell::ratio(1.5, Target::AtLeast(1.5)).to_string(), "1.50 (≥ 1.5)");
        assert_eq!(
            Cell::ratio(1.499, Target::AtLeast(1.5)).to_string(),
            "**1.50 (missed: ≥ 1.5)**"
        );
        assert_eq!(Cell::ratio(f64::NAN, Target::AtMost(1.0)).verdict(), Some(false));
    }
}
