"""How a model is read and solved. It knows no paper, and a modeller need not open it."""
