"""Names and formulas as LaTeX that MathJax, Matplotlib and pdfLaTeX all accept."""

import re
import unicodedata
from collections.abc import Iterable

import sympy

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_TERMS_PER_LINE = 7  # more would run off a page
# Letters, and then perhaps an index: digits, or anything after one underscore.
_WORD_AND_INDEX = re.compile(r"([^\W\d_]+)(?:_?(\d+)|_([^\W_]+))?")


def _greek_letter(word: str) -> str:
    case = "CAPITAL" if word[0].isupper() else "SMALL"
    in_unicode = word.upper().replace("LAMBDA", "LAMDA")
    return unicodedata.lookup(f"GREEK {case} LETTER {in_unicode}")


# The command for each Greek letter, by its name and by the letter itself.
_COMMANDS = {word: f"\\{word}" for word in _GREEK.split()} | {"epsilon": r"\varepsilon"}
_COMMANDS |= {_greek_letter(word): command for word, command in _COMMANDS.items()}


def name(text: str) -> str:
    r"""`beta_H` as \beta_{H}, `mu1` as \mu_{1}, and longer words upright. `S^0` keeps its superscript."""
    base, _, superscript = unicodedata.normalize("NFKC", text).partition("^")
    return f"{_indexed(base)}^{{{superscript}}}" if superscript else _indexed(base)


def _indexed(text: str) -> str:
    parts = _WORD_AND_INDEX.fullmatch(text)
    if parts is None:
        return r"\mathrm{" + text.replace("_", r"\_") + "}"
    word = parts[1]
    index = parts[2] or parts[3]
    if index:
        return _subscripted(word, index)
    if _ends_in_an_index(word):
        return _subscripted(word[0], word[1:])
    return _word(word)


def _ends_in_an_index(word: str) -> bool:
    """Whether a word is one letter and its index, as Sh and βh are."""
    capital_and_small = re.fullmatch("[A-Z][a-z]", word) is not None and word not in _COMMANDS
    greek_and_more = len(word) > 1 and word[0] in _COMMANDS
    return capital_and_small or greek_and_more


def _subscripted(word: str, index: str) -> str:
    return f"{_word(word)}_{{{_word(index)}}}"


def _word(word: str) -> str:
    if word in _COMMANDS:
        return _COMMANDS[word]
    return word if len(word) == 1 or word.isdigit() else rf"\mathrm{{{word}}}"


def latex(expression: sympy.Basic | str) -> str:
    """A formula as LaTeX. A string is taken to be LaTeX already."""
    if isinstance(expression, str):
        return expression
    # SymPy sorts by name, which gives I S beta. The prefix puts parameters, mostly lower case, before states.
    sortable = {
        item: sympy.Symbol(f"{item.name[0].isupper():d}{item.name}") for item in expression.free_symbols
    }
    names = {renamed: name(item.name) for item, renamed in sortable.items()}
    return sympy.latex(expression.xreplace(sortable), symbol_names=names, mat_delim="(")


def aligned(rows: Iterable[tuple[sympy.Basic | str, sympy.Basic | str]]) -> str:
    """Equations, aligned at their equals signs. Sums start with their gains, and long ones are broken."""
    lines = [f"{latex(left)} &= {_broken(_terms(right))}" for left, right in rows]
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"


def _terms(side: sympy.Basic | str) -> list[str]:
    """The terms of a sum with their signs, the gains first."""
    if not isinstance(side, sympy.Add):
        return [latex(side)]
    first, *others = sorted(map(latex, side.as_ordered_terms()), key=lambda term: term.startswith("-"))
    return [first, *(term if term.startswith("-") else f"+ {term}" for term in others)]


def _broken(terms: list[str]) -> str:
    starts = range(0, len(terms), _TERMS_PER_LINE)
    lines = [" ".join(terms[start : start + _TERMS_PER_LINE]) for start in starts]
    return r" \\ &\quad ".join(lines)
