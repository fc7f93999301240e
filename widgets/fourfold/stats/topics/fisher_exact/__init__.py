"""Lesson 1: Fisher's exact test, and the unconditional tests of Barnard and Boschloo."""
