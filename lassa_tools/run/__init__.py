"""Run a notebook with Papermill, and put its results in place."""
