"""Check what a paper prints against its own equations. The rules are in docs/audit.md."""
