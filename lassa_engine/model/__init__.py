"""What a model is: its expressions, its flows, its values and the code that is generated from them."""
