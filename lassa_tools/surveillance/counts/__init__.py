"""Read a file of cases into one count for each week."""
