"""The one exception."""

from collections.abc import Sequence
from typing import Any

from ._constants import STATUSES, name_of


class Error(Exception):
    """A failure. Its text names the cause, and `status` is the C library's number for it."""

    partial: Sequence[Any] = ()
    """The symbols that `BitReader.get_all` read before it failed."""

    def __init__(self, message: str, status: int) -> None:
        # Both are arguments, so that the error can be pickled to another process.
        super().__init__(message, status)
        self.status = status

    def __str__(self) -> str:
        return str(self.args[0])

    @property
    def kind(self) -> str:
        """The status in words, such as "truncated" or "checksum_mismatch"."""
        return name_of(STATUSES, self.status) or "unknown"


def invalid_argument(message: str) -> Error:
    return Error(message, STATUSES["invalid_argument"])
