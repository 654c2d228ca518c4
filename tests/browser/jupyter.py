"""A real JupyterLab on loopback, with a copy of the course, and the system's Chromium to look at it."""

import contextlib
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time

from playwright.sync_api import sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = os.environ.get("MOO_TEACH_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # keeps every cell in the page
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


@contextlib.contextmanager
def server(folder):
    """Start `moo-teach lab`, and yield a function from a notebook's name to its address."""
    for name, values in SETTINGS.items():
        file = folder / "settings/@jupyterlab" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port, token = probe.getsockname()[1], secrets.token_hex()
    options = [
        "--no-browser",
        "--ip=127.0.0.1",
        f"--port={port}",
        "--port-retries=0",
        "--expose-app-in-browser",
        "--LabApp.extension_manager=readonly",
    ]
    places = {
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "spaces",
        "JUPYTER_DATA_DIR": "data",
    }
    environment = (
        os.environ | {"JUPYTER_TOKEN": token} | {key: str(folder / name) for key, name in places.items()}
    )
    command = [
        sys.executable,
        "-c",
        "from moo_teach.cli import main; main()",
        "lab",
        str(folder / "course"),
        *options,
    ]
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen(command, env=environment, stdout=log, stderr=log) as process,
    ):
        try:
            for _ in range(600):
                assert process.poll() is None, (folder / "log").read_text()
                with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
                    break
                time.sleep(0.1)
            yield (
                lambda name: (
                    f"http://127.0.0.1:{port}/lab/workspaces/{secrets.token_hex(4)}/tree/{name}?token={token}"
                )
            )
        finally:
            process.terminate()


@contextlib.contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@contextlib.contextmanager
def running(browser, address):
    """Open a notebook, run all its cells, and yield the page."""
    notebook = "window.jupyterapp?.shell.currentWidget"
    with contextlib.closing(browser.new_page(viewport={"width": 1366, "height": 768})) as page:
        page.set_default_timeout(120_000)
        page.goto(address)
        page.wait_for_function(f"{notebook}?.sessionContext?.session?.kernel?.status === 'idle'")
        page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
        page.wait_for_function(f"{notebook}.sessionContext.session.kernel.status === 'idle'")
        try:
            yield page
        finally:
            page.evaluate(f"{notebook}.sessionContext.shutdown()")
