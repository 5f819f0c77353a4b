//! The man pages, from the same text as `--help`.

use super::arguments::Arguments;
use crate::diagnostic::Failure;
use crate::source::explain;
use clap::{Command, CommandFactory};
use clap_mangen::Man;
use std::io;
use std::path::Path;

pub fn write_all(folder: &Path) -> Result<(), Failure> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let mut commands = program.get_subcommands().filter(|command| !command.is_hide_set()).chain([&program]);
    let written = commands.try_for_each(|command| write(command, folder));
    written.map_err(|error| format!("cannot write into `{}`: {}", folder.display(), explain(&error)).into())
}

fn write(command: &Command, folder: &Path) -> io::Result<()> {
    let man = Man::new(command.clone()).source(concat!("glibpad ", env!("CARGO_PKG_VERSION")));
    let mut page = Vec::new();
    man.render(&mut page)?;
    // The examples are tables, which roff would fill like prose.
    let page = String::from_utf8_lossy(&page).replace(".SH EXTRA\n", ".SH EXAMPLES\n.nf\n");
    std::fs::write(folder.join(man.get_filename()), page)
}
