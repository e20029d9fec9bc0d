"""What any model implies. These modules return data: they never plot or write.

Read them in this order: simulation, disease_free, threshold, stability, equilibria, sensitivity, bifurcation.

A model has a `system`, which is its equations without their values. `model.arrays()` gives the values: `x`,
the initial values, and `p`, the parameters. Both have a row for each *sample*, that is, each set of values
to try, so that one call can serve thousands. A single model has one row. NaN marks a sample with no answer.
"""
