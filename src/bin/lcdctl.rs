//! The command-line client.

fn main() -> std::process::ExitCode {
    lcdd_ctl::main()
}
