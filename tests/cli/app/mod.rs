//! The dispatcher's app, in Chromium.

mod adjust;
mod embedding;
mod journey;
mod pins;
mod plan;

use std::io::{BufRead, BufReader};
use std::time::{Duration, Instant};
use std::{fs, thread};

use serde_json::{Value, json};

use crate::browser::Browser;
use crate::support::{Desk, Running, drain};

/// `loadwright app`, with a browser on it.
struct App {
    browser: Browser,
    _server: Running,
    desk: Desk,
}

impl App {
    fn start() -> Option<Self> {
        let desk = Desk::new();
        let mut server = Running(desk.command("app --port 0 --no-browser").spawn().unwrap());
        let mut said = BufReader::new(server.0.stderr.take().unwrap()).lines();
        let address = |line: String| Some(line.strip_prefix("The app is at ")?.to_owned());
        let address = said.by_ref().map_while(Result::ok).find_map(address).expect("the app did not start");
        drain(said);
        let browser = Browser::visit(&desk, &address, &[])?;
        until_idle(&browser);
        Some(Self { browser, _server: server, desk })
    }

    /// With a request, or a request and a plan, opened from a file.
    fn with(work: Value) -> Option<Self> {
        let app = Self::start()?;
        app.desk.write("given.json", work);
        app.open("given.json");
        Some(app)
    }

    fn open(&self, name: &str) {
        self.browser.click("#file-menu");
        self.browser.until("$('#open') !== null", true);
        // The browser's own dialog is beyond the driver.
        self.browser.eval(
            "addEventListener('click', (event) => event.target.id === 'file' && event.preventDefault())",
        );
        self.browser.click("#open");
        self.browser.keys("#file", self.desk.path(name).to_str().unwrap());
        self.browser.until(&format!("$('#toast').innerText.includes('Opened {name}')"), true);
        self.browser.click("#toast button");
    }

    /// Presses a control, and waits for the server's answer to that.
    fn press(&self, selector: &str) {
        self.browser.click(selector);
        until_idle(&self.browser);
    }

    fn paste(&self, list: &str) {
        self.paste_into("body", list);
        self.until_list_is_read();
    }

    fn paste_into(&self, selector: &str, text: &str) {
        self.browser.eval(&format!(
            "(() => {{ const clipboardData = new DataTransfer(); clipboardData.setData('text/plain', {});
             $({}).dispatchEvent(new ClipboardEvent('paste', {{ clipboardData, bubbles: true, cancelable: true }})); }})()",
            json!(text),
            json!(selector)
        ));
    }

    fn until_list_is_read(&self) {
        self.browser.until("$('#import .body')?.ariaBusy", "false");
    }

    fn add_vehicle(&self, name: &str) {
        self.browser.click("#add-vehicle");
        self.browser.click(&format!("#picker [value='{name}']"));
    }

    fn reload(&self) {
        self.browser.until("!dispatchEvent(new Event('beforeunload', { cancelable: true }))", false);
        self.browser.post("/refresh", json!({}));
        until_idle(&self.browser);
    }

    /// Takes the file with this ending that a press downloads.
    fn download(&self, selector: &str, ending: &str) -> Vec<u8> {
        self.browser.click(selector);
        let deadline = Instant::now() + Duration::from_secs(120);
        loop {
            let mut files = fs::read_dir(self.desk.path("")).unwrap().map(|entry| entry.unwrap().path());
            let is_whole = |path: &std::path::PathBuf| path.metadata().is_ok_and(|file| file.len() > 0);
            if let Some(path) = files.find(|path| path.to_str().unwrap().ends_with(ending) && is_whole(path))
            {
                let bytes = fs::read(&path).unwrap();
                fs::remove_file(path).unwrap();
                return bytes;
            }
            assert!(Instant::now() < deadline, "nothing was downloaded: {}", self.browser.text("#toast"));
            thread::sleep(Duration::from_millis(50));
        }
    }

    /// But for the server's refusals, which are how the app finds the faults in an unfinished request.
    fn errors(&self) -> Value {
        let is_refusal = |error: &Value| error["message"].as_str().unwrap().ends_with("400 (Bad Request)");
        self.browser.errors().as_array().unwrap().iter().filter(|error| !is_refusal(error)).cloned().collect()
    }

    fn saved(&self) -> Value {
        self.browser.click("#file-menu");
        self.browser.until("$('#save-work') !== null", true);
        serde_json::from_slice(&self.download("#save-work", ".loadwright.json")).unwrap()
    }

    /// For each vehicle, each piece's item and corner, sorted.
    fn places(&self) -> Vec<Vec<String>> {
        let place = |piece: &Value| {
            let [x, y, z] = ["xMm", "yMm", "zMm"].map(|key| piece[key].as_u64().unwrap_or(0));
            format!("{} {x} {y} {z}", piece["itemId"].as_str().unwrap())
        };
        let sorted = |load: &Value| {
            let mut places: Vec<_> = load["placements"].as_array().unwrap().iter().map(place).collect();
            places.sort();
            places
        };
        self.saved()["plan"]["loads"].as_array().unwrap().iter().map(sorted).collect()
    }
}

fn until_idle(browser: &Browser) {
    browser.until("$('#app')?.ariaBusy", "false");
}

fn cell(row: usize, key: &str) -> String {
    format!("[data-path='order.items.{row}.{key}']")
}
