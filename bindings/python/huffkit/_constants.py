"""The header's constants, by the names that Python uses."""

from ._native import CONSTANTS


def group(prefix: str) -> dict[str, int]:
    """The constants `HUFFKIT_<prefix>_*`, with names such as "shannon_fano"."""
    start = prefix + "_"
    return {
        name.removeprefix(start).lower(): number
        for name, number in CONSTANTS.items()
        if name.startswith(start)
    }


def name_of(choices: dict[str, int], number: int) -> str | None:
    return next((name for name, value in choices.items() if value == number), None)


ENGINES = group("ENGINE")
PARAMS = group("PARAM")
STATUSES = group("ERROR")
