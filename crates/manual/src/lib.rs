//! Manual pages and shell completions, made from a command's own definition.

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

/// The manual page, in roff. Subcommands are described on the same page.
pub fn page(mut command: Command, section: &str) -> Vec<u8> {
    command = command.disable_help_subcommand(true);
    command.build();
    let manual = Man::new(command.clone()).section(section);
    let mut roff = Vec::new();
    let parts = [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ];
    // Writing to memory cannot fail.
    let _ = parts.iter().try_for_each(|render| render(&manual, &mut roff));
    for (index, subcommand) in command.get_subcommands_mut().enumerate() {
        let help = subcommand
            .render_long_help()
            .to_string()
            .replace('\\', "\\e")
            .replace('-', "\\-")
            .replace('\n', "\n\\&");
        let heading = if index == 0 { ".SH COMMANDS\n" } else { "" };
        roff.extend(format!("{heading}.SS {}\n.nf\n{help}\n.fi\n", subcommand.get_name()).bytes());
    }
    let _ = manual.render_extra_section(&mut roff);
    roff
}

/// The completions for `shell`.
pub fn completions(mut command: Command, shell: Shell) -> Vec<u8> {
    let name = command.get_name().to_owned();
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, name, &mut script);
    script
}
