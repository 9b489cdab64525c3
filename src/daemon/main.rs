//! The daemon.

fn main() -> std::process::ExitCode {
    lcdd::daemon::main()
}
