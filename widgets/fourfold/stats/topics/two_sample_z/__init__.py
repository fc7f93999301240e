"""Lesson 2: the z test and the intervals for two independent proportions."""
