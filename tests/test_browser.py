"""JupyterLab in headless Chromium, as a user meets it: `make test-browser`."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request

import psutil
import pytest

pytestmark = pytest.mark.browser
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def status(address):
    try:
        return urllib.request.urlopen(address, timeout=5).status
    except urllib.error.HTTPError as error:
        return error.code
    except OSError:
        return None


@pytest.fixture
def make(checkout, tmp_path):
    """How to call make in the copy, on this environment and with no Jupyter settings of the user's."""
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))
    }
    environment |= {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    return lambda *words: subprocess.Popen(
        ["make", f"PYTHON={sys.executable}", *words],
        cwd=checkout,
        env=environment | {"JUPYTER_TOKEN": "secret"},
        start_new_session=True,
    )


@pytest.fixture
def lab(make):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    server = make("lab", f"LAB_OPTIONS=--no-browser --port={port}" + " --allow-root" * (os.geteuid() == 0))
    try:
        while status(f"http://localhost:{port}/api") != 200:
            assert server.poll() is None
            time.sleep(0.5)
        sockets = [
            item for child in psutil.Process(server.pid).children(True) for item in child.net_connections()
        ]
        assert {item.laddr.ip for item in sockets if item.status == "LISTEN"} <= {"127.0.0.1", "::1"}
        assert status(f"http://localhost:{port}/api/contents") == 403
        yield f"http://localhost:{port}/?token=secret"
    finally:
        os.killpg(server.pid, signal.SIGTERM)
        server.wait()


def test_edit_run_slide_save_and_make(lab, make, checkout, root):
    from playwright.sync_api import expect, sync_playwright

    results = checkout / "figures" / "erinle2022"
    committed, shots = (results / "table1.csv").read_bytes(), root / "build" / "screenshots"
    expect.set_options(timeout=120_000)
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        page = playwright.chromium.launch(executable_path=chromium, args=QUIET).new_page(
            viewport={"width": 1400, "height": 1100}
        )
        page.goto(lab)
        expect(page.get_by_role("heading", name="Start here")).to_be_visible()
        page.screenshot(path=shots / "start.png")

        page.locator(".jp-DirListing-item", has_text="erinle2022.py").dblclick()
        expect(page.locator(".jp-StatusBar-TextItem", has_text="Idle")).to_be_visible()
        page.locator(".cm-line", has_text='beta = inputs["beta"]').click()
        page.keyboard.press("End")
        page.keyboard.press("Shift+Home")
        page.keyboard.type("beta = 0.2")
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()

        expect(page.get_by_text("R0 = 1.969", exact=True)).to_be_visible()
        page.locator(".widget-slider", has_text="beta").locator(".noUi-target").click(
            position={"x": 2, "y": 2}
        )
        expect(page.locator(".widget-label", has_text="R0 = 0.")).to_be_visible()
        page.screenshot(path=shots / "sliders.png")
        assert page.locator("mjx-container").count() > 0
        assert page.locator("mjx-merror, [data-mime-type='application/vnd.jupyter.stderr']").count() == 0

        with page.expect_response(
            lambda response: response.request.method == "PUT" and "erinle" in response.url
        ):
            page.keyboard.press("Control+s")

    source = (root / "notebooks" / "erinle2022.py").read_text(encoding="utf-8")
    saved = (checkout / "notebooks" / "erinle2022.py").read_text(encoding="utf-8")
    assert saved == source.replace('beta = inputs["beta"]', "beta = 0.2")
    assert (results / "table1.csv").read_bytes() == committed
    assert make("erinle2022").wait() == 0
    assert "beta,Contact rate,0.2," in (results / "table1.csv").read_text(encoding="utf-8")
