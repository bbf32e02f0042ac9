"""What the tests share."""

import importlib.util
import io
import random
import unittest
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import huffkit

ENGINES: tuple[huffkit.Engine, ...] = ("static", "adaptive", "set")


def text(size: int, seed: int = 1) -> bytes:
    """Letters of unequal frequency, which compress at every width."""
    letters = b"aaaaabcd" * 32
    return random.Random(seed).randbytes(size).translate(letters)


def need(*packages: str) -> None:
    for package in packages:
        if importlib.util.find_spec(package) is None:
            raise unittest.SkipTest(f"{package} is not installed")


def through_object(data: bytes, **options: object) -> bytes:
    reader = huffkit.decompressobj(**options)
    return reader.decompress(data) + reader.flush()


def through_file(data: bytes, **options: object) -> bytes:
    return huffkit.open(io.BytesIO(data), **options).read()


READERS: tuple[Callable[..., bytes], ...] = (huffkit.decompress, through_object, through_file)


class Case(unittest.TestCase):
    @contextmanager
    def fails(self, kind: str, words: str = "") -> Iterator[None]:
        with self.assertRaisesRegex(huffkit.Error, words or ".") as caught:
            yield
        self.assertEqual(caught.exception.kind, kind)

    def folder(self) -> Path:
        return Path(self.enterContext(TemporaryDirectory()))
