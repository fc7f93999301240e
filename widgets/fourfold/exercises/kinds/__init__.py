"""The kinds of problem. Each is immutable data, with the rule that judges an answer to it."""
