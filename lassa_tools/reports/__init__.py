"""The sections of a page. Each analyses a model, and shows and saves the result."""
