"""An audit's sentences as Markdown. A formula stands between backticks, as it would in a model file."""

import ast
import re

from lassa_engine.model import maths
from lassa_tools.text import digits, latex_number, markdown_text

_RELATIONS = {ast.Lt: "<", ast.LtE: r"\le", ast.Gt: ">", ast.GtE: r"\ge", ast.Eq: "="}
_DECIMAL = re.compile(r"(?<![\w.])\d+\.\d+(?:e[+-]\d+)?")
_MARK = "_"  # before each name, since `lambda` is a name here but not in Python
_START_OF_NAME = re.compile(r"(?<![\w.])(?=[^\W\d])")
_LONE_EQUALS = re.compile(r"(?<![<>=])=(?!=)")
_DIFFERENTIAL = re.compile(r"d(t|[A-Z]\w*)")  # dt or dS, but not delta


def shortened(sentence: str) -> str:
    """The sentence with each decimal number cut to four digits."""
    return _DECIMAL.sub(lambda number: digits(float(number[0])), sentence)


def plain(sentence: str) -> str:
    return sentence.replace("`", "")


def markdown(sentence: str) -> str:
    """The words as text, and the formulas as maths."""
    pieces = sentence.split("`")
    for place, piece in enumerate(pieces):
        is_between_backticks = place % 2 == 1
        if is_between_backticks:
            pieces[place] = _formula(piece)
        elif piece.strip():  # the spaces at its ends stay
            pieces[place] = piece.replace(piece.strip(), markdown_text(piece))
    return "".join(pieces)


def _formula(text: str) -> str:
    try:
        return f"${latex(text)}$"
    except (SyntaxError, KeyError, RecursionError):
        return markdown_text(text)


def latex(formula: str) -> str:
    """A formula or a relation, in the order in which it is written. SymPy would sort and cancel its terms."""
    marked = _START_OF_NAME.sub(_MARK, formula.strip())
    python = _LONE_EQUALS.sub("==", marked).replace("^", "**")
    return _latex(ast.parse(python, mode="eval").body)


def _latex(node: ast.expr) -> str:
    match node:
        case ast.Constant(int() | float() as value):
            return latex_number(value)
        case ast.Name(marked):
            name = marked.removeprefix(_MARK)
            return f"d{maths.name(name[1:])}" if _DIFFERENTIAL.fullmatch(name) else maths.name(name)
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
            second = _factor(right)
            return rf"{first} \cdot {second}" if second[0].isdigit() else f"{first} {second}"
        case ast.BinOp(left, ast.Div(), right):
            return rf"\frac{{{_latex(left)}}}{{{_latex(right)}}}"
        case ast.BinOp(left, ast.Pow(), right):
            base = _latex(left) if isinstance(left, ast.Name | ast.Constant) else f"({_latex(left)})"
            return f"{base}^{{{_latex(right)}}}"
    raise KeyError(node)


def _factor(node: ast.expr) -> str:
    is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
    return f"({_latex(node)})" if is_sum or isinstance(node, ast.UnaryOp) else _latex(node)
