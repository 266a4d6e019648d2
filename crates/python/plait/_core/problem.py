"""A stack of entries, and its checks.

The native solver hears of a change only at the next check. So the last model and core stay at hand after an `add`
or a `pop`, as they do in z3py.
"""

import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from .._native import Z3Exception
from .entries import PUSH, Entry, script
from .session import Session
from .terms import Term
from .valuation import Valuation

BRIEF_WORK = 20_000
"""About a millisecond. Most first checks end within it, and starting a thread would double their time."""


@dataclass
class Settings:
    """Zero is no limit, and as many jobs as cores."""

    timeout: int = 0
    rlimit: int = 0
    jobs: int = 0
    random_seed: int = 0
    shortest: bool = False
    certify: bool = False
    priority: str = "lex"


class Problem:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.entries: list[Entry] = []
        self.scopes: list[int] = []
        self.answer = self.reason = ""
        self._session: Session | None = None
        self._session_jobs = 0
        self._is_spoilt = False
        """Whether the session may be out of step, or hold a cancellation that nothing has used up."""
        self._sent = 0
        self._dead_scopes = 0
        """How many of the session's scopes are gone here."""
        self._checked: list[Entry] = []
        self._assumptions: list[Term] = []
        self._model: Valuation | None = None
        self._lock = threading.Lock()

    def push(self) -> None:
        self.scopes.append(len(self.entries))
        self.entries.append(PUSH)

    def pop(self, count: int) -> None:
        if not 0 <= count <= len(self.scopes):
            raise Z3Exception(f"cannot pop {count} of {len(self.scopes)} scopes")
        with self._alone():
            for _ in range(count):
                del self.entries[self.scopes.pop() :]
                if len(self.entries) < self._sent:
                    self._sent = len(self.entries)
                    self._dead_scopes += 1

    def check(self, assumptions: Sequence[Term] = ()) -> str:
        with self._alone():
            self._forget_answer()
            earlier, session, settings = self._session, self._caught_up(), self.settings
            self._checked = self.entries.copy()
            self._assumptions = [*assumptions, *(entry.label for entry in self.entries if entry.label)]
            # The names that only this check and its model need end with this scope.
            session.add(PUSH)
            self._dead_scopes = 1
            texts = [session.text(assumption) for assumption in self._assumptions]
            session.flush(session.changed_options(settings.priority, settings.random_seed))
            if session is not earlier and self._may_be_brief():
                session.native.configure(settings.timeout, BRIEF_WORK, False, settings.certify)
                answer, reason = session.native.check(texts, True)
                if answer != "unknown" or reason.endswith("canceled"):
                    return self._answered(answer, reason)
            session.native.configure(settings.timeout, settings.rlimit, settings.shortest, settings.certify)
            return self._answered(*session.native.check(texts, False))

    def _may_be_brief(self) -> bool:
        """Whether a limit on work could only turn the answer into `unknown`."""
        has_objectives = any(entry.command not in ("assert", "push") for entry in self.entries)
        return not (has_objectives or self.settings.shortest or self.settings.rlimit)

    def next_model(self) -> str:
        with self._alone():
            self._forget_answer()
            return self._answered(*self.session().native.next_model())

    def interrupt(self) -> None:
        if self._session and self._lock.locked():
            self._is_spoilt = True
            self._session.native.cancel()

    def model(self) -> Valuation:
        if self.answer != "sat":
            raise Z3Exception(f"model is not available: {self._last_answer()}")
        if not self._model:
            with self._alone():
                self._model = Valuation(self.session(), self._lock)
        return self._model

    def core(self) -> list[Term]:
        if self.answer != "unsat" or not self._assumptions:
            return []
        with self._alone():
            positions = self.session().native.unsat_core()
        return list(dict.fromkeys(self._assumptions[position] for position in positions))

    def certificate(self) -> tuple[str, str]:
        """Its text and its script, which has the user's names and not the session's."""
        if self.answer != "unsat":
            raise Z3Exception(f"there is no certificate: {self._last_answer()}")
        premises = [entry for entry in self._checked if entry.command == "assert"]
        text = script(premises + [Entry("assert", each) for each in self._assumptions]) + "(check-sat)\n"
        with self._alone():
            native, settings = self.session().native, self.settings
            native.configure(settings.timeout, settings.rlimit, settings.shortest, settings.certify)
            return native.certify(text), text

    def session(self) -> Session:
        """That of the last check."""
        if not self._session:
            raise Z3Exception(self._last_answer())
        return self._session

    def _last_answer(self) -> str:
        return f"the last check answered {self.answer}" if self.answer else "no check has been completed"

    def _caught_up(self) -> Session:
        if not self._session or self._is_spoilt or self._session_jobs != self.settings.jobs:
            self._session, self._session_jobs = Session(self.settings.jobs), self.settings.jobs
            self._is_spoilt, self._sent, self._dead_scopes = False, 0, 0
        for _ in range(self._dead_scopes):
            self._session.pop()
        unsent = self.entries[self._sent :]
        for entry in unsent:
            self._session.add(entry)
        self._sent += len(unsent)
        return self._session

    def _answered(self, answer: str, reason: str) -> str:
        # The line is one of text that the user did not write.
        self.answer, self.reason = answer, reason and re.sub(r" \(line \d+\)$", "", reason)
        return answer

    def _forget_answer(self) -> None:
        if self._model:
            self._model.session = None
        self.answer, self.reason, self._model = "", "", None

    @contextmanager
    def _alone(self) -> Iterator[None]:
        """For work on the session, which an exception may leave half done."""
        if not self._lock.acquire(blocking=False):
            raise Z3Exception("the solver is busy with another call")
        try:
            yield
        except BaseException:
            self._is_spoilt = True
            raise
        finally:
            self._lock.release()
