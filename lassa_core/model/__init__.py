"""What a model is: its parts, its expressions and the files that hold it."""
