"""Runs a script on the solver under test, and has the referees rule on each answer."""

import re
from typing import NamedTuple

from .model import Model
from .peers import Peer
from .script import BOTH, CVC5, Query, Script
from .sexp import MalformedError, parse_list, show
from .subject import BrokenError, Subject

AGREED, UNREFEREED, SPLIT, UNKNOWN = "agreed", "unrefereed", "referees split", "unknown"
FAR = 40
"""An objective that is said to be unbounded must be able to pass this."""


class Ruling(NamedTuple):
    kind: str
    evidence: str = ""
    answer: str = ""

    @property
    def is_failure(self) -> bool:
        return self.kind not in (AGREED, UNREFEREED, SPLIT, UNKNOWN)


def weigh(supported: bool, objection: str | None, failure: str) -> Ruling:
    if objection is not None:
        return Ruling(SPLIT if supported else failure, objection)
    return Ruling(AGREED if supported else UNREFEREED)


class Judge:
    def __init__(self, subject: Subject, peers: list[Peer], partial_models: bool) -> None:
        self.subject = subject
        self.peers = peers
        self.partial_models = partial_models

    def referees(self, query: Query) -> list[Peer]:
        return [peer for peer in self.peers if query.script.dialect in (BOTH, peer.name)]

    def rule_on_model(self, query: Query, text: str) -> Ruling:
        model = Model(text)
        replies = {}
        for peer in self.referees(query):
            reply = peer.ask(model.substituted_in(query))
            if reply.answer not in ("sat", "unsat") and model.elements:
                # The closed sorts are one reading of the model among several, so they can only confirm it.
                closed = peer.ask(model.substituted_in(query, closed=True))
                reply = closed if closed.answer == "sat" else reply
            replies[peer.name] = reply
        answers = {reply.answer for reply in replies.values()}
        # cvc5 reads a constant array only if its content is in an internal normal form, which not all text has.
        excused = CVC5 in replies and "expected a value" in replies[CVC5].detail
        if answers == {"unreadable"} and not excused:
            return Ruling("unreadable model", f"{replies}\n{text}")
        return weigh("sat" in answers, f"{replies}\n{text}" if "unsat" in answers else None, "wrong model")

    def rule_on_unsat(self, query: Query, failure: str) -> Ruling:
        replies = {peer.name: peer.ask(query.text(), with_model=True) for peer in self.referees(query)}
        supported = any(reply.answer == "unsat" for reply in replies.values())
        for name, reply in replies.items():
            if reply.answer == "unreadable":
                return Ruling("unreadable script", f"{name}: {reply.detail}")
            # A confirmed model outweighs the other referee's `unsat`.
            if reply.answer == "sat" and self.confirms(query, reply.detail):
                return Ruling(failure, f"{name} has this model:\n{reply.detail}")
        return Ruling(AGREED if supported else UNREFEREED)

    def confirms(self, query: Query, model: str) -> bool:
        try:
            return self.rule_on_model(query, model).kind == AGREED
        except MalformedError:
            return False

    def rule_on_optimum(self, query: Query, model: str) -> Ruling:
        """The model has the reported values, and none can be bettered while those before it are kept."""
        entries = parse_list(self.subject.ask("(get-objectives)"))[1:]
        if len(entries) != len(query.objectives) or not all(entries):
            raise MalformedError(show(entries))
        rulings = []
        for (direction, term), entry in zip(query.objectives, entries, strict=True):
            value, better = show(entry[-1]), "<" if direction == "minimize" else ">"
            if value in ("oo", "(* (- 1) oo)", "(- oo)"):
                far = query.given(f"({better} {term} {f'(- {FAR})' if better == '<' else FAR})")
                answers = {peer.ask(far.text()).answer for peer in self.referees(query)}
                refuted = "unsat" in answers or (value == "oo") != (better == ">")
                objection = f"{term} is not unbounded" if refuted else None
                rulings.append(weigh("sat" in answers and not refuted, objection, "wrong optimum"))
                break
            if not re.fullmatch(r"\d+|\(- \d+\)", value):
                rulings.append(Ruling(UNREFEREED))
                break
            rulings.append(self.rule_on_unsat(query.given(f"({better} {term} {value})"), "wrong optimum"))
            query = query.given(f"(= {term} {value})")
        rulings.append(self.rule_on_model(query, model))
        worst = max(rulings, key=lambda ruling: (ruling.is_failure, ruling.kind != AGREED))
        return worst._replace(evidence=f"objectives {show(entries)}\n{worst.evidence}")

    def rule_on_sat(self, query: Query) -> Ruling:
        model = self.subject.ask("(get-model)")
        if not self.partial_models and (
            missing := query.script.symbols.keys() - Model(model).definitions.keys()
        ):
            return Ruling("incomplete model", f"it lacks {sorted(missing)}\n{model}")
        return self.rule_on_optimum(query, model) if query.objectives else self.rule_on_model(query, model)

    def rule_on_core(self, query: Query) -> Ruling:
        commands = ["(get-unsat-core)", "(get-unsat-assumptions)"] if query.assumes else ["(get-unsat-core)"]
        core = {show(item) for command in commands for item in parse_list(self.subject.ask(command))}
        if strangers := core - {name for name, _ in query.facts}:
            return Ruling("wrong core", f"it names {sorted(strangers)}")
        ruling = self.rule_on_unsat(query.cut_to(core), "wrong core")
        return ruling._replace(evidence=f"core {sorted(core)}\n{ruling.evidence}")

    def rule(self, query: Query, answer: str) -> Ruling:
        match answer:
            case "sat":
                return self.rule_on_sat(query)
            case "unsat":
                return (
                    self.rule_on_core(query)
                    if query.script.cores
                    else self.rule_on_unsat(query, "wrong unsat")
                )
            case "unknown":
                reason = parse_list(self.subject.ask("(get-info :reason-unknown)"))[1:]
                return Ruling(UNKNOWN, " ".join(map(show, reason)))
        raise MalformedError(answer)

    def run(self, script: Script) -> list[Ruling]:
        """A ruling for each check, up to the first failure."""
        rulings = []
        try:
            for number, (commands, query) in enumerate(script.dialogue()):
                answer = self.subject.ask(*([] if number else ["(reset)"]), *commands)
                rulings.append(self.rule(query, answer)._replace(answer=answer))
                if rulings[-1].is_failure:
                    break
        except BrokenError as error:
            rulings.append(Ruling(*error.args))
        except MalformedError as error:
            rulings.append(Ruling("malformed reply", str(error)))
        return rulings
