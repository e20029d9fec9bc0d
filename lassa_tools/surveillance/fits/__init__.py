"""Fit a model to weekly counts."""
