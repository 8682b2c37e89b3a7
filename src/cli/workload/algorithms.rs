use clap::Args;

use crate::Result;
use crate::cli::terminal;
use crate::cli::terminal::Align::Left;
use crate::packing::heuristics::{Parameter, TIES};
use crate::packing::solver::REGISTRY;

/// List the algorithms and their parameters
#[derive(Args)]
pub(in crate::cli) struct Arguments {}

impl Arguments {
    pub(in crate::cli) fn run(self) -> Result<()> {
        let mut rows: Vec<Vec<String>> = Vec::new();
        for definition in REGISTRY {
            let remark = if definition.is_randomised { " [randomised]" } else { "" };
            rows.push(vec![definition.name.to_owned(), format!("{}{remark}", definition.summary)]);
            rows.extend(definition.parameters.iter().map(|&parameter| row(parameter)));
        }
        rows.extend([Vec::new(), vec!["For all of them".to_owned()], row(&TIES)]);
        terminal::emit(None, |out| {
            writeln!(
                out,
                "Write an algorithm as name or name:key=value,key=value. The values below are the defaults.\n"
            )?;
            terminal::write_columns(out, &[Left, Left], &rows)
        })
    }
}

fn row(parameter: &dyn Parameter) -> Vec<String> {
    let (declaration, words) = (parameter.declaration(), parameter.words());
    let choices = if words.is_empty() { String::new() } else { format!(" ({})", parameter.choices()) };
    vec![
        format!("  {}", parameter.written(declaration.default_code)),
        format!("  {}{choices}", declaration.summary),
    ]
}
