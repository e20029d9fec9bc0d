"""Derive flows from differential equations as a paper prints them."""
