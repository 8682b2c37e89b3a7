//! The `vecpack` command.

fn main() -> std::process::ExitCode {
    vecpack::cli::main()
}
