"""What a check answers, and what it cost."""

from typing import Any

from .._native import Z3Exception

__all__ = ["CheckSatResult", "Statistics", "sat", "unknown", "unsat"]


class CheckSatResult:
    def __init__(self, r: int) -> None:
        self.r = r

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CheckSatResult) and self.r == other.r

    def __hash__(self) -> int:
        return hash(self.r)

    def __repr__(self) -> str:
        return {1: "sat", -1: "unsat"}.get(self.r, "unknown")


sat, unsat, unknown = CheckSatResult(1), CheckSatResult(-1), CheckSatResult(0)
RESULTS = {"sat": sat, "unsat": unsat, "unknown": unknown}


class Statistics:
    """`time` in seconds, `rlimit count` in units of work, and the `winner` among the engines."""

    def __init__(self, winner: str, seconds: float, work: int) -> None:
        self._entries = {"time": seconds, "rlimit count": work, "winner": winner}

    def keys(self) -> list[str]:
        return list(self._entries)

    def get_key_value(self, key: str) -> Any:
        if key not in self._entries:
            raise Z3Exception(f"there is no statistic `{key}`, only {', '.join(self._entries)}")
        return self._entries[key]

    def __len__(self) -> int:
        return len(self._entries)

    def __getitem__(self, idx: int) -> tuple[str, Any]:
        return list(self._entries.items())[idx]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or (key := name.replace("_", " ")) not in self._entries:
            raise AttributeError(name)
        return self._entries[key]

    def __repr__(self) -> str:
        return (
            "("
            + "\n ".join(f":{key.replace(' ', '-')} {value}" for key, value in self._entries.items())
            + ")"
        )
