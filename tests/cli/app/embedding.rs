//! The app in another origin's frame, behind a token.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread;

use serde_json::json;

use super::adjust::van;
use super::until_idle;
use crate::browser::Browser;
use crate::browser::key::{DELETE, ENTER};
use crate::support::Desk;

/// Serves an empty page on a free port, and gives its origin.
fn host() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let origin = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut socket in listener.incoming().flatten() {
            thread::spawn(move || {
                BufReader::new(&socket)
                    .lines()
                    .map_while(Result::ok)
                    .take_while(|line| !line.is_empty())
                    .count();
                socket.write_all(b"HTTP/1.1 200 OK\r\ncontent-type: text/html\r\ncontent-length: 3\r\nconnection: close\r\n\r\nTMS")
            });
        }
    });
    origin
}

#[test]
fn a_listed_origin_hands_over_a_request_and_gets_the_edited_plan_back() {
    let (desk, listed, other) = (Desk::new(), host(), host());
    desk.write("tokens", "dock-7");
    let (_server, address) =
        desk.serve(&format!("[auth]\ntokens_file = 'tokens'\n[app]\nframe_origins = ['{listed}']"));
    let Some(browser) = Browser::visit(&desk, &listed, &[]) else { return };
    let mut request = van();
    let plan = request.as_object_mut().unwrap().remove("plan");
    let open = json!({"type": "loadwright:open", "request": request, "plan": plan, "token": "dock-7"});
    let embed = format!(
        "new Promise((onload) => {{
            window.heard = [];
            onmessage = ({{ data, source, origin }}) => heard.push(data) && data.type === 'loadwright:ready' && source.postMessage({open}, origin);
            document.body.append(Object.assign(document.createElement('iframe'), {{ src: 'http://{address}/app', width: 1240, height: 700, onload }}));
        }}).then(() => null)"
    );
    browser.eval(&embed);
    browser.until("heard.map(({ type }) => type)", json!(["loadwright:ready", "loadwright:opened"]));
    browser.post("/frame", json!({"id": 0}));
    until_idle(&browser);
    browser.keys("#canvas", &format!("b{DELETE}"));
    until_idle(&browser);
    browser.click("#tab-handover");
    browser.click("#send-back");
    browser.post("/frame/parent", json!({}));
    browser.until("heard.length", 3);
    let answer = browser.eval("heard[2]");
    desk.write("r.json", &answer["request"]).write("a.json", json!({"plan": answer["plan"]}));
    assert_eq!(desk.run("check r.json a.json --format json").json()["unplaced"][0]["itemId"], "vase");

    browser.post("/url", json!({"url": other}));
    browser.eval(&embed);
    assert!(browser.errors().to_string().contains("frame-ancestors"));
    assert_eq!(browser.eval("heard"), json!([]));

    // By itself, it asks for the token.
    browser.post("/url", json!({"url": format!("http://{address}/app")}));
    browser.eval("sessionStorage.clear()");
    browser.post("/refresh", json!({}));
    browser.until("$('#token') !== null && $('#app').hidden", true);
    browser.keys("#token", &format!("dock-8{ENTER}"));
    browser.until("$('#sign-in .notice') !== null", true);
    browser.keys("#token", &format!("dock-7{ENTER}"));
    until_idle(&browser);
}
