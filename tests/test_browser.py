"""JupyterLab and Notebook in headless Chromium, as a user meets it: `make test-browser`."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from pathlib import Path

import psutil
import pytest

from lassa_tools.run.planning import notebooks

pytestmark = [pytest.mark.slow, pytest.mark.browser, pytest.mark.xdist_group("browser")]
# Notebook 7 logs errors of its own too, which stop nothing.
ABOUT_AN_EXTENSION = re.compile(
    r"/extensions/|failed to (activate|create module)|shared.* module", re.IGNORECASE
)
SHOTS = Path(__file__).parents[1] / "build" / "screenshots"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def status(address):
    try:
        return urllib.request.urlopen(address, timeout=5).status
    except urllib.error.HTTPError as error:
        return error.code
    except OSError:
        return None


@pytest.fixture(scope="module")
def checkout(new_checkout):
    return new_checkout()


@pytest.fixture(scope="module")
def make(checkout, tmp_path_factory):
    """How to call make in the copy, on this environment and with no Jupyter settings of the user's."""
    tmp_path = tmp_path_factory.mktemp("jupyter")
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))
    }
    environment |= {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    # Lab draws only the cells in view, and the test needs to find them all.
    settings = tmp_path / "CONFIG" / "lab" / "user-settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}', encoding="utf-8")
    return lambda *words: subprocess.Popen(
        ["make", f"PYTHON={sys.executable}", *words],
        cwd=checkout,
        env=environment | {"JUPYTER_TOKEN": "secret"},
        start_new_session=True,
    )


@pytest.fixture(scope="module")
def lab(make):
    """The address of `make lab`, after one notebook has been made."""
    assert make("erinle2022").wait() == 0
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


@pytest.fixture
def page():
    """A browser page. Its `faults` are what the console says of extensions that fail."""
    from playwright.sync_api import expect, sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "Chromium is not on PATH"
    expect.set_options(timeout=120_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(viewport={"width": 1400, "height": 1100})
        page.set_default_timeout(120_000)
        page.faults = []

        def note(message):
            said = f"{message.text} ({message.location.get('url')})"
            if message.type in ("error", "warning") and ABOUT_AN_EXTENSION.search(said):
                page.faults.append(said)

        page.context.on("console", note)
        yield page


def at(lab, path):
    """An address on the server, with none of the tabs that an earlier test left open."""
    return lab.replace("/?", f"/{path}?reset&")


def start_page(page, lab):
    page.goto(at(lab, "lab/tree/notebooks/README.md"))
    page.get_by_role("heading", name="Start here").wait_for()
    return page.locator(".jp-MarkdownViewer")


def shown_notebook(page, name, checkout):
    """Wait for a notebook with the title that the source `name` has."""
    source = (checkout / "notebooks" / f"{name}.py").read_text(encoding="utf-8")
    title = re.search(r"^# # ([\w .-]+)", source, re.MULTILINE)[1].strip()
    notebook = page.locator(".jp-NotebookPanel:visible")
    notebook.locator("h1", has_text=title).wait_for()
    return notebook


def test_lab_opens_on_the_start_page_and_every_extension_loads(lab, page, checkout):
    page.goto(lab)
    page.get_by_role("heading", name="Start here").wait_for()
    page.screenshot(path=SHOTS / "start.png")
    assert page.faults == []
    page.locator(".jp-DirListing-item", has_text="controls.py").dblclick()
    shown_notebook(page, "controls", checkout)


def test_each_link_of_the_start_page_gives_a_notebook(lab, page, checkout):
    start = start_page(page, lab)
    names = start.locator("table a").all_inner_texts()
    assert sorted(names) == sorted(notebooks())
    for name in names:
        page.locator(".lm-DockPanel-tabBar .lm-TabBar-tab", has_text="README.md").click()
        start.get_by_role("link", name=name, exact=True).click()
        notebook = shown_notebook(page, name, checkout)
        if name == "erinle2022":  # the one that has run
            notebook.locator(".jp-OutputArea-output", has_text="We checked").first.wait_for()
        page.screenshot(path=SHOTS / f"link_{name}.png")


def test_a_link_gives_a_notebook_even_if_jupytexts_extension_fails(lab, page, checkout):
    page.route("**/jupyterlab-jupytext/**", lambda request: request.abort())
    start_page(page, lab).get_by_role("link", name="erinle2022", exact=True).click()
    shown_notebook(page, "erinle2022", checkout)
    assert page.faults


@pytest.mark.parametrize("file", ["erinle2022.ipynb", "erinle2022.py"])
def test_the_notebook_7_interface_opens_a_notebook_from_its_file_list(lab, page, checkout, file):
    page.goto(lab.replace("/?", "/tree/notebooks?"))
    with page.context.expect_page() as opened:
        page.locator(".jp-DirListing-item", has_text=file).dblclick()
    notebook = shown_notebook(opened.value, "erinle2022", checkout)
    notebook.locator(".jp-OutputArea-output", has_text="We checked").first.wait_for()
    opened.value.screenshot(path=SHOTS / "notebook7.png")
    assert page.faults == []


class Student:
    """Works in the notebook that is open in a browser page."""

    def __init__(self, page):
        self.page = page

    def line(self, text):
        return self.page.locator(".jp-CodeCell .cm-line", has_text=text).first

    def retype(self, old, new):
        self.line(old).click()
        self.page.keyboard.press("End")
        self.page.keyboard.press("Shift+Home")
        self.page.keyboard.insert_text(new)

    def run_cell(self, text):
        self.line(text).click()
        self.page.keyboard.press("Control+Enter")

    def new_cell(self, key, beside, source):
        self.line(beside).click()
        for pressed in ("Escape", key, "Enter"):
            self.page.wait_for_timeout(300)
            self.page.keyboard.press(pressed)
        self.page.keyboard.insert_text(source)
        self.page.keyboard.press("Control+Enter")

    def run_all(self):
        self.page.get_by_role("menuitem", name="Run", exact=True).click()
        self.page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()

    def output(self, text):
        return self.page.locator(".jp-OutputArea-output", has_text=text).first


def test_a_student_works_through_a_notebook_saves_and_makes(lab, page, make, checkout, root):
    from playwright.sync_api import expect

    results = checkout / "figures" / "erinle2022"
    committed = (results / "table1.csv").read_bytes()
    student = Student(page)
    start_page(page, lab)
    page.locator(".jp-DirListing-item", has_text="erinle2022.py").dblclick()
    expect(page.locator(".jp-StatusBar-TextItem", has_text="Idle")).to_be_visible()
    expect(student.output("R0 = 0.7876")).to_be_attached()  # before anything has run

    student.retype('beta: float = inputs["beta"]', "beta = -0.2")
    student.run_all()
    expect(student.output("beta: -0.2 is negative")).to_be_attached()
    student.retype("beta = -0.2", "beta = 0.2")
    # A variable that nothing uses is no error, however like a parameter's its name is.
    student.new_cell("b", "beta = 0.2", "import math\nscale = math.sqrt(4)\nbta = 0.5")
    student.run_all()
    expect(page.get_by_text("R0 = 1.969", exact=True).last).to_be_attached()
    expect(page.locator(".widget-label", has_text="R0 = 1.969")).to_be_attached()

    page.locator(".widget-slider", has_text="beta").locator(".noUi-target").click(position={"x": 2, "y": 2})
    expect(page.locator(".widget-label", has_text="R0 = 0.")).to_be_visible()
    page.screenshot(path=SHOTS / "sliders.png")

    own_plot = 'model = model.with_values(beta=0.16)\n(scale * lc.simulate(model, times)["I"]).plot()'
    student.new_cell("a", "lc.critical_value(model", own_plot)
    expect(page.locator(".jp-CodeCell", has_text="scale * lc").locator("img")).to_be_visible()
    student.run_cell("lc.critical_value(model")
    expect(student.output("R0 passes 1 at theta2 = 1.213")).to_be_visible()
    page.screenshot(path=SHOTS / "own_plot.png")

    student.retype(
        "sensitivity_sections.r0_map", 'sensitivity_sections.r0_map(page, model, ["beta", "theta2"])'
    )
    student.run_cell("sensitivity_sections.r0_map")
    map_caption = page.locator(".jp-CodeCell", has_text="r0_map").locator(".jp-RenderedMarkdown").first
    expect(map_caption.locator("mjx-assistive-mml", has_text="β")).to_be_attached()
    assert page.locator("mjx-merror, [data-mime-type='application/vnd.jupyter.stderr']").count() == 0

    with page.expect_response(lambda response: response.request.method == "PUT" and "erinle" in response.url):
        page.keyboard.press("Control+s")

    page.goto(lab.replace("/?", "/lab/tree/figures/erinle2022/README.md?"))
    matrix = page.locator(".jp-MarkdownViewer mjx-mtable mjx-mtable").first
    matrix.scroll_into_view_if_needed(timeout=120_000)
    assert matrix.locator("mjx-mtr").count() == 3
    page.screenshot(path=SHOTS / "gallery.png")

    saved = (checkout / "notebooks" / "erinle2022.py").read_text(encoding="utf-8")
    assert "\nbeta = 0.2\n" in saved
    assert (
        saved.partition("# %%")[0]
        == (root / "notebooks" / "erinle2022.py").read_text("utf-8").partition("# %%")[0]
    )
    assert (results / "table1.csv").read_bytes() == committed
    own_outputs = (checkout / "notebooks" / "erinle2022.ipynb").read_bytes()
    assert make("erinle2022").wait() == 0
    assert "beta,Contact rate,0.2," in (results / "table1.csv").read_text(encoding="utf-8")
    assert len(list(results.glob("output_*.png"))) == 1
    assert (checkout / "notebooks" / "erinle2022.ipynb").read_bytes() == own_outputs
