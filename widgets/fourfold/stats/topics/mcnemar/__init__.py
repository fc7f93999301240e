"""Lesson 4: paired proportions, and agreement within pairs."""
