//! `garside completions`.

use clap::CommandFactory;
use clap_complete::Shell;
use garside::Result;

use crate::Cli;
use crate::output::{Report, Style, write_out};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  garside completions bash > ~/.local/share/bash-completion/completions/garside
  garside completions zsh > ~/.zfunc/_garside
  garside completions fish > ~/.config/fish/completions/garside.fish")]
pub struct Arguments {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        // The generator panics if it cannot write, so it does not get standard output.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "garside", &mut script);
        let script = String::from_utf8_lossy(&script);
        if style.json {
            return Ok(Report::default().key("script", script));
        }
        write_out(&script).map(|()| Report::default())
    }
}
