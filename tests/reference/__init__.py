"""A slow, plain decoder that follows docs/format.md step by step, and shares nothing with huffkit.

It proves that the specification is complete, so a change here starts with a change there.
"""

from .errors import RefusedError
from .frame import Decoder
from .prior import Range
from .table import Table

__all__ = ["Decoder", "Range", "RefusedError", "Table"]
