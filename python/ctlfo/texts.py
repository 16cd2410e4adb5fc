"""Input, from a file or from memory."""
from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Union

from . import _native


@dataclass(frozen=True)
class Text:
    """Input that is not in a file. The name appears in messages, and its extension says what language it is."""

    content: str | bytes
    name: str = "<text>"


Input = Union[str, "os.PathLike[str]", Text]
NamedBytes = tuple[bytes, bytes]


def read(source: Input) -> NamedBytes:
    """A string is the name of a file."""
    if isinstance(source, Text):
        return os.fsencode(source.name), source.content.encode() if isinstance(source.content, str) else source.content
    return os.fsencode(source), _native.read_file(os.fsencode(source))


def read_certificate(source: Input) -> NamedBytes:
    """A string of several lines is the certificate itself."""
    return read(Text(source, "<certificate>") if isinstance(source, str) and "\n" in source else source)
