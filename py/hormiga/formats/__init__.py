"""One module for each format: bytes to a problem or a plan, and a result to bytes."""

from typing import Any


def __getattr__(name: str) -> Any:
    """The names that have moved to `hormiga.documents`."""
    if name not in ("read_problem", "reader_of", "read_plan", "write_problem", "write"):
        raise AttributeError(name)
    from hormiga import documents

    return getattr(documents, name)
