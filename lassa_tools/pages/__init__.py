"""Figures, tables, schematics, galleries and widgets."""
