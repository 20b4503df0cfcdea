//! As much of a WebDriver client as the page's tests need.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::{Desk, Running, drain, find};

pub struct Browser {
    _driver: Running,
    port: u16,
    session: String,
}

impl Browser {
    /// Opens one of the desk's files.
    pub fn open(desk: &Desk, page: &str, flags: &[&str]) -> Option<Self> {
        Self::visit(desk, &format!("file://{}", desk.path(page).display()), flags)
    }

    /// In headless Chromium, in which no host name resolves. It downloads to the desk.
    pub fn visit(desk: &Desk, url: &str, flags: &[&str]) -> Option<Self> {
        let (chromium, chromedriver) = (find("chromium")?, find("chromedriver")?);
        let mut driver = Running(desk.tool(chromedriver).arg("--port=0").spawn().unwrap());
        let mut said = BufReader::new(driver.0.stdout.take().unwrap()).lines();
        let port =
            |line: String| line.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok();
        let port = said.by_ref().map_while(Result::ok).find_map(port).expect("chromedriver did not start");
        drain(said);
        drain(BufReader::new(driver.0.stderr.take().unwrap()).lines());

        let mut args = vec![
            "--headless",
            "--window-size=1280,900",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ];
        args.extend(["--disable-component-update", "--use-angle=swiftshader", "--enable-unsafe-swiftshader"]);
        args.extend(is_root(desk).then_some("--no-sandbox"));
        args.extend(flags);
        let downloads = json!({"download.default_directory": desk.path(""), "profile.default_content_setting_values.automatic_downloads": 1});
        let wanted = json!({
            "goog:chromeOptions": {"binary": chromium, "args": args, "prefs": downloads},
            "goog:loggingPrefs": {"browser": "SEVERE"},
            "timeouts": {"script": 120_000},
        });
        let mut browser = Self { _driver: driver, port, session: String::new() };
        let session = browser.post("", json!({"capabilities": {"alwaysMatch": wanted}}));
        browser.session = format!("/{}", session["sessionId"].as_str().unwrap());
        browser.post("/url", json!({"url": url}));
        Some(browser)
    }

    /// The value of a JavaScript expression, in which `$` and `$$` select elements.
    pub fn eval(&self, expression: &str) -> Value {
        let script = format!(
            "const $ = (s) => document.querySelector(s), $$ = (s) => [...document.querySelectorAll(s)];
             return {expression}"
        );
        self.post("/execute/sync", json!({"script": script, "args": []}))
    }

    #[track_caller]
    pub fn until(&self, expression: &str, expected: impl Into<Value>) {
        let (expected, deadline) = (expected.into(), Instant::now() + Duration::from_secs(120));
        while self.eval(expression) != expected {
            assert!(Instant::now() < deadline, "{expression} is {}, not {expected}", self.eval(expression));
            thread::sleep(Duration::from_millis(50));
        }
    }

    /// What an element shows, with single spaces.
    pub fn text(&self, selector: &str) -> String {
        let text = self.eval(&format!("$({}).innerText", json!(selector)));
        text.as_str().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Waits until all that has changed is drawn.
    pub fn settle(&self) {
        self.eval("(async () => { for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame); })()");
    }

    pub fn click(&self, selector: &str) {
        self.command(selector, "click", json!({}));
    }

    pub fn keys(&self, selector: &str, text: &str) {
        self.command(selector, "value", json!({"text": text}));
    }

    /// Moves the mouse along a path, in pixels from the element's middle, with its button down or not.
    pub fn mouse(&self, selector: &str, path: &[[f64; 2]], is_pressed: bool) {
        let origin = self.post("/element", json!({"using": "css selector", "value": selector}));
        let to = |&[x, y]: &[f64; 2]| json!({"type": "pointerMove", "origin": origin, "x": x as i32, "y": y as i32});
        let mut actions: Vec<_> = path.iter().map(to).collect();
        if is_pressed {
            actions.insert(1, json!({"type": "pointerDown", "button": 0}));
            actions.push(json!({"type": "pointerUp", "button": 0}));
        }
        self.post("/actions", json!({"actions": [{"type": "pointer", "id": "mouse", "actions": actions}]}));
    }

    /// Where the camera shows the hold's two ends, in pixels from the picture's middle.
    pub fn ends(&self) -> [f64; 4] {
        self.settle();
        let pins = "$$('.pin.end').flatMap((pin) => {
            const [at, picture] = [pin.getBoundingClientRect(), $('#canvas').getBoundingClientRect()];
            return [at.x + at.width / 2 - picture.x - picture.width / 2, at.y + at.height / 2 - picture.y - picture.height / 2];
        })";
        serde_json::from_value::<[f64; 4]>(self.eval(pins)).unwrap().map(f64::round)
    }

    /// Opens a second tab on the same address and turns to it. It gives the first.
    pub fn second_tab(&self) -> Value {
        let (url, first) =
            (self.eval("location.href"), self.call("GET", "/window", "").unwrap()["value"].take());
        self.turn_to(&self.post("/window/new", json!({"type": "tab"}))["handle"]);
        self.post("/url", json!({"url": url}));
        first
    }

    pub fn turn_to(&self, tab: &Value) {
        self.post("/window", json!({"handle": tab}));
    }

    fn command(&self, selector: &str, name: &str, body: Value) {
        let element = self.post("/element", json!({"using": "css selector", "value": selector}));
        let id = element.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.post(&format!("/element/{id}/{name}"), body);
    }

    pub fn screen(&self, width: u32, height: u32, has_touch: bool) {
        let metrics = json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": has_touch});
        self.devtools("Emulation.setDeviceMetricsOverride", metrics);
        self.devtools(
            "Emulation.setTouchEmulationEnabled",
            json!({"enabled": has_touch, "maxTouchPoints": 2}),
        );
        self.settle();
    }

    /// Each finger goes down, follows its path and lifts. Paths are in pixels from the element's middle.
    pub fn touch(&self, selector: &str, paths: &[&[[f64; 2]]]) {
        self.eval(&format!("$('{selector}').scrollIntoView({{block: 'nearest'}})"));
        self.settle();
        let place = self.eval(&format!("$('{selector}').getBoundingClientRect()"));
        let middle =
            |start: &str, size: &str| place[start].as_f64().unwrap() + place[size].as_f64().unwrap() / 2.0;
        let point = |id: usize, [x, y]: [f64; 2]| json!({"id": id, "x": middle("x", "width") + x, "y": middle("y", "height") + y});
        for moment in 0..paths[0].len() {
            let points: Vec<_> = paths.iter().enumerate().map(|(id, path)| point(id, path[moment])).collect();
            let kind = if moment == 0 { "touchStart" } else { "touchMove" };
            self.devtools("Input.dispatchTouchEvent", json!({"type": kind, "touchPoints": points}));
        }
        // A finger that lifts on the move starts a fling, and the browser spends the next tap on stopping that.
        if paths[0].len() > 1 {
            thread::sleep(Duration::from_millis(300));
        }
        self.devtools("Input.dispatchTouchEvent", json!({"type": "touchEnd", "touchPoints": []}));
        self.settle();
    }

    fn devtools(&self, command: &str, parameters: Value) {
        self.post("/goog/cdp/execute", json!({"cmd": command, "params": parameters}));
    }

    /// Uncaught errors, failed loads and breaches of the page's content policy.
    pub fn errors(&self) -> Value {
        self.post("/se/log", json!({"type": "browser"}))
    }

    pub fn post(&self, route: &str, body: Value) -> Value {
        let mut answer = self.call("POST", route, &body.to_string()).unwrap();
        assert!(answer["value"]["error"].is_null(), "{route} {body}: {}", answer["value"]["message"]);
        answer["value"].take()
    }

    fn call(&self, method: &str, route: &str, body: &str) -> std::io::Result<Value> {
        let mut socket = TcpStream::connect(("127.0.0.1", self.port))?;
        let head = format!("{method} /session{}{route} HTTP/1.1\r\nHost: 127.0.0.1", self.session);
        socket.write_all(format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
        let mut answer = BufReader::new(socket);
        let headers = answer.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty());
        let length = |line: String| line.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok();
        let length = headers.filter_map(length).last().unwrap_or(0);
        Ok(serde_json::from_reader(answer.take(length))?)
    }
}

/// WebDriver's codes.
pub mod key {
    pub const ENTER: &str = "\u{e007}";
    pub const LEFT: &str = "\u{e012}";
    pub const RIGHT: &str = "\u{e014}";
    pub const DELETE: &str = "\u{e017}";
    /// Typing after this replaces a field's text.
    pub const SELECT_ALL: &str = "\u{e009}a\u{e000}";
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.call("DELETE", "", "");
    }
}

/// Chromium's sandbox does not start for root.
fn is_root(desk: &Desk) -> bool {
    desk.tool("id").arg("-u").output().is_ok_and(|output| output.stdout == b"0\n")
}
