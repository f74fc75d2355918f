//! Markdown tables.

use std::io::{self, Write};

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
        for (_, figures) in &mut self.columns {
            figures.push(figures[top].zip(figures[bottom]).map(|(top, bottom)| top / bottom));
        }
    }

    pub fn print(&self, heading: &str, caption: &str) -> io::Result<()> {
        let width = self.rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
        let mut lines = vec![format!("| {:width$} |", ""), format!("|-{:-<width$}-|", "")];
        lines.extend(self.rows.iter().map(|row| format!("| {row:width$} |")));
        for (title, figures) in &self.columns {
            let width = title.chars().count().max(7);
            lines[0] += &format!(" {title:>width$} |");
            lines[1] += &format!("-{:-<width$}:|", "");
            for (line, figure) in lines[2..].iter_mut().zip(figures) {
                *line += &format!(" {:>width$} |", figure.map_or("-".to_owned(), rounded));
            }
        }
        writeln!(io::stdout(), "## {heading}\n\n{caption}\n\n{}\n", lines.join("\n"))
    }
}

fn rounded(figure: f64) -> String {
    let decimals = match figure.abs() {
        0.0 | 100.0.. => 0,
        10.0.. => 1,
        0.1.. => 2,
        _ => 3,
    };
    format!("{figure:.decimals$}")
}
