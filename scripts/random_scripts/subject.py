"""The solver under test: one process for many scripts, started again after a crash."""

import os
import select
import subprocess
import tempfile
import time

END_OF_REPLY = "end of reply"


class BrokenError(Exception):
    """The solver gave no proper reply. The arguments are the kind of failure and the evidence."""


class Subject:
    def __init__(self, command: list[str], patience: float) -> None:
        self.command = command
        self.patience = patience
        self.process: subprocess.Popen[bytes] | None = None
        self.diagnostics = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115

    def stop(self) -> None:
        if self.process:
            # Leaving the block closes the pipes unread: a wrapper's children may still hold them open.
            with self.process:
                self.process.kill()
            self.process = None

    def take_diagnostics(self) -> str:
        self.diagnostics.seek(0)
        if text := self.diagnostics.read():
            self.diagnostics.truncate(0)
        return text.decode(errors="replace")

    def fail(self, kind: str) -> BrokenError:
        self.stop()
        return BrokenError(kind, self.take_diagnostics())

    def ask(self, *commands: str) -> str:
        """Everything that the commands print."""
        pipe = subprocess.PIPE
        self.process = self.process or subprocess.Popen(
            self.command, stdin=pipe, stdout=pipe, stderr=self.diagnostics, bufsize=0
        )
        assert self.process.stdin and self.process.stdout
        try:
            self.process.stdin.write("\n".join([*commands, f'(echo "{END_OF_REPLY}")\n']).encode())
        except BrokenPipeError:
            raise self.fail("crash") from None

        output, deadline = b"", time.monotonic() + self.patience
        while not (output.endswith(b"\n") and END_OF_REPLY.encode() in output[-20:]):
            if not select.select([self.process.stdout], [], [], max(0, deadline - time.monotonic()))[0]:
                raise self.fail("hang")
            if not (chunk := os.read(self.process.stdout.fileno(), 1 << 16)):
                raise self.fail("crash")
            output += chunk

        lines = output.decode(errors="replace").splitlines()[:-1]
        diagnostics = self.take_diagnostics()
        if "bug" in diagnostics or "panicked" in diagnostics:
            raise BrokenError("bug report", diagnostics)
        if errors := [line for line in lines if line.startswith("(error")]:
            raise BrokenError("error", errors[0])
        return "\n".join(lines).strip()
