"""The time units that a model can name, for SBML and for lining it up with the calendar."""

YEAR = 365.25
DAYS_IN = {"hour": 1 / 24, "day": 1.0, "week": 7.0, "month": YEAR / 12, "year": YEAR}
