"""What the labels and numbers of a table mean: which lines are totals, labels or gaps, and which match.

Files and DataFrames both arrive here as a `Grid`, and leave as the counts of a `Table`.
"""
