"""One seed's problems with their solutions."""

from fourfold.exercises import problem_set


def answer_key(topic: str, seed: str) -> str:
    parts = [f"{problem.prompt}\n\n*Solution.* {problem.solution()}" for problem in problem_set(topic, seed)]
    return f"# Answer key: `{topic}`\n\n    seed: {seed!r}\n\n" + "\n\n---\n\n".join(parts)
