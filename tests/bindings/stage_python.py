"""Lays out the Python package in a folder, with its entry points but without its C module.

Prints the folder of Python.h, or nothing if this Python cannot build the package.
"""

import shutil
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def stage(folder: Path) -> None:
    import tomllib

    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(ROOT / "bindings/python/huffkit", folder / "huffkit")
    groups = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["entry-points"]
    lines = []
    for group, entries in groups.items():
        lines += [f"[{group}]", *(f"{name} = {target}" for name, target in entries.items())]
    metadata = folder / "huffkit-0.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: huffkit\nVersion: 0\n")
    (metadata / "entry_points.txt").write_text("\n".join(lines))


include = sysconfig.get_path("include")
if sys.hexversion >= 0x030B0000 and Path(include, "Python.h").exists():
    stage(Path(sys.argv[1]))
    print(include)
