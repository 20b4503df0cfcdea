import os
import subprocess
from html.parser import HTMLParser

import loadwright
from conftest import crates
from IPython.core.formatters import DisplayFormatter


def shown(plan):
    return DisplayFormatter().format(plan)[0]["text/html"]


def tags(html):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda name, attributes: found.append((name, dict(attributes)))
    parser.feed(html)
    return found


def test_a_plan_shows_its_page_in_a_sandbox(calls):
    request = crates()
    request["order"]["id"] = '"></iframe><script>alert(1)</script>'
    plan = calls.pack(request)
    page = loadwright.render(request, plan)
    request["order"]["items"].clear()
    ((name, attributes),) = tags(shown(plan))
    assert name == "iframe" and attributes["srcdoc"] == page
    assert "allow-same-origin" not in attributes["sandbox"]


def test_the_pages_script_runs_in_that_sandbox(tmp_path):
    notebook = tmp_path / "notebook.html"
    report = "<script>onerror = (why) => console.log('FAILED', why)</script>"
    done = "<script>onload = () => console.log('LOADED')</script>"
    frame = shown(loadwright.pack(crates())).replace("&lt;head&gt;", f"&lt;head&gt;{report}{done}")
    notebook.write_text(frame, encoding="utf-8")
    flags = ["--headless", "--disable-background-networking", "--disable-component-update", "--no-first-run"]
    flags += [f"--user-data-dir={tmp_path}/profile", "--enable-logging=stderr", "--dump-dom"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    log = subprocess.run(["chromium", *flags, notebook], capture_output=True, text=True, check=True).stderr
    assert "LOADED" in log and "FAILED" not in log and "Uncaught" not in log


def test_a_plan_that_cannot_be_drawn_says_why():
    plan = loadwright.pack(crates())
    plan["loads"][0]["vehicle_id"] = "<barge>"
    assert "&lt;barge&gt;" in shown(plan)
