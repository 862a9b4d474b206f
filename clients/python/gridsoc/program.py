"""Starts the program and reads its events. The QGIS plugin shares this file, so it needs only the standard library."""

import contextlib
import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Optional

Event = dict[str, Any]

# Without it, Windows opens a console for each call from a window.
NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class GridSocError(Exception):
    """The program refused its input, was cancelled, failed, or was not found. `code` and `key` are the first error's."""

    def __init__(self, text: str, code: str, errors: Sequence[Event] = ()) -> None:
        super().__init__(text)
        self.code = code
        self.key: Optional[str] = errors[0]["key"] if errors else None
        self.diagnostics = list(errors)


@dataclass
class Reply:
    diagnostics: list[Event] = field(default_factory=list)
    outputs: list[Event] = field(default_factory=list)
    result: Event = field(default_factory=dict)


def find(setting: Optional[str] = None) -> str:
    name = setting or os.environ.get("GRIDSOC") or "gridsoc"
    found = shutil.which(name)
    if found is None:
        advice = "Put its folder on the PATH, or set the variable GRIDSOC to its file. See docs/install.md."
        raise GridSocError(f"The GridSoc program was not found as {name}. {advice}", "program-not-found")
    return found


def call(
    command: Sequence[str],
    listen: Callable[[Event], None] = lambda event: None,
    is_cancelled: Callable[[], bool] = lambda: False,
    environment: Optional[Mapping[str, str]] = None,
) -> Reply:
    """Runs a command to its end. Raises GridSocError unless it was done."""
    reply = Reply()
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(
            [*command, "--json"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log,
            env=environment, creationflags=NO_WINDOW,
        )
        with process:
            assert process.stdout is not None
            try:
                for line in process.stdout:
                    event = json.loads(line)
                    _keep(event, reply)
                    listen(event)
                    if is_cancelled():
                        _cancel(process)
            except BaseException:
                # After Ctrl+C, or an exception in `listen`, the program removes what it has half written.
                _cancel(process)
                process.stdout.read()
                raise
        log.seek(0)
        logged = log.read().decode("utf-8", "replace")
    _require_done(reply, logged)
    return reply


def _cancel(process: "subprocess.Popen[bytes]") -> None:
    assert process.stdin is not None
    with contextlib.suppress(OSError):  # It has ended already.
        os.write(process.stdin.fileno(), b"cancel\n")


def _keep(event: Event, reply: Reply) -> None:
    if event["event"] == "diagnostic":
        reply.diagnostics.append(event)
    elif event["event"] == "output":
        reply.outputs.append(event)
    elif event["event"] == "result":
        reply.result = event


def _require_done(reply: Reply, logged: str) -> None:
    status = reply.result.get("status", "failed")
    if status == "done":
        return
    errors = [event for event in reply.diagnostics if event["severity"] == "error"]
    text = "\n".join(error["text"] for error in errors) or logged.strip() or status
    raise GridSocError(text, errors[0]["code"] if errors and status != "cancelled" else status, errors)
