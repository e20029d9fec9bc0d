"""Time and memory of a report on 10 states, and of `lassa analyse` on 100."""

import tempfile
from pathlib import Path

from measure import lassa


def staged(states: int) -> str:
    """S, R and stages of infection, each with a transmission rate and a rate of progression of its own."""
    stages = [f"I{number}" for number in range(1, states - 1)]
    force = " + ".join(f"beta{number}*I{number}" for number in range(1, states - 1))
    flows = [
        '{to = "S", rate = "Lambda"}',
        f'{{from = "S", to = "I1", rate = "({force})*S/N", infection = true}}',
    ]
    for number, (stage, following) in enumerate(zip(stages, [*stages[1:], "R"], strict=True), start=1):
        flows.append(f'{{from = "{stage}", to = "{following}", rate = "gamma{number}*{stage}"}}')
    flows += [f'{{from = "{state}", rate = "mu*{state}"}}' for state in ["S", *stages, "R"]]
    lines = [f"infected = {stages}", f"flows = [{', '.join(flows)}]", "[states]", "S = 990"]
    lines += [*(f"{stage} = {10 * (stage == 'I1')}" for stage in stages), "R = 0"]
    lines += ["[parameters]", "Lambda = 1", "mu = 0.001"]
    lines += [
        f"beta{number} = 0.25\ngamma{number} = {0.1 * len(stages):g}" for number in range(1, states - 1)
    ]
    return "\n".join([*lines, "[definitions]", f'N = "{" + ".join(["S", *stages, "R"])}"'])


with tempfile.TemporaryDirectory() as folder:
    for states in (10, 100):
        Path(folder, f"{states}.toml").write_text(staged(states), encoding="utf-8")
    seconds, _, memory = lassa("report", str(Path(folder, "10.toml")), "--out", str(Path(folder, "report")))
    print(f"report on 10 states: {seconds:.0f} s, {memory:.0f} MB")
    seconds, _, memory = lassa("analyse", str(Path(folder, "100.toml")), "--json")
    print(f"analyse on 100 states: {seconds:.0f} s, {memory:.0f} MB")
