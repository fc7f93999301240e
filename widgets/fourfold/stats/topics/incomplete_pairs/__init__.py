"""Lesson 7: pairs with gaps, fitted by EM."""
