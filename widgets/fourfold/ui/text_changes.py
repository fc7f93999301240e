"""What a change to the pasted text means. The kernel sees only the text before it and the text after."""


def is_other_data(old: str, new: str) -> bool:
    """Whether the text was emptied or pasted over, rather than edited.

    Typing rewrites one line at most, or only adds or removes lines. Pasting over rewrites at least half.
    """
    if not new.strip():
        return True
    before, after = old.strip().splitlines(), new.strip().splitlines()
    old_lines, new_lines = set(before), set(after)
    lost = sum(line not in new_lines for line in before)
    return lost > 1 and 2 * lost >= len(before) and not new_lines <= old_lines and not _is_one_cut(old, new)


def _is_one_cut(old: str, new: str) -> bool:
    """Whether one stretch of the text was deleted, as when two lines are joined."""
    start = next((k for k, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), len(new))
    return len(new) < len(old) and old.endswith(new[start:]) and len(new.splitlines()) > 1


def renumbers(old: str, new: str, last_line: int) -> bool:
    """Whether lines were added or removed at or above the line of this number."""
    before, after = old.rstrip().splitlines(), new.rstrip().splitlines()
    return len(before) != len(after) and before[:last_line] != after[:last_line]
