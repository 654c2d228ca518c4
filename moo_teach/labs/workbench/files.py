"""Files that go into the workbench and come out of it: beside the notebook, and as downloads."""

import base64
import html
import itertools
from pathlib import Path

import ipywidgets as w

from moo_teach.errors import MooTeachError

TYPES = {
    "csv": "text/csv",
    "png": "image/png",
    "svg": "image/svg+xml",
    "html": "text/html",
    "toml": "text/plain",
}
LARGEST_TABLE = 1_000_000  # bytes. The whole table is shown in a field, and kept with the problem


def for_spreadsheets(table: str) -> bytes:
    """Excel reads a CSV file as UTF-8 only if it starts with a byte-order mark."""
    return table.encode("utf-8-sig")


def within_limit(content: bytes) -> bytes:
    if len(content) > LARGEST_TABLE:
        raise MooTeachError(
            "The workbench takes a table of up to 1 MB. For a larger one, use mt.Table in a code cell."
        )
    return content


def uploaded(button: w.FileUpload) -> tuple[str, bytes] | None:
    """The name and the content of the newest upload. ipywidgets 7 holds a dictionary, and 8 a tuple."""
    if not button.value:
        return None
    if isinstance(button.value, dict):
        name, file = list(button.value.items())[-1]
        return name, bytes(file["content"])
    return button.value[-1]["name"], bytes(button.value[-1]["content"])


def keep(stem: str, form: str, content: bytes) -> str:
    """Write a new file, never over an existing one. Returns HTML that says so and offers the download."""
    for number in itertools.count(1):
        name = f"{stem}-{number}.{form}"
        try:
            with Path(name).open("xb") as file:
                file.write(content)
            report = f"Saved <b>{name}</b> beside this notebook."
        except FileExistsError:
            continue
        except OSError as error:
            report = (
                f"<b>Could not write {name}</b> beside this notebook: {html.escape(str(error.strerror))}."
            )
        break
    address = f"data:{TYPES[form]};base64,{base64.b64encode(content).decode()}"
    return f'{report} <a download="{name}" href="{address}">Download {name}</a>'
