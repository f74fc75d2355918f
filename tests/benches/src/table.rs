//! Markdown tables.

use std::io::{self, Write};
use std::iter::once;

const GROWTH: &str = "growth to";

/// Figures by row and column. A missing one shows as a dash.
pub struct Table {
    rows: Vec<String>,
    columns: Vec<(String, Vec<Option<f64>>)>,
}

impl Table {
    pub fn new(rows: impl IntoIterator<Item: ToString>) -> Self {
        Self { rows: rows.into_iter().map(|row| row.to_string()).collect(), columns: Vec::new() }
    }

    pub fn column(&mut self, title: &str, figures: impl IntoIterator<Item: Into<Option<f64>>>) {
        self.columns.push((title.to_owned(), figures.into_iter().map(Into::into).collect()));
    }

    /// Adds the row `over / under`, if the table has both.
    pub fn ratio(&mut self, over: impl ToString, under: impl ToString) {
        let (over, under) = (over.to_string(), under.to_string());
        let find = |label| self.rows.iter().position(|row| row == label);
        let (Some(top), Some(bottom)) = (find(&over), find(&under)) else { return };
        self.rows.push(format!("**{over} / {under}**"));
        for (title, figures) in &mut self.columns {
            let pair = figures[top].zip(figures[bottom]).filter(|_| !title.starts_with(GROWTH));
            figures.push(pair.map(|(top, bottom)| top / bottom));
        }
    }

    /// Adds a column for each but the first, with its figures as multiples of the ones before.
    pub fn growth(&mut self) {
        for at in 1..self.columns.len() {
            let ((_, before), (title, after)) = (&self.columns[at - 1], &self.columns[at]);
            let ratios = before.iter().zip(after).map(|(&before, &after)| Some(after? / before?));
            self.columns.push((format!("{GROWTH} {title}"), ratios.collect()));
        }
    }

    pub fn print(&self, heading: &str, caption: &str) -> io::Result<()> {
        let labels = once("").chain(self.rows.iter().map(String::as_str));
        let mut lines: Vec<_> = labels.map(|label| vec![label.to_owned()]).collect();
        for (title, figures) in &self.columns {
            let figures = figures.iter().map(|figure| figure.map_or("-".to_owned(), rounded));
            for (line, cell) in lines.iter_mut().zip(once(title.clone()).chain(figures)) {
                line.push(cell);
            }
        }
        writeln!(io::stdout(), "### {heading}\n\n{caption}\n\n{}\n", aligned(&lines))
    }
}

/// The Markdown for rows of cells. The first row holds the titles, and the first column the labels.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let mut lines = vec!["|".to_owned(); rows.len()];
    let mut rule = "|".to_owned();
    for column in 0..rows[0].len() {
        let width = rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        rule += &format!("-{:-<width$}{}|", "", if column == 0 { '-' } else { ':' });
        for (line, row) in lines.iter_mut().zip(rows) {
            *line += &match column {
                0 => format!(" {:<width$} |", row[column]),
                _ => format!(" {:>width$} |", row[column]),
            };
        }
    }
    lines.insert(1, rule);
    lines.join("\n")
}

pub fn rounded(figure: f64) -> String {
    let decimals = match figure.abs() {
        0.0 | 100.0.. => 0,
        10.0.. => 1,
        0.1.. => 2,
        _ => 3,
    };
    format!("{figure:.decimals$}")
}
