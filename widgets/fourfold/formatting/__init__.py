"""How numbers, labels and tables are printed, as text and as HTML."""
