"""Turn what people and other programs write into a Model, and a Model back into it."""
