//! `man`: writes the man page.

use std::io::Write;

use clap::CommandFactory;

use super::arguments::Arguments;

/// The commands are described in this one page, where clap would refer to a page for each.
pub fn write_page(page: &mut Vec<u8>) -> std::io::Result<()> {
    let program = Arguments::command();
    let manual = clap_mangen::Man::new(program.clone());
    manual.render_title(page)?;
    manual.render_name_section(page)?;
    manual.render_synopsis_section(page)?;
    manual.render_description_section(page)?;
    manual.render_options_section(page)?;
    writeln!(page, ".SH COMMANDS")?;
    for task in program.get_subcommands() {
        let mut sections = Vec::new();
        let manual = clap_mangen::Man::new(task.clone().disable_help_flag(true));
        manual.render_description_section(&mut sections)?;
        manual.render_options_section(&mut sections)?;
        writeln!(page, ".SS {}", task.get_name())?;
        let without_headings =
            String::from_utf8_lossy(&sections).replace(".SH DESCRIPTION\n", "").replace(".SH OPTIONS\n", "");
        page.extend(without_headings.bytes());
    }
    manual.render_extra_section(page)
}
