//! The `eccrtl` command.

fn main() -> std::process::ExitCode {
    eccrtl::run_command_line()
}
