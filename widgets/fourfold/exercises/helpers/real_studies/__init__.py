"""The two problems on real studies that end each set."""
