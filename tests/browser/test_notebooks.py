"""The worksheets in JupyterLab, in Chromium: run all cells, move each slider, look at the page.

Each page is saved in ``build/screenshots``.
"""

import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress

import pytest
from helpers.session import ROOT
from playwright.sync_api import expect, sync_playwright

QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """The address of a server on copies of the worksheets, started as ``make notebook`` does."""
    home = tmp_path_factory.mktemp("lab")
    folder = shutil.copytree(ROOT / "worksheets", home / "worksheets")
    settings = home / "settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    token = secrets.token_hex()
    options = [
        *(
            "--no-browser",
            "--allow-root",
            "--ip=127.0.0.1",
            f"--port={port}",
            "--expose-app-in-browser",
        ),
        *("--LabApp.news_url=None", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    variables = {
        "JUPYTER_TOKEN": token,
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
    }
    command = [sys.executable, "-m", "sage_matcolor", "notebook", str(folder), *options]
    server = subprocess.Popen(command, env={**os.environ, **variables})
    try:
        while server.poll() is None:
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.2)
        yield lambda name: f"http://127.0.0.1:{port}/doc/tree/{name}?token={token}&reset"
    finally:
        server.terminate()
        server.wait()


@pytest.fixture
def page():
    chromium = (
        shutil.which("chromium")
        or shutil.which("chromium-browser")
        or shutil.which("google-chrome")
    )
    assert chromium, "install Chromium, and put it on the PATH"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield browser.new_page(viewport={"width": 1200, "height": 900})
        browser.close()


@pytest.mark.parametrize("path", sorted(ROOT.glob("worksheets/*.ipynb")), ids=lambda p: p.stem)
def test_a_worksheet_runs_and_its_widgets_work(path, lab, page):
    page.goto(lab(path.name))
    session = "window.jupyterapp?.shell.currentWidget?.sessionContext"
    page.wait_for_function(f"{session}?.session?.kernel?.status == 'idle'", timeout=120_000)
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells').then(() => 0)")
    expect(page.locator(".jp-CodeCell .jp-InputPrompt").last).to_contain_text(
        re.compile(r"\d"), timeout=300_000
    )
    handles = page.locator(".noUi-handle")
    expect(handles).to_have_count(path.read_text(encoding="utf-8").count("slider("))
    for handle in handles.all():
        output = page.locator(".widget-interact", has=handle).locator(".widget-output")
        for _ in range(2):
            expect(output.locator("img")).to_be_visible(timeout=30_000)
            before = output.inner_text()
            handle.press("ArrowLeft")
            expect(output).not_to_have_text(before, use_inner_text=True, timeout=30_000)
        expect(output.locator("img")).to_be_visible(timeout=30_000)
    height = page.locator(".jp-WindowedPanel-outer").evaluate("panel => panel.scrollHeight")
    page.set_viewport_size({"width": 1200, "height": height + 200})
    page.locator(".jp-WindowedPanel-outer").evaluate("panel => panel.scrollTop = 0")
    page.screenshot(path=ROOT / "build" / "screenshots" / f"{path.stem}.png")
    errors = page.locator(
        "[data-mime-type='application/vnd.jupyter.stderr'], [data-mime-type='application/vnd.jupyter.error']"
    )
    assert errors.all_inner_texts() == []
    assert page.locator(".jp-OutputArea img").count() > 0
    page.evaluate(f"{session}.shutdown()")
