//! Clients in other languages, the examples, and the commands in the integrators' page.

use std::fs;

use tempfile::TempDir;

use crate::support::{Python, Server, command, have, path, read, run};

#[test]
fn the_schema_is_clean_under_buf() {
    if have(&["buf"]) {
        run(command("buf").arg("lint").current_dir(path("")));
        run(command("buf").args(["format", "--diff", "--exit-code"]).current_dir(path("")));
    }
}

#[test]
fn a_generated_python_client_gets_what_the_schema_promises() {
    let Some(python) = Python::find() else { return };
    let server = Server::start();
    run(python.script("tests/peers/python/contract.py").env("SERVER", &server.grpc));
}

#[test]
fn the_example_client_retries_a_large_order() {
    let Some(python) = Python::find() else { return };
    let server = Server::with(&[("LOADWRIGHT__POOL__WORKERS", "1"), ("LOADWRIGHT__POOL__QUEUE", "0")]);
    run(python.script("tests/peers/python/large_retry.py").args([&server.grpc, &server.admin]));
}

#[test]
fn a_client_generated_from_the_openapi_document_calls_each_route() {
    if !Python::can_import("openapi_python_client") {
        return;
    }
    let (server, folder) = (Server::start(), TempDir::new().unwrap());
    let url = format!("http://{}", server.grpc);
    let settings = r#"{"post_hooks": [], "content_type_overrides": {"application/x-ndjson": "text/plain"}}"#;
    fs::write(folder.path().join("settings.json"), settings).unwrap();
    let generate =
        "-m openapi_python_client generate --fail-on-warning --meta none --config settings.json --url";
    run(command("python3")
        .args(generate.split(' '))
        .arg(format!("{url}/v1/openapi.json"))
        .current_dir(&folder));
    let script = path("tests/peers/python/generated_client.py");
    run(command("python3").arg(script).arg(url).env("PYTHONPATH", folder.path()));
}

#[test]
fn the_examples_their_answers_and_the_errors_pass_the_openapi_document() {
    if Python::can_import("openapi_schema_validator") {
        let (server, script) = (Server::start(), path("tests/peers/python/openapi_examples.py"));
        run(command("python3").arg(script).arg(format!("http://{}", server.grpc)).arg(path("examples")));
    }
}

#[test]
fn grpcurl_calls_each_method_by_reflection() {
    if !have(&["grpcurl"]) {
        return;
    }
    let server = Server::start();
    let said = run(command(path("examples/grpcurl.sh")).arg(&server.grpc));
    let expected = [
        "\"SERVING\"",
        "\"40ft-hc\"",
        "\"placedPieces\": 2",
        "\"finished\"",
        "\"RULE_SUPPORT\"",
        "text/csv",
        "\"lengthMm\": 1200",
        "\"VERDICT_CANNOT\"",
    ];
    let answers: Vec<_> = said.split("== ").collect();
    assert_eq!(answers.len(), expected.len());
    for (answer, words) in answers.into_iter().zip(expected) {
        assert!(answer.contains(words), "{words} is not in {answer}");
    }
}

/// Runs each `sh` block. Where a `text` block comes next, its lines must be in the output.
#[test]
fn the_integrators_page_runs_as_written() {
    if !(have(&["grpcurl", "curl"]) && Python::is_installed()) {
        return;
    }
    let server = Server::start();
    let checkout = TempDir::new().unwrap();
    run(command("cp").arg("-R").args([path("proto"), path("examples"), checkout.path().into()]));
    let _ = fs::remove_dir_all(checkout.path().join("examples/python/loadwright"));

    let page = read("docs/integrators.md");
    let (mut said, mut compared) = (String::new(), 0);
    for (language, body) in page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        if language == "sh" {
            said = run(command("sh").args(["-ec", body]).env("SERVER", &server.grpc).current_dir(&checkout));
        } else if language == "text" {
            for line in body.lines().map(|line| line.trim().trim_end_matches("...")) {
                assert!(said.contains(line), "{line:?} is not in {said}");
            }
            compared += 1;
        }
    }
    assert!(compared >= 3);
}
