#!/bin/bash
# The long checks of the Python package, which docs/python.md describes. Further arguments go to the check.
#
#   WHEEL=FILE                            checks this wheel, and builds none
#   MATURIN_PEP517_ARGS="--profile dev"   builds without full optimisation
#
# The wheel is built in the checkout's target directory. Only the install from git is a full build each time.

set -euo pipefail

check=${1:-}
if [[ ! $check =~ ^(install|programs|patterns|rounds|isla)$ ]]; then
    echo "usage: $0 install|programs|patterns|rounds|isla [ARGUMENT...]" >&2
    exit 2
fi
shift
root=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
wheel=${WHEEL:+$(realpath "$WHEEL")}
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
cd "$outside"
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1
unset PYTHONPATH

if [[ -z $wheel ]]; then
    python3 -m pip wheel --no-deps --wheel-dir "$outside" "$root"
    wheel=$(echo "$outside"/plait-*.whl)
fi

# Takes the name of a new environment, the search path for its programs, and what to install.
installs() {
    python3 -m venv "$1"
    PATH=$2 "$1/bin/pip" install "$3"
    PATH=$2 "$1/bin/python" - <<'END'
import importlib.resources
from plait import *
from plait import regex

x, solver = String("x"), Solver()
solver.add(x + "a" == "a" + x, Length(x) == 2)
assert solver.check() == sat and solver.model()[x].as_string() == "aa"
assert regex.shortest("ab+") == "ab"
assert all((importlib.resources.files("plait") / name).is_file() for name in ("py.typed", "_native.pyi"))
END
    PATH=$2 "$1/bin/plait" "$root/benchmarks/path-traversal.smt2" | grep -x sat > /dev/null
    echo '(declare-const x String) (assert (= (str.++ x "a") x)) (check-sat)' > unsat.smt2
    PATH=$2 "$1/bin/plait" --certificate unsat.proof unsat.smt2 > /dev/null
    PATH=$2 "$1/bin/plait-check" unsat.smt2 unsat.proof > /dev/null
    echo "$1: the package and the commands work"
}

with_z3() {
    python3 -m venv environment
    environment/bin/pip install --constraint "$root/ci/requirements.txt" "$wheel[z3]"
    environment/bin/python "$@"
}

case $check in
install)
    installs wheel-without-rust /nonexistent "$wheel"
    installs from-checkout "$PATH" "$root"
    installs from-git "$PATH" "git+file://$root@$(git -C "$root" rev-parse HEAD)"
    ;;
programs) with_z3 -m unittest discover --verbose --start-directory "$root/crates/python/tests" -p test_programs.py ;;
patterns) with_z3 "$root/crates/python/tests/random_patterns.py" "$@" ;;
rounds) with_z3 "$root/scripts/python-rounds.py" "$@" ;;
isla) "$root/clients/isla.py" "$wheel" "$@" ;;
esac
