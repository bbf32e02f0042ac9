"""Usage: refresh.py PROGRAM CORPUS. Keeps the inputs that cover the most for their size.

PROGRAM is a target that cargo fuzz has built. Each input of a fault stays, with its comment.
"""

import base64
import subprocess
import sys
import tempfile
from pathlib import Path

BUDGET = 7000  # Characters for each target.


def coverage(program: Path, corpus: Path) -> dict[str, set[str]]:
    """The edges that each input reaches, by the input in Base64."""
    with tempfile.TemporaryDirectory() as folder:
        control, merged = Path(folder, "control"), Path(folder, "merged")
        merged.mkdir()
        options = ["-set_cover_merge=1", "-use_counters=0", f"-merge_control_file={control}"]
        subprocess.run([program, *options, merged, corpus], check=True, capture_output=True)
        count, _, *lines = control.read_text().splitlines()
        paths = [Path(line) for line in lines[: int(count)]]
    rows = [line.split() for line in lines if line.startswith("FT ")]
    return {base64.b64encode(paths[int(r[1])].read_bytes()).decode(): set(r[2:]) for r in rows}


def choose(edges: dict[str, set[str]]) -> list[str]:
    chosen: list[str] = []
    room = BUDGET
    while edges := {line: new for line, new in edges.items() if new and len(line) < room}:
        # Each input also costs time to replay, whatever its size.
        best = max(edges, key=lambda line: len(edges[line]) / (len(line) + 20))
        chosen.append(best)
        room -= len(best) + 1
        edges = {line: new - edges[best] for line, new in edges.items()}
    return chosen


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    program, corpus = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    kept = Path(__file__).with_name(f"{program.name}.txt")
    old = kept.read_text().splitlines()
    faults = [line for at, note in enumerate(old) if note[:1] == "#" for line in old[at : at + 2]]
    kept.write_text("".join(f"{line}\n" for line in faults + choose(coverage(program, corpus))))


if __name__ == "__main__":
    main()
