"""Keep what users may have stored with a release: python -m tests.released.record CHECKOUT VERSION

It saves the lessons without their outputs, and the code of every lesson and manual page.
"""

import doctest
import gzip
import json
import sys
from pathlib import Path

HERE = Path(__file__).parent


def record(checkout, version):
    lessons = {}
    code = {}
    for path in sorted((checkout / "notebooks").rglob("*.ipynb")):
        notebook = json.loads(path.read_text(encoding="utf-8"))
        cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
        for cell in cells:
            cell["outputs"] = []
        lessons[path.relative_to(checkout / "notebooks").as_posix()] = notebook
        code[path.relative_to(checkout).as_posix()] = ["".join(cell["source"]) for cell in cells]
    for path in [checkout / "README.md", *sorted((checkout / "docs").glob("*.md"))]:
        text = path.read_text(encoding="utf-8").replace("```", "")
        examples = doctest.DocTestParser().get_examples(text)
        if examples:
            code[path.relative_to(checkout).as_posix()] = [example.source for example in examples]
    (HERE / f"lessons-{version}.json.gz").write_bytes(gzip.compress(json.dumps(lessons).encode(), mtime=0))
    (HERE / f"code-{version}.json").write_text(json.dumps(code, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]), sys.argv[2])
