"""Marking hand-ins without running them."""
