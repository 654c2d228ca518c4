"""The memory of a kernel that has run a whole lesson."""

import nbformat
from nbclient import NotebookClient

from tests.benchmarks.measure import heading, row, timed
from tests.support import LESSONS


def main():
    heading("Lesson", "Run All (s)", "Kernel (MB)")
    for path in LESSONS:
        notebook = nbformat.read(path, 4)
        notebook.cells.append(
            nbformat.v4.new_code_cell("import psutil; psutil.Process().memory_info().rss // 10**6")
        )
        seconds, _ = timed(NotebookClient(notebook, store_widget_state=False).execute)
        row(path.stem, f"{seconds:.0f}", notebook.cells[-1].outputs[0].data["text/plain"])
