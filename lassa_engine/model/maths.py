"""Names and formulas as LaTeX that MathJax, Matplotlib and pdfLaTeX all accept."""

import re
import unicodedata
from collections.abc import Iterable

import sympy

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_COMMANDS = {word: f"\\{word}" for word in _GREEK.split()} | {"epsilon": r"\varepsilon"}
_COMMANDS |= {
    unicodedata.lookup(
        f"GREEK {'CAPITAL' if word[0].isupper() else 'SMALL'} LETTER {word.upper().replace('MBD', 'MD')}"
    ): command
    for word, command in _COMMANDS.items()
}
_TERMS_PER_LINE = 7


def name(text: str) -> str:
    r"""`beta_H` as \beta_{H}, `mu1` as \mu_{1}, and longer words upright. `S^0` keeps its superscript."""
    text, _, superscript = unicodedata.normalize("NFKC", text).partition("^")
    parts = re.fullmatch(r"([^\W\d_]+)(?:_?(\d+)|_([^\W_]+))?", text)
    if parts is None:
        base = r"\mathrm{" + text.replace("_", r"\_") + "}"
    else:
        word, index = parts[1], parts[2] or parts[3]
        short = re.fullmatch("[A-Z][a-z]", word) and word not in _COMMANDS  # such as Sh
        if index is None and len(word) > 1 and (short or word[0] in _COMMANDS):
            word, index = word[0], word[1:]
        base = _word(word) + (f"_{{{_word(index)}}}" if index else "")
    return f"{base}^{{{superscript}}}" if superscript else base


def _word(word: str) -> str:
    return _COMMANDS.get(word, word if len(word) == 1 or word.isdigit() else rf"\mathrm{{{word}}}")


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
    lines = []
    for left, right in rows:
        terms = [latex(right)]
        if isinstance(right, sympy.Add):
            terms = sorted(map(latex, right.as_ordered_terms()), key=lambda term: term.startswith("-"))
            terms[1:] = [term if term.startswith("-") else f"+ {term}" for term in terms[1:]]
        starts = range(0, len(terms), _TERMS_PER_LINE)
        broken = r" \\ &\quad ".join(" ".join(terms[start : start + _TERMS_PER_LINE]) for start in starts)
        lines.append(f"{latex(left)} &= {broken}")
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"


def number(value: float) -> str:
    mantissa, _, exponent = f"{value:.10g}".partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa
