"""Lesson 5: equal margins and symmetry in a square table."""
