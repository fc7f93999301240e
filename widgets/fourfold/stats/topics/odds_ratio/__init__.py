"""Lesson 6: ratios of odds and of risks, in one table or across strata."""
