"""Lesson 3: the χ² tests, and the strength of association."""
