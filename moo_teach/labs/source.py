"""Show a library function's real source in a lesson."""

import inspect
import re
from collections.abc import Callable

from IPython.display import Markdown
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

# The sections of a docstring, from its first underlined heading on. They are for `help`.
SECTIONS = re.compile(r'\n\n( +)\w[\w ]*\n +-{3,}\n.*?"""', re.DOTALL)
# Jupyter would otherwise break a long line in the middle of a word.
LOOK = (
    "white-space: pre; overflow: auto; margin: 0; padding: 8px; font-size: 13px; line-height: 1.35; "
    "color: #000; background-color: #f7f7f7"
)


def source(*functions: Callable[..., object]) -> Markdown:
    """Show the source of functions, coloured, and with no line broken.

    Parameters
    ----------
    *functions : callable
        The functions or classes to show. Of a docstring, only the opening paragraphs are shown.

    Returns
    -------
    Markdown
        It is displayed when it is the last line of a cell.

    Examples
    --------
    >>> from moo_teach.dominance import dominates
    >>> "dominates" in source(dominates).data
    True
    """
    code = "\n\n".join(inspect.getsource(function) for function in functions)
    code = SECTIONS.sub(r'\n\1"""', code)
    code = re.sub(r'("""[^\n"][^\n]*)\n +"""', r'\1"""', code)  # a docstring of one line is closed on it
    coloured = highlight(code, PythonLexer(), HtmlFormatter(nowrap=True, noclasses=True))
    return Markdown(f'<pre style="{LOOK}">{coloured.replace("$", "&#36;").replace("`", "&#96;")}</pre>')
