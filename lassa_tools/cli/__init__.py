"""The `lassa` command."""
