use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use tonic::Code;

use super::Failure;
use super::output::tell;
use super::serve::Config;
use crate::service::{SavedCall, replay};

const EXAMPLES: &str = "\
Examples:
  loadwright replay saved.call > answer.json
  loadwright replay saved.call --same-plan > answer.json
  loadwright replay saved.call --config loadwright.toml
  loadwright replay saved.call --print-request > request.json";

/// Make a call again that a server saved in its capture.folder, in this process
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Replay {
    /// A .call file
    file: PathBuf,

    #[command(flatten)]
    config: Config,

    /// Print the request in JSON, as `pack` and `fit` read it, and make no call
    #[arg(long)]
    print_request: bool,

    /// Give the very plan that the caller got, however long that takes here
    #[arg(long)]
    same_plan: bool,
}

impl Replay {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let bad_file = |error: anyhow::Error| Failure::bad_file(&self.file, format_args!("{error:#}"));
        let mut saved =
            File::open(&self.file).map_err(Into::into).and_then(SavedCall::read).map_err(bad_file)?;
        let mut request = saved.request().map_err(bad_file)?;
        tell(saved.story());
        if self.same_plan {
            request = saved.for_same_plan(&request).map_err(bad_file)?;
        }
        let mut out = io::stdout();
        let ended = if self.print_request {
            out.write_all(&request).and_then(|()| writeln!(out)).map(|()| Code::Ok).map_err(Into::into)
        } else {
            replay(self.config.load()?, &saved, request, &mut out)
        };
        match ended.map_err(|error| Failure::other(format_args!("{error:#}")))? {
            Code::Ok => Ok(ExitCode::SUCCESS),
            Code::InvalidArgument => Err(Failure::bad_file(&self.file, "its request was refused")),
            _ => Err(Failure::other("the call failed")),
        }
    }
}
