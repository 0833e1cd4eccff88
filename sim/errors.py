"""Failures that are not the input's fault. Both end a command with status 1."""


class RunError(RuntimeError):
    """A run could not be finished."""


class VerificationError(ValueError):
    """A log states something that does not follow from the events before it."""

    def __init__(self, seq: int, event: str, reason: str) -> None:
        super().__init__(seq, event, reason)
        self.seq, self.event, self.reason = seq, event, reason

    def __str__(self) -> str:
        return f"event {self.seq} ({self.event}, line {self.seq + 1}) fails: {self.reason}"
