"""An audit's sentences as Markdown. A formula stands between backticks, as it would in a model file."""

import ast
import re

from lassa_engine.model import maths
from lassa_tools.text import markdown_text

_RELATIONS = {ast.Lt: "<", ast.LtE: r"\le", ast.Gt: ">", ast.GtE: r"\ge", ast.Eq: "="}
_DECIMAL = re.compile(r"(?<![\w.])\d+\.\d+(?:e[+-]\d+)?")
_MARK = "_"  # before each name, since `lambda` is a name here but not in Python


def digits(value: float, count: int = 4) -> str:
    """A number for a sentence: `count` digits, or the whole number with commas if it has more."""
    return f"{value:,.0f}" if 10**count <= abs(value) < 1e12 else f"{value + 0.0:.{count}g}"


def shortened(sentence: str) -> str:
    """The sentence with each decimal number cut to four digits."""
    return _DECIMAL.sub(lambda number: digits(float(number[0])), sentence)


def plain(sentence: str) -> str:
    return sentence.replace("`", "")


def markdown(sentence: str) -> str:
    """The words as text, and the formulas as maths."""
    pieces = sentence.split("`")
    for place, piece in enumerate(pieces):
        if place % 2:
            pieces[place] = _formula(piece)
        elif piece.strip():
            pieces[place] = piece.replace(piece.strip(), markdown_text(piece))
    return "".join(pieces)


def _formula(text: str) -> str:
    try:
        return f"${latex(text)}$"
    except (SyntaxError, KeyError, RecursionError):
        return markdown_text(text)


def latex(formula: str) -> str:
    """A formula or a relation, in the order in which it is written. SymPy would sort and cancel its terms."""
    marked = re.sub(r"(?<![\w.])(?=[^\W\d])", _MARK, formula.strip()).replace("^", "**")
    return _latex(ast.parse(re.sub(r"(?<![<>=])=(?!=)", "==", marked), mode="eval").body)


def _latex(node: ast.expr) -> str:
    match node:
        case ast.Constant(int() | float() as value):
            return maths.number(value)
        case ast.Name(marked):
            name = marked.removeprefix(_MARK)
            return f"d{maths.name(name[1:])}" if re.fullmatch(r"d(t|[A-Z]\w*)", name) else maths.name(name)
        case ast.Compare(left, relations, others):
            pairs = zip(relations, others, strict=True)
            return _latex(left) + "".join(f" {_RELATIONS[type(sign)]} {_latex(side)}" for sign, side in pairs)
        case ast.Call(ast.Name(function), arguments):
            inside = ", ".join(map(_latex, arguments))
            if function == f"{_MARK}sqrt":
                return rf"\sqrt{{{inside}}}"
            return f"{maths.name(function.removeprefix(_MARK))}({inside})"
        case ast.UnaryOp(ast.USub(), operand):
            return f"-{_factor(operand)}"
        case ast.BinOp(left, ast.Add(), right):
            return f"{_latex(left)} + {_latex(right)}"
        case ast.BinOp(left, ast.Sub(), right):
            return f"{_latex(left)} - {_factor(right)}"
        case ast.BinOp(left, ast.Mult(), right):
            first = _latex(left) if isinstance(left, ast.UnaryOp) else _factor(left)
            return first + (r" \cdot " if _factor(right)[0].isdigit() else " ") + _factor(right)
        case ast.BinOp(left, ast.Div(), right):
            return rf"\frac{{{_latex(left)}}}{{{_latex(right)}}}"
        case ast.BinOp(left, ast.Pow(), right):
            base = _latex(left) if isinstance(left, ast.Name | ast.Constant) else f"({_latex(left)})"
            return f"{base}^{{{_latex(right)}}}"
    raise KeyError(node)


def _factor(node: ast.expr) -> str:
    is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
    return f"({_latex(node)})" if is_sum or isinstance(node, ast.UnaryOp) else _latex(node)
