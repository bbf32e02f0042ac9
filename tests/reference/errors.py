"""The reasons to refuse input, under the names that the specification gives them."""

TRUNCATED = "truncated"
NOT_A_FRAME = "not a frame"
NEWER_VERSION = "newer version"
DAMAGED = "damaged"
CHECKSUM_MISMATCH = "checksum mismatch"
MISSING_TABLE = "missing table"
WRONG_TABLE = "wrong table"
INVALID_TABLE = "invalid table"
LIMIT_PASSED = "limit passed"


class RefusedError(Exception):
    """The input breaks a rule."""

    def __init__(self, status: str, cause: str) -> None:
        super().__init__(f"{status}: {cause}")
        self.status = status


def require(condition: object, cause: str, status: str = DAMAGED) -> None:
    if not condition:
        raise RefusedError(status, cause)
