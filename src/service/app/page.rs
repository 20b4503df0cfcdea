//! The app's page, and the policy that lets only its own scripts run.

use anyhow::Result;
use askama::Template;
use base64::prelude::{BASE64_STANDARD, Engine};
use ring::digest::{SHA256, digest};
use serde_json::json;

use crate::report::html::{COLOURS, Language, assets};

const STYLE: [&str; 5] = [
    assets::VIEWER_STYLE,
    include_str!("style/base.css"),
    include_str!("style/plan.css"),
    include_str!("style/adjust.css"),
    include_str!("style/handover.css"),
];

/// Each after those that it imports.
const MODULES: &[&str] = &[
    include_str!("script/ui.js"),
    include_str!("script/units.js"),
    include_str!("script/paths.js"),
    include_str!("script/store.js"),
    include_str!("script/server.js"),
    include_str!("script/request.js"),
    include_str!("script/storage.js"),
    include_str!("script/pieces.js"),
    include_str!("script/settling.js"),
    include_str!("script/selection.js"),
    include_str!("script/plans.js"),
    include_str!("script/pins.js"),
    include_str!("script/planning.js"),
    include_str!("script/fields.js"),
    include_str!("script/inputs.js"),
    include_str!("script/forms.js"),
    include_str!("script/files.js"),
    include_str!("script/importer.js"),
    include_str!("script/sample.js"),
    include_str!("script/cargo.js"),
    include_str!("script/fleet.js"),
    include_str!("script/rules.js"),
    include_str!("script/decks.js"),
    include_str!("script/judging.js"),
    include_str!("script/moves.js"),
    include_str!("script/stage.js"),
    include_str!("script/keys.js"),
    include_str!("script/tools.js"),
    include_str!("script/loads.js"),
    include_str!("script/inspector.js"),
    include_str!("script/embedding.js"),
    include_str!("script/handover.js"),
    include_str!("script/main.js"),
];

#[derive(Template)]
#[template(path = "page.html", config = "src/service/app/askama.toml")]
struct Shell<'a> {
    style: &'a str,
    script: &'a str,
    settings: &'a str,
}

pub struct Page {
    pub html: String,
    pub policy: String,
}

impl Page {
    pub fn new(frame_origins: &[String]) -> Result<Self> {
        let languages: Vec<_> = Language::all().iter().map(|it| [it.code, it.word("name")]).collect();
        let settings = json!({ "frameOrigins": frame_origins, "languages": languages, "colours": COLOURS });
        let (script, settings) = (assets::with_viewer(MODULES), settings.to_string().replace('<', "\\u003c"));
        let html = Shell { style: &STYLE.concat(), script: &script, settings: &settings }.render()?;

        // The loader's page is shown in a frame, which inherits this policy. It paints with style attributes.
        let [own, loaders] = [&script, &*assets::SCRIPT].map(|script| hash(script));
        let ancestors = if frame_origins.is_empty() { "'none'".to_owned() } else { frame_origins.join(" ") };
        let policy = format!(
            "default-src 'none'; script-src {own} {loaders}; style-src 'unsafe-inline'; img-src data:; \
             connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors {ancestors}"
        );
        Ok(Self { html, policy })
    }
}

/// Of a script as a browser reads it, with plain line ends.
fn hash(script: &str) -> String {
    format!("'sha256-{}'", BASE64_STANDARD.encode(digest(&SHA256, script.as_bytes())))
}
