"""What needs thousands of runs: workers, other engines, global sensitivity and stochastic runs."""

PEAK = "peak infected"  # the name of an outcome
