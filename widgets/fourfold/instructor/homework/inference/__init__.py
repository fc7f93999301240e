"""What a notebook does not record, and so must be inferred from its code and its prose.

`editions` is for released notebooks, which did not say which problems they had. `attempts` reads the answers
of cells whose outputs were cleared or never saved. It also finds any use of `.answer` or `.solution()`, of
which no output keeps a record. Whatever a notebook does record outranks them both.
"""
