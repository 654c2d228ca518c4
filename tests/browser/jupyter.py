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

import nbformat
from playwright.sync_api import sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = os.environ.get("MOO_TEACH_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--disable-gpu",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",  # nothing outside can be reached
]
WIPE = "import ipywidgets; ipywidgets.Widget.close_all()\n%reset -f"
SETTINGS = {  # all else is as JupyterLab comes, its windowing mode included
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


@contextlib.contextmanager
def server(folder):
    """Start `moo-teach lab` on `folder`/course. Yields a function from a path to its address."""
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
        "--JupyterNotebookApp.expose_app_in_browser=True",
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
            yield lambda path: f"http://127.0.0.1:{port}/{path}?token={token}"
        finally:
            process.terminate()


@contextlib.contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


class Jupyter:
    """One page of JupyterLab, in which notebooks are opened in turn: loading it is the dearest step."""

    NOTEBOOK = "window.jupyterapp?.shell.currentWidget"
    SESSION = f"{NOTEBOOK}?.sessionContext"

    def __init__(self, browser, address, folder, path="lab"):
        self.browser, self.address, self.course = browser, address, folder / "course"
        self.warm = None
        self.page = browser.new_page(viewport={"width": 1366, "height": 768})
        self.page.set_default_timeout(120_000)
        self.devtools = self.page.context.new_cdp_session(self.page)
        self.page.goto(address(path))
        self.page.wait_for_function("window.jupyterapp")
        self.page.evaluate("window.jupyterapp.restored.then(() => null)")

    def command(self, name, **options):
        script = "([name, options]) => window.jupyterapp.commands.execute(name, options).then(() => null)"
        self.page.evaluate(script, [name, options])

    def write(self, name, *sources):
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        nbformat.write(
            nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), self.course / name
        )
        return name

    def wait_until_idle(self):
        self.page.wait_for_function(f"{self.SESSION}?.session?.kernel?.status === 'idle'", polling=100)

    def run_all(self):
        self.wait_until_idle()
        self.command("notebook:run-all-cells")
        self.wait_until_idle()

    def value_of(self, expression):
        """As the kernel prints it."""
        script = f"""async value => {{
            const request = {self.SESSION}.session.kernel.requestExecute(
                {{code: '', silent: true, user_expressions: {{value}}}});
            return (await request.done).content.user_expressions.value.data['text/plain'] }}"""
        return self.page.evaluate(script, expression)

    def shut_down(self):
        self.page.evaluate(f"{self.SESSION}.shutdown()")

    def _open(self, name, **options):
        self.command("docmanager:open", path=name, **options)
        self.page.wait_for_function(f"name => {self.NOTEBOOK}?.context?.path === name", arg=name, polling=100)

    @contextlib.contextmanager
    def opened(self, name):
        self._open(name)
        try:
            self.wait_until_idle()
            yield self.page
        finally:
            self.shut_down()
            self.page.evaluate(f"{self.NOTEBOOK}.dispose()")

    @contextlib.contextmanager
    def running(self, name):
        with self.opened(name) as page:
            self.run_all()
            yield page

    @contextlib.contextmanager
    def running_warm(self, name):
        """Like `running`, in one kernel that is wiped each time. Much of a new kernel's work is importing."""
        kernel = {"kernel": {"id": self.warm}} if self.warm else {}
        self._open(name, **kernel)
        try:
            self.run_all()
            yield self.page
        finally:
            connection = f"{self.SESSION}.session.kernel"
            self.warm = self.page.evaluate(f"{connection}.id")
            self.page.evaluate(f"code => {connection}.requestExecute({{code}}).done.then(() => null)", WIPE)
            self.page.evaluate(f"{self.NOTEBOOK}.dispose()")

    @contextlib.contextmanager
    def screen(self, width, height, ratio=1):
        """Move the window to another screen for a while."""
        try:
            self._emulate(width, height, ratio)
            yield
        finally:
            self._emulate(1366, 768, 1)

    def _emulate(self, width, height, ratio):
        for pixels in (
            height + 1,
            height,
        ):  # unlike a real one, an emulated density raises no event by itself
            metrics = {"width": width, "height": pixels, "deviceScaleFactor": ratio, "mobile": False}
            self.devtools.send("Emulation.setDeviceMetricsOverride", metrics)
            self.page.evaluate("new Promise(requestAnimationFrame)")


@contextlib.contextmanager
def jupyterlab(folder):
    with server(folder) as address, chromium() as browser:
        yield Jupyter(browser, address, folder)
