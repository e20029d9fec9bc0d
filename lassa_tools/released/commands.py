"""The `lassa` commands, in the one module that once held them all."""

from lassa_tools.cli.analyse_command import analyse as analyse
from lassa_tools.cli.case_commands import cases as cases, data as data, forecast as forecast
from lassa_tools.cli.control_command import control as control
from lassa_tools.cli.model_commands import export as export, simulate as simulate
from lassa_tools.cli.notebook_commands import (
    figures as figures,
    html as html,
    report as report,
    verify as verify,
)
