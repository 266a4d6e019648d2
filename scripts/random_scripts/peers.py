"""z3 and cvc5 through their Python packages, each in a process of its own, since they can hang or crash."""

import multiprocessing
import os
import re
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import NamedTuple

import cvc5  # type: ignore[import-untyped, import-not-found, unused-ignore]
import z3  # type: ignore[import-untyped, import-not-found, unused-ignore]

from .script import Z3

GRACE_SECONDS = 0.4
USES_OF_A_CONTEXT = 1000
RECURSIVE_FUNCTION = re.compile(r"\br\d+_\d+")


class Reply(NamedTuple):
    answer: str
    """`sat`, `unsat`, `unknown` or `unreadable`."""
    detail: str = ""
    """The model, if one was asked for, or the complaint."""


class Z3Session:
    """Keeps its context from script to script, since a new one costs more than ten checks."""

    def __init__(self) -> None:
        self.context = z3.Context()
        self.uses = 0

    def run(self, commands: str) -> str:
        return str(z3.Z3_eval_smtlib2_string(self.context.ref(), commands))

    def ask(self, text: str, milliseconds: int, with_model: bool) -> Reply:
        if self.uses >= USES_OF_A_CONTEXT:
            self.context, self.uses = z3.Context(), 0
        self.uses += 1
        if "-rec " in text:
            # A context never forgets a recursive function: it refuses the name again, and prints it in each model.
            self.uses += USES_OF_A_CONTEXT // 25
            text = RECURSIVE_FUNCTION.sub(rf"\g<0>_{self.uses}", text)
        failure = "unreadable"
        try:
            # A scope selects the incremental solver, which starts sooner.
            self.run(f"(reset)(set-option :timeout {milliseconds})(push){text}")
            failure = "unknown"
            answer = self.run("(check-sat)").strip()
            return Reply(answer, self.run("(get-model)") if with_model and answer == "sat" else "")
        except z3.Z3Exception as error:
            self.uses = USES_OF_A_CONTEXT
            return Reply("unknown" if "canceled" in str(error) else failure, str(error))


def ask_cvc5(text: str, milliseconds: int, with_model: bool) -> Reply:
    solver = cvc5.Solver(cvc5.TermManager())
    for option in ("strings-exp", "arrays-exp", "produce-models"):
        solver.setOption(option, "true")
    solver.setOption("incremental", "false")
    solver.setOption("fmf-fun", str("-rec " in text).lower())
    solver.setOption("tlimit-per", str(milliseconds))
    solver.setLogic("ALL")
    parser = cvc5.InputParser(solver)

    def run(commands: str) -> str:
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, commands, "script")
        output = ""
        while not (command := parser.nextCommand()).isNull():
            output += command.invoke(solver, parser.getSymbolManager())
        return output.strip()

    failure = "unreadable"
    try:
        if complaint := run(text):
            return Reply(failure, complaint)
        failure = "unknown"
        if (answer := run("(check-sat)")) not in ("sat", "unsat"):
            return Reply(failure, answer)
        return Reply(answer, run("(get-model)") if with_model and answer == "sat" else "")
    except RuntimeError as error:
        return Reply(failure, str(error))


def serve(name: str, connection: Connection, other_end: Connection) -> None:
    other_end.close()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    ask = Z3Session().ask if name == Z3 else ask_cvc5
    while True:
        connection.send(ask(*connection.recv()))


class Peer:
    def __init__(self, name: str, milliseconds: int) -> None:
        self.name = name
        self.milliseconds = milliseconds
        self.running: tuple[BaseProcess, Connection] | None = None

    def start(self) -> tuple[BaseProcess, Connection]:
        ours, theirs = multiprocessing.Pipe()
        fork = multiprocessing.get_context("fork")
        process = fork.Process(target=serve, args=(self.name, theirs, ours), daemon=True)
        process.start()
        theirs.close()
        return process, ours

    def stop(self) -> None:
        if self.running:
            process, connection = self.running
            process.kill()
            process.join()
            connection.close()
            self.running = None

    def ask(self, text: str, with_model: bool = False) -> Reply:
        self.running = self.running or self.start()
        _, connection = self.running
        try:
            connection.send((text, self.milliseconds, with_model))
            if connection.poll(self.milliseconds / 1000 + GRACE_SECONDS):
                return Reply(*connection.recv())
        except (EOFError, OSError):
            pass
        self.stop()
        return Reply("unknown", "hung or crashed")
