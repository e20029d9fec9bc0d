"""Case counts: reading them, fitting models to them and forecasting."""
