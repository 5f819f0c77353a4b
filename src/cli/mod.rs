//! The command line.

mod arguments;
mod check;
mod info;
mod man;
mod render;
mod trace;

use crate::diagnostic::{Failure, did_you_mean};
use crate::live::Watching;
use crate::source::{self, bundled};
use crate::{app, import, scaffold};
use arguments::{Arguments, Command, New};
use clap::{CommandFactory, Parser, Subcommand};
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

/// The whole of the `glibpad` program. It is public for the binary's sake only.
pub fn main() -> ExitCode {
    if let Some(failure) = misspelt_command() {
        return report(failure);
    }
    let Arguments { command, window } = Arguments::parse();
    let result = match command {
        None => {
            let scene = import::resolve(window.scene.as_deref().unwrap_or(bundled::DEFAULT.as_ref()));
            let options = window.given.options(&window.pictures);
            app::run(app::Launch { scene, options, watching: Watching::new(window.poll), assignments: window.set })
        }
        Some(Command::Render(arguments)) => render::run(&arguments),
        Some(Command::Check(arguments)) => return check::run(&arguments).map_or_else(report, ExitCode::from),
        Some(Command::Trace(arguments)) => trace::run(&arguments),
        Some(Command::Lsp { .. }) => crate::lsp::serve(app::remembered_media),
        Some(Command::New(arguments)) => new(&arguments),
        Some(Command::ManPages { folder }) => man::write_all(&folder),
        Some(Command::Info) => info::run(),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "glibpad", &mut script);
            say(String::from_utf8_lossy(&script).trim_end())
        }
    };
    result.map_or_else(report, |()| ExitCode::SUCCESS)
}

/// clap would take `rendr` for the name of a scene, and then complain of what follows it.
fn misspelt_command() -> Option<Failure> {
    let word = std::env::args_os().nth(1)?.into_string().ok()?;
    if Command::has_subcommand(&word) || Path::new(&word).exists() || bundled::path(&word).is_some() {
        return None;
    }
    let program = Arguments::command();
    let commands = program.get_subcommands().filter(|command| !command.is_hide_set());
    let hint = did_you_mean(&word, commands.map(clap::Command::get_name))?;
    Some(format!("there is no command or scene `{word}`; {hint}").into())
}

fn report(failure: Failure) -> ExitCode {
    let status = failure.exit_status();
    failure.into_report().shown().for_each(crate::diagnostic::Diagnostic::print);
    status.into()
}

/// Prints a line, where `println!` would panic on a closed pipe.
fn say(text: &str) -> Result<(), Failure> {
    writeln!(std::io::stdout(), "{text}").map_err(|error| match error.kind() {
        std::io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => format!("cannot write to standard output: {}", source::explain(&error)).into(),
    })
}

fn new(arguments: &New) -> Result<(), Failure> {
    let original = match &arguments.from {
        // A folder of the same name may well be an earlier copy.
        Some(from) if from.is_file() => from.clone(),
        Some(from) => from.to_str().and_then(bundled::path).unwrap_or_else(|| import::resolve(from)),
        None => bundled::path(scaffold::STARTER).unwrap_or_default(),
    };
    if !original.exists() && !bundled::holds(&original) && original.extension().is_none() {
        let (from, names) =
            (original.display().to_string(), Vec::from_iter(bundled::scenes().iter().map(|scene| scene.name)));
        let hint =
            did_you_mean(&from, names.iter().copied()).unwrap_or_else(|| format!("there are {}", names.join(", ")));
        return Err(format!("no bundled scene is called `{from}`; {hint}").into());
    }
    let options = arguments.given.options(&arguments.pictures);
    let scaffold::Copied { script, warnings } =
        scaffold::copy_scene(&original, &options, &arguments.name, Default::default())?;
    warnings.shown().for_each(crate::diagnostic::Diagnostic::print);
    say(&format!(
        "Made {}. Open it with: glibpad {}",
        script.display(),
        source::quote_for_shell(&script.to_string_lossy())
    ))
}
