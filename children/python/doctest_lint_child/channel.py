"""Lines of JSON to and from the parent, on descriptors that examples do not know of."""

from __future__ import annotations

import json
import os
from typing import Any

DEBUG_DESCRIPTOR = 3


class Channel:
    def __init__(self, debug: bool) -> None:
        self.debug = debug
        if debug:
            incoming, outgoing = os.dup(DEBUG_DESCRIPTOR), os.dup(DEBUG_DESCRIPTOR)
        else:
            incoming, outgoing = os.dup(0), os.dup(1)
            nowhere = os.open(os.devnull, os.O_RDWR)
            os.dup2(nowhere, 0)
            os.dup2(nowhere, 1)
            os.close(nowhere)
        self.descriptors = (incoming, outgoing)
        self._reader = open(incoming, "rb")
        self._writer = open(outgoing, "wb")
        self._pending: list[str] = []

    def read(self) -> Any:
        """The next message. The process ends when the parent has no more."""
        self.flush()
        line = self._reader.readline()
        if not line:
            os._exit(0)
        return _decode(line.decode())

    def post(self, kind: str, **fields: object) -> None:
        """Queues an event. It leaves with the next `flush`, which saves a write for each example."""
        self._pending.append(_encode({"type": kind, **fields}) + "\n")

    def begin(self, what: str, **fields: object) -> None:
        """Tells the parent what to blame if this process hangs or dies from now on, and restarts its clock."""
        self.post("begin", what=what, **fields)
        self.flush()

    def flush(self) -> None:
        self._writer.write("".join(self._pending).encode("ascii"))
        self._writer.flush()
        self._pending.clear()


# Bound now, because an example may replace the functions of `json`.
_encode = json.JSONEncoder().encode
_decode = json.JSONDecoder().decode
