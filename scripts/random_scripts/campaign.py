"""Runs batches of seeds, saves the failures and counts the rulings."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from .generate import generate
from .judge import AGREED, SPLIT, UNKNOWN, UNREFEREED, Judge, Ruling
from .peers import Peer
from .script import CVC5, Z3, Script
from .shrink import shrink
from .subject import Subject

SHRINKING_ATTEMPTS = 250
FAILED = "failed"


@dataclass(frozen=True)
class Settings:
    command: list[str]
    features: list[str]
    dialects: list[str]
    milliseconds: int
    patience: float
    partial_models: bool
    directory: Path
    keep_unknown: bool


@dataclass
class Tally:
    scripts: int = 0
    unsat: int = 0
    rulings: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By feature and column of the table."""
    reasons: Counter[str] = field(default_factory=Counter)
    failures: Counter[str] = field(default_factory=Counter)

    def count(self, script: Script, rulings: list[Ruling]) -> None:
        self.scripts += 1
        for ruling in rulings:
            self.unsat += ruling.answer == "unsat"
            column = FAILED if ruling.is_failure else ruling.answer if ruling.kind == AGREED else ruling.kind
            self.rulings.update((feature, column) for feature in (*script.features, "all"))
            if ruling.kind == UNKNOWN:
                self.reasons[ruling.evidence[:100]] += 1
            elif ruling.is_failure:
                self.failures[ruling.kind] += 1

    def add(self, other: "Tally") -> None:
        self.scripts += other.scripts
        self.unsat += other.unsat
        self.rulings += other.rulings
        self.reasons += other.reasons
        self.failures += other.failures

    def certified_share(self) -> str:
        """Of a run with `--certify`, in which each `unsat` has had a certificate."""
        sought = self.unsat + sum(
            count for why, count in self.reasons.items() if why.startswith('"uncertified')
        )
        return f"{self.unsat} of {sought} unsat certified ({100 * self.unsat // max(sought, 1)}%)"

    def __str__(self) -> str:
        columns = {"sat": "agreed sat", "unsat": "agreed unsat"}
        columns |= {kind: kind for kind in (UNREFEREED, SPLIT, UNKNOWN, FAILED)}
        lines = [f"{'checks':22}" + "".join(f"  {title}" for title in columns.values())]
        for feature in [*sorted({feature for feature, _ in self.rulings} - {"all"}), "all"]:
            cells = (f"{self.rulings[feature, column]:{len(title) + 2}}" for column, title in columns.items())
            lines.append(f"{feature:22}{''.join(cells)}")
        lines += [f"{count:7} unknown: {reason}" for reason, count in self.reasons.most_common(20)]
        lines += [f"{count:7} failed: {kind}" for kind, count in self.failures.most_common()]
        return "\n".join(lines)


@contextmanager
def sitting(settings: Settings) -> Iterator[Judge]:
    subject = Subject(settings.command, settings.patience)
    peers = [Peer(name, settings.milliseconds) for name in (Z3, CVC5)]
    try:
        yield Judge(subject, peers, settings.partial_models)
    finally:
        subject.stop()
        for peer in peers:
            peer.stop()


def save(script: Script, ruling: Ruling, directory: Path) -> Path:
    directory.mkdir(parents=True, exist_ok=True)
    file = directory / f"{ruling.kind.replace(' ', '-')}-{script.seed}.smt2"
    comments = "".join(f"; {line}\n" for line in f"{ruling.kind}: {ruling.evidence}".splitlines())
    file.write_text(f"{script}{comments}")
    return file


def shrunk(judge: Judge, script: Script, failure: Ruling) -> tuple[Script, Ruling]:
    def still_fails(candidate: Script) -> bool:
        nonlocal failure
        same = [ruling for ruling in judge.run(candidate) if ruling.kind == failure.kind]
        failure = same[0] if same else failure
        return bool(same)

    # Each attempt at a hang would take the whole patience.
    script = shrink(script, still_fails, 0 if failure.kind == "hang" else SHRINKING_ATTEMPTS)
    return script, failure


def run_batch(settings: Settings, seeds: range, most_failures: int) -> Tally:
    tally = Tally()
    with sitting(settings) as judge:
        for seed in seeds:
            script = generate(seed, settings.features, settings.dialects)
            rulings = judge.run(script)
            tally.count(script, rulings)
            for ruling in rulings:
                if ruling.is_failure:
                    print(save(*shrunk(judge, script, ruling), settings.directory), flush=True)
                elif ruling.kind == SPLIT or (ruling.kind == UNKNOWN and settings.keep_unknown):
                    save(script, ruling, settings.directory)
            if tally.failures.total() >= most_failures:
                break
    return tally
