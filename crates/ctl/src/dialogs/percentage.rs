//! Finds how far a program has come, in what it prints.

/// A longer line is no bare number, so it need not be kept.
const LONGEST_BARE_LINE: usize = 64;

fn is_of_number(byte: u8) -> bool {
    byte.is_ascii_digit() || byte == b'.' || byte == b','
}

/// The digits and decimal marks with which `text` ends.
fn number_at_end(text: &[u8]) -> &[u8] {
    let length = text.iter().rev().take(LONGEST_BARE_LINE).take_while(|&&byte| is_of_number(byte)).count();
    &text[text.len() - length..]
}

/// `number`, if it is from 0 to 100. Its decimal mark may be a comma.
fn percent(number: &[u8]) -> Option<f64> {
    let percent: f64 = str::from_utf8(number).ok()?.replace(',', ".").parse().ok()?;
    (percent <= 100.0).then_some(percent)
}

fn last_percentage(line: &[u8]) -> Option<f64> {
    for (at, &byte) in line.iter().enumerate().rev() {
        // In a web address, a percent sign starts an escape.
        if byte != b'%' || line.get(at + 1).is_some_and(u8::is_ascii_hexdigit) {
            continue;
        }
        let mut number = number_at_end(line[..at].strip_suffix(b" ").unwrap_or(&line[..at]));
        // A row of dots may run into it.
        while let [b'.' | b',', rest @ ..] = number {
            number = rest;
        }
        if let Some(percent) = percent(number) {
            return Some(percent);
        }
    }
    None
}

fn bare_number(line: &[u8]) -> Option<f64> {
    let line = line.trim_ascii();
    if number_at_end(line) == line { percent(line) } else { None }
}

/// A stream, of which only the line that has no end yet is kept.
#[derive(Default)]
pub(super) struct Percentages {
    unfinished: Vec<u8>,
}

impl Percentages {
    /// Takes in the next bytes, and returns the last percentage in them. It searches from their end.
    pub fn take(&mut self, bytes: &[u8]) -> Option<f64> {
        let mut text = std::mem::take(&mut self.unfinished);
        text.extend_from_slice(bytes);
        let mut lines = text.rsplit(|&byte| byte == b'\n' || byte == b'\r');
        let unfinished = lines.next()?;
        self.unfinished = if unfinished.len() <= LONGEST_BARE_LINE {
            unfinished.to_vec()
        } else {
            // Its last number may go on, but is not bare.
            [b"#", number_at_end(unfinished)].concat()
        };
        last_percentage(unfinished)
            .or_else(|| lines.find_map(|line| last_percentage(line).or(bare_number(line))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The last percentage in `output`, when it arrives in pieces of `size` bytes.
    fn last(output: &str, size: usize) -> Option<f64> {
        let mut percentages = Percentages::default();
        let seen: Vec<f64> =
            output.as_bytes().chunks(size).filter_map(|piece| percentages.take(piece)).collect();
        seen.last().copied()
    }

    #[test]
    fn the_output_of_real_programs_is_understood_however_it_is_cut() {
        let curl = format!("\r{:72}  12.5%\r{:72}  45.3%", "#".repeat(9), "#".repeat(32));
        for (program, output, expected) in [
            (
                "rsync",
                "\r         32,768   0%    0.00kB/s    0:00:00  \r      3,000,000  75%    2.11MB/s    0:00:01 (xfr#1, to-chk=1/3)",
                75.0,
            ),
            ("pv -n", "27\n55\n8", 55.0),
            ("curl -#", &curl, 45.3),
            (
                "wget",
                "   200K .......... .......... .......... .......... ..........  8%  377M 2s\n   250K .......... ....",
                8.0,
            ),
            (
                "wget",
                "  2900K .......... .......... .........                       100%  523M=3.1s\n\n",
                100.0,
            ),
            (
                "wget's bar",
                "\r/dev/null            21%[===>                ] 213.00K  1005KB/s               ",
                21.0,
            ),
            ("dots", "Copying...40%", 40.0),
            ("a German one", "Fortschritt: 12,5 %\n", 12.5),
            ("one with colours", "\x1b[32m60%\x1b[0m", 60.0),
            ("one for Windows", " 30 \r\nfile 7 of 9\r\n", 30.0),
        ] {
            for size in 1..=output.len() {
                assert_eq!(last(output, size), Some(expected), "{program}, in pieces of {size}");
            }
        }
    }

    #[test]
    fn other_numbers_are_no_progress() {
        let long = format!("{} 50\n", "x".repeat(100));
        for output in [
            "--2026-12-24 19:06:27--  http://host/50%25%20off.bin\n",
            "250%\n",
            "3000000\n",
            "-5\n",
            "nan\n",
            "1e1\n",
            "%\n.\n",
            &long,
        ] {
            assert_eq!(last(output, output.len()), None, "{output}");
        }
        assert_eq!(last(&long, 1), None);
    }
}
