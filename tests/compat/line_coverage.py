"""Finds the lines of a package's functions that a piece of work never runs."""

import ast
import sys
from pathlib import Path
from types import CodeType, FrameType
from typing import Any, Self


def _statement_lines(path: Path) -> set[int]:
    """The first line of each simple statement in a function, but for those that do nothing."""
    functions = [n for n in ast.walk(ast.parse(path.read_text())) if isinstance(n, ast.FunctionDef)]
    return {
        node.lineno
        for function in functions
        for node in ast.walk(function)
        if isinstance(node, ast.stmt)
        and not hasattr(node, "body")
        and not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))
    }


class LineCoverage:
    def __init__(self, folder: Path) -> None:
        self._unrun = {str(path): _statement_lines(path) for path in folder.glob("*.py")}
        self._lines_of: dict[CodeType, set[int | None]] = {}

    def __enter__(self) -> Self:
        sys.settrace(self._on_call)
        return self

    def __exit__(self, *_: object) -> None:
        sys.settrace(None)

    def _on_call(self, frame: FrameType, _event: str, _argument: object) -> Any:
        code = frame.f_code
        if code not in self._lines_of:
            self._lines_of[code] = {line for _, _, line in code.co_lines()}
        # Tracing is slow, so a function is left alone once all its lines have run.
        is_done = self._unrun.get(code.co_filename, set()).isdisjoint(self._lines_of[code])
        return None if is_done else self._on_line

    def _on_line(self, frame: FrameType, event: str, _argument: object) -> Any:
        if event == "line":
            unrun = self._unrun[frame.f_code.co_filename]
            unrun.discard(frame.f_lineno)
            if not unrun and not any(self._unrun.values()):
                sys.settrace(None)
        return self._on_line

    def missed(self) -> list[str]:
        return [f"{path}:{line}" for path, lines in self._unrun.items() for line in sorted(lines)]
