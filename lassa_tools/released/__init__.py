"""What only the programs and notebooks of past releases call, through lassa_core/aliases.py."""
