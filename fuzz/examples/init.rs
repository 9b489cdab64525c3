//! Any bytes as the `init_file` of a colour panel, and the start sequence that lcdd makes of them.

#![no_main]

#[path = "../../crates/panel/src/families/color"]
mod color {
    pub mod commands;
    pub mod init;
    pub mod sequence;
}

/// The real one shares its file with the buses.
mod controller {
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Command {
        pub code: u8,
        pub parameters: Vec<u8>,
    }

    impl Command {
        pub fn new(code: u8, parameters: &[u8]) -> Self {
            Self { code, parameters: parameters.to_vec() }
        }
    }
}

use std::fs::File;
use std::os::fd::AsRawFd;
use std::os::unix::fs::FileExt;

use lcdd_base::table::Table;
use lcdd_base::table::files::{Source, merge};
use color::commands::{SLEEP_IN, SLEEP_OUT, SOFTWARE_RESET, is_any_of};
use color::init::Init;
use color::sequence::Sequence;

/// A file with no name, and a display's table that gives it as `init_file`.
fn file_and_table() -> (File, Table) {
    let file = tempfile::tempfile().unwrap();
    let text = format!("init_file = '/proc/self/fd/{}'", file.as_raw_fd());
    (file, merge(&[Source { name: "lcdd.toml".to_owned(), text }]).unwrap())
}

thread_local!(static DISPLAY: (File, Table) = file_and_table());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = DISPLAY.with(|(file, table)| {
        file.write_all_at(bytes, 0).and_then(|()| file.set_len(bytes.len() as u64)).unwrap();
        Init::read(&mut table.clone())
    });
    let init = match read {
        Ok(init) => init.unwrap(),
        Err(error) => return assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    };
    let Sequence { start, again } = Sequence::new(init.lines, &[]);
    let changes_sleep = |command: &&_| is_any_of(command, &[SOFTWARE_RESET, SLEEP_IN, SLEEP_OUT]);
    let last = start.iter().flat_map(|group| &group.commands).rfind(changes_sleep);
    assert_eq!(last.map(|command| command.code), Some(SLEEP_OUT), "the chip is left asleep");
    assert_eq!(
        again.iter().flat_map(|group| &group.commands).find(changes_sleep),
        None,
        "healing would show"
    );
});
