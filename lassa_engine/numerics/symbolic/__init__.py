"""Algebra that judges the size of each step before it takes it, so that one input always gives one answer."""
