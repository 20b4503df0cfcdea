use std::net::{Ipv4Addr, SocketAddr};
use std::process::ExitCode;

use super::Failure;
use super::output::tell;
use crate::service::{APP, serve_and};
use crate::settings::{LogLevel, Settings};

/// Open the dispatcher's app in a browser: paste a list, move a box, print it
#[derive(clap::Args)]
pub struct App {
    /// On 127.0.0.1. A browser keeps your work and your vehicles for each port; 0 picks a free one
    #[arg(long, default_value_t = 50080)]
    port: u16,

    /// Only print the address
    #[arg(long)]
    no_browser: bool,
}

impl App {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let mut settings = Settings::default();
        settings.server.listen = (Ipv4Addr::LOCALHOST, self.port).into();
        settings.admin.listen.set_port(0);
        settings.log.level = LogLevel::Warn;
        let listening = |address: SocketAddr| {
            let page = format!("http://{address}{APP}");
            tell(format_args!("The app is at {page}\nPress Ctrl-C to stop it."));
            if !self.no_browser && open::that_detached(&page).is_err() {
                tell("No browser could be opened. Open that address in one.");
            }
        };
        serve_and(settings, listening).map_err(|error| {
            Failure::other(format_args!(
                "{error:#}\nIf the app runs already, it is at http://127.0.0.1:{}{APP}. Otherwise choose another --port.",
                self.port
            ))
        })?;
        Ok(ExitCode::SUCCESS)
    }
}
