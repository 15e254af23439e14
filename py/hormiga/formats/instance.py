"""The names that have moved to `hormiga.documents`."""

from typing import Any

from hormiga import documents
from hormiga.documents import PROJECT

__all__ = ["PROJECT", "from_dict", "to_dict"]
from_dict: Any = documents.from_dict
to_dict: Any = documents.to_dict
