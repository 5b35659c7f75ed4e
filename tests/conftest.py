"""Fixtures for the tests that install the package or open a browser."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from urllib.parse import urlsplit

import pytest
from installed import install
from playwright.sync_api import expect, sync_playwright

from expstats.course.markup.source import book_root
from expstats.display.widgets import STATIC_FLAG

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
expect.set_options(timeout=60_000)  # a busy machine can take longer than the default to load a page


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    """A wheel of this checkout. Its source archive lies beside it."""
    folder = tmp_path_factory.mktemp("dist")
    command = [sys.executable, "-m", "build", "--no-isolation", "-o", folder, book_root()]
    subprocess.run(command, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="session")
def installed(wheel, tmp_path_factory):
    return install(wheel, tmp_path_factory.mktemp("installed"))


@pytest.fixture(scope="session")
def site(installed):
    """The whole book, built from the wheel. Its tests share the xdist group "whole-book"."""
    # A chapter that `make book` has run need not run again, if neither it nor its code has changed.
    if (outputs := book_root() / "_build/.jupyter_cache").is_dir():
        shutil.copytree(outputs, installed.home / "outputs")
    assert "WARNING" not in installed.run("build", "site", "--cache", "outputs")
    return installed.home / "site"


@pytest.fixture(scope="session")
def classroom(installed):
    """The folder of every class notebook."""
    installed.run("notebooks", "class")
    return installed.home / "class"


@pytest.fixture(scope="session")
def missing_tool():
    """Skips the test, or fails it where EXPSTATS_REQUIRE_TOOLS is set."""
    return pytest.fail if os.environ.get("EXPSTATS_REQUIRE_TOOLS") else pytest.skip


@pytest.fixture(scope="module")
def browser(missing_tool):
    """One Chromium for a file's tests, since it takes seconds to start."""
    found = [path for name in BROWSERS if (path := shutil.which(name))]
    executable = os.environ.get("EXPSTATS_CHROMIUM") or next(iter(found), None)
    if not executable:
        missing_tool(
            "The browser tests need Chromium. Install it (on Debian: apt-get install chromium), "
            "or set EXPSTATS_CHROMIUM to the path of Chromium or Chrome."
        )
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=executable) as browser,
    ):
        yield browser


@pytest.fixture
def page(browser):
    """A page with storage of its own. A request for the network is refused, and fails the test."""
    refused = []

    def refuse(route):
        refused.append(route.request.url)
        route.abort()

    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.set_default_timeout(120_000)
    page.route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), refuse)
    yield page
    for context in browser.contexts:
        context.close()
    assert refused == []


@pytest.fixture
def open_in_lab(page, tmp_path_factory):
    """Opens a notebook file in a real JupyterLab, runs all its cells, and returns the page."""
    servers = []

    def open_notebook(path):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        token, home = secrets.token_hex(), tmp_path_factory.mktemp("jupyter")
        settings = home / "settings" / "@jupyterlab" / "notebook-extension"
        settings.mkdir(parents=True)
        # JupyterLab leaves cells that are off the screen out of the page unless told not to.
        (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
        environment = os.environ | {
            "JUPYTER_CONFIG_DIR": str(home),
            "JUPYTER_RUNTIME_DIR": str(home),
            "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
            "JUPYTERLAB_WORKSPACES_DIR": str(home),
        }
        environment.pop(STATIC_FLAG, None)
        options = (
            f"--no-browser --allow-root --ip=127.0.0.1 --port={port} --ServerApp.port_retries=0 "
            f"--IdentityProvider.token={token} --LabApp.expose_app_in_browser=True "
            "--LabApp.news_url=None --LabApp.extension_manager=readonly "
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"
        )
        command = [sys.executable, "-m", "jupyterlab", *options.split()]
        servers.append(subprocess.Popen(command, cwd=path.parent, env=environment))
        _wait_for(port, servers[-1])
        page.goto(f"http://127.0.0.1:{port}/lab/tree/{path.name}?token={token}")
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status"
            " === 'idle'"
        )
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
        return page

    yield open_notebook
    for server in servers:
        server.terminate()
        server.wait(60)


def _wait_for(port, server):
    for _ in range(600):
        assert server.poll() is None, "JupyterLab stopped while starting"
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.2)
    pytest.fail("JupyterLab did not start")
