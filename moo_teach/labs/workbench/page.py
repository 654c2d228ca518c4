"""One page to hand in. It needs no network or script: formulas are MathML, and the picture is inside."""

import base64
import html
from collections.abc import Iterable
from typing import Any

import sympy as sp
from sympy.printing.mathml import MathMLPresentationPrinter

from moo_teach import __version__, display
from moo_teach.labs.workbench.found import Found, FoundPoints
from moo_teach.problem import Problem, as_written_problem

STYLE = """body { font: 16px/1.45 sans-serif; max-width: 56rem; margin: 2rem auto; padding: 0 1rem }
td { padding: 0.2rem 1.2rem 0.2rem 0; vertical-align: baseline } img { max-width: 100% }
pre { white-space: pre-wrap; background: #f4f4f4; padding: 0.8rem } math { font-size: 1.1em }"""


class _Printer(MathMLPresentationPrinter):
    """SymPy's MathML, with 0.7 left as 0.7."""

    def _print_Rational(self, number: sp.Rational) -> Any:
        decimal = display.as_decimal(number)
        return super()._print_Rational(number) if decimal is None else self._print(sp.Float(decimal))

    def _print_Mul(self, product: sp.Mul) -> Any:
        return super()._print_Mul(display.with_decimal_factor(product))

    def _print_Float(self, number: sp.Float) -> Any:
        node = self.dom.createElement("mn")
        node.appendChild(self.dom.createTextNode(f"{float(number):.12g}"))
        return node


def _typeset(formula: sp.Basic) -> str:
    """SymPy writes signs as entities inside text, which its own output leaves unescaped."""
    node = _Printer({"order": "none", "mul_symbol": "dot"})._print(formula)
    markup = node.toxml().replace("&amp;", "&")
    # Browsers no longer draw <mfenced>, which older SymPy uses for brackets.
    markup = markup.replace("<mfenced>", "<mrow><mo>(</mo>").replace("</mfenced>", "<mo>)</mo></mrow>")
    return f'<math displaystyle="true">{markup}</math>'


def as_table(rows: Iterable[Iterable[object]]) -> str:
    """An HTML table of text."""
    return _table([html.escape(str(cell)) for cell in row] for row in rows)


def _table(rows: Iterable[Iterable[str]]) -> str:
    start = '<td style="padding-right: 1.2em">'  # In a notebook, the cells would otherwise touch.
    lines = ["<tr>" + "".join(f"{start}{cell}</td>" for cell in row) + "</tr>" for row in rows]
    return f"<table>{''.join(lines)}</table>"


def _problem(problem: Problem, bounds: str) -> str:
    objectives, constraints, parts = as_written_problem(problem)
    rows = []
    for name, formula, maximised in zip(problem.labels, objectives, problem.maximize):
        rows.append(["maximise" if maximised else "minimise", f"{html.escape(name)} = {_typeset(formula)}"])
    rows += [["subject to", _typeset(constraint)] for constraint in constraints]
    rows += [["where", f"{_typeset(name)} = {_typeset(formula)}"] for name, formula in parts.items()]
    rows += [
        ["over", html.escape(line.replace("<=", "≤").replace(">=", "≥"))] for line in bounds.splitlines()
    ]
    return _table(rows)


def hand_in(found: Found, design: int, *, bounds: str, rule: str, picture: bytes, code: str) -> str:
    """The problem, the guarantee, the picture, the rule, the chosen design, and the code for all of it."""
    if isinstance(found, FoundPoints):
        problem = _problem(found.problem, bounds)
    else:
        senses = ["maximise" if sign < 0 else "minimise" for sign in found.front.signs]
        problem = as_table(zip(senses, found.front.names.names))
    chosen = [
        (name, f"{cell + 0.0:.6g}" if isinstance(cell, float) else cell) for name, cell in found.cells(design)
    ]
    address = f"data:image/png;base64,{base64.b64encode(picture).decode()}"
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<title>A choice among trade-offs</title><style>{STYLE}</style></head>
<body><h1>A choice among trade-offs</h1>
<h2>The problem</h2>{problem}
<h2>What is guaranteed</h2><p>{html.escape(found.claim)}</p>
<img src="{address}" alt="The designs that were found, with the chosen one marked by a diamond">
<h2>The chosen design</h2><p>{html.escape(rule)}</p>{as_table([*chosen, *found.details(design)])}
<h2>The code that reproduces it</h2><pre>{html.escape(code)}</pre>
<p><small>Made with moo_teach {__version__}.</small></p></body></html>
"""
