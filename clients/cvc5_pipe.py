"""cvc5 as a program that answers standard input command by command, which its Python package lacks.

An argument `--name=value` sets that option of cvc5; others are passed over.
"""

import re
import sys

import cvc5  # type: ignore[import-untyped, import-not-found, unused-ignore]


def serve_until_reset() -> bool:
    """False at the end of the input."""
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "false")
    solver.setOption("tlimit-per", "60000")
    for name, value in re.findall(r"--([\w-]+)=(\S+)", " ".join(sys.argv[1:])):
        solver.setOption(name, value)
    parser = cvc5.InputParser(solver)
    pending = ""
    for line in sys.stdin:
        if line.strip() == "(reset)":
            return True
        pending += line
        if line.startswith(("(check-sat", "(get-", "(echo")):
            parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, pending, "stdin")
            pending = ""
            while not (command := parser.nextCommand()).isNull():
                reply = command.invoke(solver, parser.getSymbolManager())
                # The package adds the reason, which the program does not.
                print("unknown\n" if reply.startswith("unknown") else reply, end="", flush=True)
    return False


if __name__ == "__main__":
    while serve_until_reset():
        pass
