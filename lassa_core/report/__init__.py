"""What a notebook shows and saves: figures, tables, claims and pages."""
