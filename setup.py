"""Builds the Python package's C module, with the static library inside it."""

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from glob import glob
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import PlatformError

# Where Python's system is often not Rust's host: under emulation, or with another C compiler.
RUST_TARGETS = {
    "win32": "i686-pc-windows-msvc",
    "win-amd64": "x86_64-pc-windows-msvc",
    "win-arm64": "aarch64-pc-windows-msvc",
    "macosx-arm64": "aarch64-apple-darwin",
    "macosx-x86_64": "x86_64-apple-darwin",
}


def choose_one_mac_architecture() -> None:
    """A universal Python would build a module for two processors, with a library for one."""
    flags = os.environ.get("ARCHFLAGS") or f"-arch {platform.machine()}"
    if len(flags.split()) != 2:
        raise PlatformError(f"huffkit is built for one architecture at a time, not for {flags}")
    architecture = flags.split()[1]
    version = sysconfig.get_platform().split("-")[1]
    if architecture == "arm64" and version.startswith("10."):
        version = "11.0"
    version = os.environ.setdefault("MACOSX_DEPLOYMENT_TARGET", version)
    os.environ["ARCHFLAGS"] = flags
    os.environ["_PYTHON_HOST_PLATFORM"] = f"macosx-{version}-{architecture}"


def build_library(folder: Path, python_platform: str) -> None:
    rustc = shutil.which(os.environ.get("RUSTC") or "rustc")
    if rustc is None:
        raise PlatformError("huffkit is built with Rust, but rustc was not found")
    folder.mkdir(parents=True, exist_ok=True)
    builder = folder / ("builder.exe" if os.name == "nt" else "builder")
    source = "packaging/builder/main.rs"
    subprocess.run([rustc, "--edition", "2024", source, "-o", builder], check=True)
    if python_platform.startswith("macosx"):
        python_platform = "macosx-" + python_platform.split("-")[-1]
    target = RUST_TARGETS.get(python_platform)
    options = ["--target", target] if target else []
    subprocess.run([builder, "library", folder, *options], check=True)


class BuildWithLibrary(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        """Python 3.15 would add its platform to the name, which earlier ones do not look for."""
        name = super().get_ext_filename(fullname)  # type: ignore[no-untyped-call]
        return re.sub(r"\.abi3-[^./]+\.so$", ".abi3.so", name)

    def build_extension(self, ext: Extension) -> None:
        folder = Path(self.build_temp, "huffkit").resolve()
        build_library(folder, self.plat_name)
        is_msvc = self.compiler.compiler_type == "msvc"
        archive = str(folder / ("huffkit.lib" if is_msvc else "libhuffkit.a"))
        ext.extra_objects.append(archive)
        ext.depends.append(archive)
        ext.extra_link_args += (folder / "libs.private").read_text().split()
        # Only the module's entry is exported, as is the rule on Windows, so that another copy of
        # huffkit in the process cannot take these calls.
        if is_msvc:
            ext.extra_compile_args.append("/std:c11")
        elif self.plat_name.startswith("macosx"):
            ext.extra_link_args += ["-Wl,-exported_symbol,_PyInit__native", "-Wl,-dead_strip,-x"]
        else:
            ext.extra_compile_args.append("-fvisibility=hidden")
            ext.extra_link_args += ["-Wl,--exclude-libs,ALL", "-s"]
        # A module that release 1.0 left in the build folder would be packed and imported first.
        for stale in Path(self.get_ext_fullpath(ext.name)).parent.glob("_native.cp*"):
            stale.unlink()
        super().build_extension(ext)


if sys.platform == "darwin":
    choose_one_mac_architecture()

# One wheel serves Python 3.11 and all later ones, but a free-threaded Python needs its own.
stable_abi = not sysconfig.get_config_var("Py_GIL_DISABLED")

native = Extension(
    "huffkit._native",
    sources=sorted(glob("bindings/python/native/*.c")),
    depends=["bindings/python/native/native.h", "include/huffkit.h"],
    include_dirs=["include"],
    define_macros=[("Py_LIMITED_API", "0x030B0000")] if stable_abi else [],
    py_limited_api=stable_abi,
)

setup(
    version=tomllib.loads(Path("Cargo.toml").read_text())["workspace"]["package"]["version"],
    ext_modules=[native],
    cmdclass={"build_ext": BuildWithLibrary},
    options={"bdist_wheel": {"py_limited_api": "cp311"}} if stable_abi else {},
)
