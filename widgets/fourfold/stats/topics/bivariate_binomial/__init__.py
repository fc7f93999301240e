"""Lesson 8: paired proportions of which only the margins are known."""
