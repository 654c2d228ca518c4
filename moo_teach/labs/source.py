"""Show a library function's real source in a lesson."""

import inspect
from typing import Any

from IPython.display import Markdown


def source(*functions: Any) -> Markdown:
    return Markdown("```python\n" + "\n\n".join(map(inspect.getsource, functions)) + "```")
