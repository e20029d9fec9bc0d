"""What a notebook needs: its page, its settings, its paired .ipynb, its gallery and its sliders."""
