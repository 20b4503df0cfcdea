//! The plan as one page that works offline. All but the viewer is plain HTML and SVG, so it prints anywhere.

mod assets;
mod calls;
mod findings;
mod gauge;
mod grid;
mod hold;
mod language;
mod numbers;
mod palette;
mod pallets;
mod rect;
mod scene;
mod sheet;
mod sight;
mod steps;
mod straight;
mod verdict;
mod view;
mod walls;

use std::io::{self, Write};

use askama::Template;

use super::Report;
use super::words;
pub use language::Language;
use palette::Palette;
use pallets::BuildSheets;
use scene::SceneJson;
use sheet::Sheet;
use straight::Straight;
use verdict::Verdict;

/// The rows of a list at the top that show at once. The rest fold away, under their count.
const FIRST_FINDINGS: usize = 4;
const FIRST_LEFT_BEHIND: usize = 8;
const FIRST_VEHICLES: usize = 8;

#[derive(Template)]
#[template(path = "page.html", config = "src/report/html/askama.toml")]
struct Page<'a> {
    report: &'a Report<'a>,
    words: &'static Language,
    title: String,
    verdict: Verdict,
    has_stops: bool,
    sheets: Vec<Sheet<'a>>,
    builds: BuildSheets<'a>,
    scene: SceneJson,
}

impl Report<'_> {
    pub fn write_html(&self, words: &'static Language, out: &mut dyn Write) -> io::Result<()> {
        let palette = Palette::new(self);
        let sheets: Vec<_> =
            self.alike_loads().iter().map(|alike| Sheet::new(self, &palette, alike)).collect();
        let page = Page {
            report: self,
            words,
            title: if self.order_id.is_empty() {
                "Load plan".to_owned()
            } else {
                format!("Load plan: {}", self.order_id)
            },
            verdict: Verdict::new(self, &sheets),
            has_stops: palette.has_stops(),
            scene: SceneJson::new(self, &sheets)?,
            builds: BuildSheets::new(self, &sheets),
            sheets,
        };
        page.write_into(&mut Straight(out))
    }
}

impl Page<'_> {
    fn style(&self) -> String {
        assets::STYLE.to_owned() + &assets::running_heads(&self.title, &self.sheets)
    }

    fn script(&self) -> &'static str {
        &assets::SCRIPT
    }

    fn has_compartments(&self) -> bool {
        self.sheets.iter().any(|sheet| !sheet.hold.zones.is_empty() || !sheet.hold.side_doors.is_empty())
    }

    /// How many of the vehicles that are folded away break a rule.
    fn broken_further_down(&self) -> usize {
        self.sheets.iter().skip(FIRST_VEHICLES).filter(|sheet| !sheet.violations.is_empty()).count()
    }
}
