import gc
import os

from hypothesis import settings

os.environ["MOO_TEACH_STRICT"] = "1"  # labs raise instead of showing an error; kernels inherit this
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the workers already fill the cores
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or every kernel compiles the library again
gc.set_threshold(50_000, 20, 100)  # with SymPy and matplotlib loaded, the default takes a tenth of the time

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# `--quick` runs these files whole. They find their own cases: every example, and every lab.
QUICK_FILES = {"test_docstrings.py", "test_course.py", "test_structure.py", "test_opening.py"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run every example, and open every lab")


def pytest_ignore_collect(collection_path, config):
    """Other files are not even imported, so a quick check needs no browser's driver."""
    if config.getoption("quick") and collection_path.is_file() and collection_path.name not in QUICK_FILES:
        return True
    return None


def pytest_collection_modifyitems(config, items):
    """The hook above is not asked about the notebooks, which lie outside this folder."""
    if config.getoption("quick"):
        items[:] = [item for item in items if item.path.name in QUICK_FILES]
