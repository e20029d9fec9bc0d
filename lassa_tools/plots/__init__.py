"""Data in, a Matplotlib figure out."""
