"""Forecast weekly counts, and score the forecasts."""
