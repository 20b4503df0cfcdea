//! The server's settings: defaults, then a TOML file, then `LOADWRIGHT__SECTION__KEY` variables.

use std::fs;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use config::{Config, Environment, File, FileFormat};
use http::Uri;
use serde::{Deserialize, Deserializer};

use crate::api::Limits;
use crate::pool;

const PREFIX: &str = "LOADWRIGHT";
const SEPARATOR: &str = "__";
const QUEUE_PER_WORKER: usize = 16;
const MOST_WORKERS: usize = 1_024;
const MOST_CONNECTIONS: usize = 1_000_000;
pub const MOST_MESSAGE_BYTES: usize = 256 << 20;
const LEAST_MEMORY_BYTES: usize = 32 << 20;
const LONGEST: Duration = Duration::from_secs(365 * 24 * 3600);

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub server: Server,
    pub admin: Admin,
    pub pool: Pool,
    pub limits: Limits,
    pub profiles: Profiles,
    pub tls: Tls,
    pub auth: Auth,
    pub cors: Cors,
    pub app: App,
    pub shutdown: Shutdown,
    pub log: Log,
    pub capture: Capture,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Server {
    pub listen: SocketAddr,
    pub message_bytes: usize,
    /// For the requests, searches and unsent answers of all calls together.
    pub memory_bytes: Option<usize>,
    pub max_connections: usize,
    #[serde(with = "humantime_serde")]
    pub max_connection_age: Duration,
    #[serde(with = "humantime_serde")]
    pub keepalive_interval: Duration,
    #[serde(with = "humantime_serde")]
    pub keepalive_timeout: Duration,
    /// For a client to shake hands, to send its request, and to read on in its answer.
    #[serde(with = "humantime_serde")]
    pub stall_timeout: Duration,
    /// Kept before a call's deadline, for the answer to travel.
    #[serde(with = "humantime_serde")]
    pub deadline_margin: Duration,
    /// Between looks at the files of certificates and tokens.
    #[serde(with = "humantime_serde")]
    pub reload_interval: Duration,
}

impl Default for Server {
    fn default() -> Self {
        Self {
            listen: (Ipv4Addr::LOCALHOST, 50051).into(),
            message_bytes: 64 << 20,
            memory_bytes: None,
            max_connections: 4_096,
            max_connection_age: Duration::from_secs(300),
            keepalive_interval: Duration::from_secs(30),
            keepalive_timeout: Duration::from_secs(20),
            stall_timeout: Duration::from_secs(120),
            deadline_margin: Duration::from_millis(50),
            reload_interval: Duration::from_secs(10),
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Admin {
    pub listen: SocketAddr,
}

impl Default for Admin {
    fn default() -> Self {
        Self { listen: (Ipv4Addr::LOCALHOST, 9464).into() }
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Pool {
    workers: Option<usize>,
    queue: Option<usize>,
}

impl Pool {
    pub fn workers(&self) -> usize {
        self.workers.unwrap_or_else(pool::default_workers)
    }

    pub fn queue(&self) -> usize {
        self.queue.unwrap_or_else(|| QUEUE_PER_WORKER * self.workers())
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Profiles {
    pub folder: Option<PathBuf>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tls {
    pub certificate_file: Option<PathBuf>,
    pub key_file: Option<PathBuf>,
    pub client_ca_file: Option<PathBuf>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Auth {
    pub tokens_file: Option<PathBuf>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Cors {
    /// Of the web pages that may call the JSON routes.
    #[serde(deserialize_with = "list")]
    pub origins: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct App {
    pub enabled: bool,
    /// Of the web pages that may embed it.
    #[serde(deserialize_with = "list")]
    pub frame_origins: Vec<String>,
}

impl Default for App {
    fn default() -> Self {
        Self { enabled: true, frame_origins: Vec::new() }
    }
}

/// A variable can hold only text, so there commas part the entries.
fn list<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a list of texts")]
    enum List {
        Entries(Vec<String>),
        Text(String),
    }
    Ok(match List::deserialize(from)? {
        List::Entries(entries) => entries,
        List::Text(text) => text.split(',').map(|entry| entry.trim().to_owned()).collect(),
    })
}

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Shutdown {
    /// From turning unready to closing the listener.
    #[serde(with = "humantime_serde")]
    pub delay: Duration,
    /// From closing the listener to giving up on the calls that are left.
    #[serde(with = "humantime_serde")]
    pub timeout: Duration,
}

impl Default for Shutdown {
    fn default() -> Self {
        Self { delay: Duration::ZERO, timeout: Duration::from_secs(20) }
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Log {
    pub format: LogFormat,
    pub level: LogLevel,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LogFormat {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LogLevel {
    Error,
    Warn,
    #[default]
    Info,
    Debug,
}

/// Off without a folder, since requests are customers' data.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Capture {
    pub folder: Option<PathBuf>,
    #[serde(with = "humantime_serde")]
    pub slower_than: Duration,
    /// For all saved calls together.
    pub folder_bytes: u64,
}

impl Default for Capture {
    fn default() -> Self {
        Self { folder: None, slower_than: Duration::from_secs(10), folder_bytes: 256 << 20 }
    }
}

impl Settings {
    /// An error names the key that is unknown or wrong.
    pub fn load(file: Option<&Path>) -> Result<Self> {
        let read =
            |path| fs::read_to_string(path).with_context(|| format!("cannot read {}", Path::display(path)));
        let toml = file.map(read).transpose()?.unwrap_or_default();
        Self::from_sources(&toml, Environment::default()).context("bad settings")
    }

    fn from_sources(toml: &str, variables: Environment) -> Result<Self> {
        // Kubernetes sets LOADWRIGHT_PORT and the like for a Service of that name: one underscore is not ours.
        let variables = variables.prefix(PREFIX).prefix_separator(SEPARATOR).separator(SEPARATOR);
        let sources = Config::builder()
            .add_source(File::from_str(toml.trim_start_matches('\u{feff}'), FileFormat::Toml))
            .add_source(variables.ignore_empty(true));
        let settings: Self = sources.build()?.try_deserialize()?;
        settings.check_ranges()?;
        settings.check_tls()?;
        settings.check_origins()?;
        Ok(settings)
    }

    fn check_ranges(&self) -> Result<()> {
        let Self { server, limits, shutdown, .. } = self;
        for (key, count, most) in [
            ("pool.workers", self.pool.workers(), MOST_WORKERS),
            ("server.message_bytes", server.message_bytes, MOST_MESSAGE_BYTES),
            ("server.max_connections", server.max_connections, MOST_CONNECTIONS),
        ] {
            ensure!((1..=most).contains(&count), "`{key}` must be from 1 to {most}");
        }
        let is_enough = server.memory_bytes.is_none_or(|bytes| bytes >= LEAST_MEMORY_BYTES);
        ensure!(is_enough, "`server.memory_bytes` must be at least {LEAST_MEMORY_BYTES}");
        let instant = Duration::from_millis(1);
        for (key, time, least) in [
            ("server.max_connection_age", server.max_connection_age, instant),
            ("server.keepalive_interval", server.keepalive_interval, instant),
            ("server.keepalive_timeout", server.keepalive_timeout, instant),
            ("server.stall_timeout", server.stall_timeout, instant),
            ("server.deadline_margin", server.deadline_margin, Duration::ZERO),
            ("server.reload_interval", server.reload_interval, instant),
            ("limits.time_limit", limits.time_limit, instant),
            ("capture.slower_than", self.capture.slower_than, Duration::ZERO),
            ("shutdown.delay", shutdown.delay, Duration::ZERO),
            ("shutdown.timeout", shutdown.timeout, instant),
        ] {
            ensure!((least..=LONGEST).contains(&time), "`{key}` must be from {least:?} to a year");
        }
        Ok(())
    }

    /// Any other spelling than a browser's would never match.
    fn check_origins(&self) -> Result<()> {
        let as_sent = |uri: Uri| {
            let (scheme, host) =
                (uri.scheme_str()?, uri.host().filter(|host| !host.contains(['*', ';', ',', '\'']))?);
            let port =
                uri.port_u16().filter(|&port| !matches!((scheme, port), ("http", 80) | ("https", 443)));
            let port = port.map(|port| format!(":{port}")).unwrap_or_default();
            Some(format!("{scheme}://{host}{port}").to_lowercase())
        };
        let cors = self.cors.origins.iter().map(|origin| ("cors.origins", origin));
        for (key, origin) in
            cors.chain(self.app.frame_origins.iter().map(|origin| ("app.frame_origins", origin)))
        {
            ensure!(
                origin.parse().ok().and_then(as_sent).as_ref() == Some(origin),
                "`{key}` has {origin:?}. Write each as a browser sends it, such as \
                 https://dock.example.com:8443: in lower case, with no path, wildcard or default port"
            );
        }
        Ok(())
    }

    /// Half of a TLS set-up must never end in a plain listener.
    fn check_tls(&self) -> Result<()> {
        let Tls { certificate_file, key_file, client_ca_file } = &self.tls;
        let wanted = certificate_file.is_some() || key_file.is_some() || client_ca_file.is_some();
        let whole = certificate_file.is_some() && key_file.is_some();
        ensure!(whole || !wanted, "TLS needs both `tls.certificate_file` and `tls.key_file`");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(toml: &str, variables: &[(&str, &str)]) -> Result<Settings> {
        let variables = variables.iter().map(|&(name, value)| (name.into(), value.into())).collect();
        Settings::from_sources(toml, Environment::default().source(Some(variables)))
    }

    #[test]
    fn the_defaults_listen_on_loopback_only() {
        let settings = load("", &[]).unwrap();
        assert_eq!(settings.server.listen.to_string(), "127.0.0.1:50051");
        assert_eq!(settings.admin.listen.to_string(), "127.0.0.1:9464");
    }

    #[test]
    fn the_environment_overrides_a_file_saved_on_windows() {
        let toml = "\u{feff}[pool]\r\nworkers = 3\r\n[limits]\r\npieces = 9\r\ntime_limit = \"2m\"\r\n";
        let variables = [("LOADWRIGHT__POOL__WORKERS", "5"), ("LOADWRIGHT_PORT", "tcp://service:50051")];
        let settings = load(toml, &variables).unwrap();
        assert_eq!((settings.pool.workers(), settings.pool.queue()), (5, 80));
        assert_eq!((settings.limits.pieces, settings.limits.time_limit.as_secs()), (9, 120));
    }

    #[test]
    fn an_error_names_the_key() {
        for (toml, variable, named) in [
            ("[pool]\nwrokers = 2", None, "wrokers"),
            ("[polo]\nworkers = 2", None, "polo"),
            ("[limits]\npeices = 2", None, "peices"),
            ("", Some(("LOADWRIGHT__SERVER__LISTN", "127.0.0.1:1")), "listn"),
            ("", Some(("LOADWRIGHT__SERVER__LISTEN", "nowhere")), "server.listen"),
            ("", Some(("LOADWRIGHT__POOL__WORKERS", "two")), "pool.workers"),
            ("", Some(("LOADWRIGHT__POOL__QUEUE", "-1")), "pool.queue"),
            ("[pool]\nworkers = 0", None, "pool.workers"),
            ("[server]\nmemory_bytes = 512", None, "server.memory_bytes"),
            ("[shutdown]\ndelay = 5", None, "shutdown.delay"),
            ("[shutdown]\ntimeout = \"0s\"", None, "shutdown.timeout"),
            ("[cors]\norigins = [\"*\"]", None, "cors.origins"),
            ("[cors]\norigins = [\"null\"]", None, "cors.origins"),
            ("[cors]\norigins = [\"https://dock.example/\"]", None, "cors.origins"),
            ("[cors]\norigins = [\"https://*.example\"]", None, "cors.origins"),
            ("[cors]\norigins = [\"https://dock.example:443\"]", None, "cors.origins"),
            ("[app]\nframe_origins = [\"https://tms.example;a\"]", None, "app.frame_origins"),
            ("[log]\nformat = \"xml\"", None, "log.format"),
            ("[tls]\nclient_ca_file = \"ca.pem\"", None, "tls.certificate_file"),
        ] {
            let error = format!("{:#}", load(toml, variable.as_slice()).unwrap_err());
            assert!(error.contains(named), "{named}: {error}");
        }
    }

    #[test]
    fn the_manual_shows_every_default() {
        let manual = include_str!("../docs/operators.md");
        let shown = manual.split("```toml").nth(1).unwrap().split("```").next().unwrap();
        let defaults = format!("{:?}", Settings::default());
        assert_eq!(format!("{:?}", load(shown, &[]).unwrap()), defaults);
        for key in defaults.split(' ').filter_map(|word| word.strip_suffix(':')) {
            let is_shown = shown.contains(&format!("{key} = ")) || shown.contains(&format!("[{key}]"));
            assert!(is_shown, "docs/operators.md lacks `{key}`");
        }
    }
}
