"""The instructor's tools: marking, quizzes, answer keys and the static site."""
