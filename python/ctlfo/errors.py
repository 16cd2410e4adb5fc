"""What goes wrong, as exceptions."""
from __future__ import annotations

import re


class Error(Exception):
    """The base of all of ctlfo's exceptions."""


class InputError(Error):
    """Text that cannot be read. Its string has the place, the cause, the line itself and a caret.

    `line` and `column` count from 1. They are None if the fault is in no one place, as with a missing file.
    """

    def __init__(self, message: str) -> None:
        super().__init__(message)
        parts = re.match(r"(.*?)(?::(\d+))?(?::(\d+))?: error: (.*)", message)
        self.file: str = parts[1] if parts else ""
        self.line: int | None = int(parts[2]) if parts and parts[2] else None
        self.column: int | None = int(parts[3]) if parts and parts[3] else None
        self.cause: str = parts[4] if parts else message


class UsageError(Error):
    """A call that breaks the rules, such as adding a number to an array. It changes nothing."""


class Interrupted(Error):
    """A limit stopped a call that has no way to answer `unknown`."""


Z3Exception = Error
