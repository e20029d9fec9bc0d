"""Check a paper's printed claims against its own equations. The rules are in docs/methods.md."""
