//! The `glibpad` program.

fn main() -> std::process::ExitCode {
    glibpad::run_command_line()
}
