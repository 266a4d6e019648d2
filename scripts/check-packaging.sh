#!/bin/bash
# Checks both ways of shipping the committed sources, working outside the checkout:
#   install  `cargo install` from this repository's git URL gives a `plait` that solves a problem, and
#            a `plait-check` that accepts its certificate
#   package  the crates from `cargo package` build from their archives alone, and those two do the same
#
# Each is a full build.

set -euo pipefail

if [[ ! ${1:-} =~ ^(install|package)$ || $# -gt 2 ]]; then
    echo "usage: $0 install|package [CARGO_PROFILE]" >&2
    exit 2
fi
profile=${2:-release}
root=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
cd "$outside"
# Cargo would take what another checkout left in a shared directory for up to date, and build nothing.
export CARGO_TARGET_DIR=$outside/target

install_from_git() {
    cargo install --git "file://$root" --locked --profile "$profile" --root installed plait
}

install_from_packages() {
    git clone --quiet "$root" clone
    cargo package --manifest-path clone/Cargo.toml --workspace --locked --no-verify --target-dir packed
    rm -rf clone
    mkdir .cargo
    echo "[patch.crates-io]" > .cargo/config.toml
    for archive in packed/package/*.crate; do
        local folder name
        folder=$(basename "$archive" .crate)
        name=${folder%-[0-9]*}
        mkdir "$name"
        tar -C "$name" --strip-components 1 -xzf "$archive"
        [[ $name == plait ]] || echo "$name.path = \"$name\"" >> .cargo/config.toml
    done
    cargo install --path plait --profile "$profile" --root installed
}

if [[ $1 == install ]]; then install_from_git; else install_from_packages; fi

answer=$(installed/bin/plait <<'END'
(declare-const x String)
(assert (= (str.++ x "a") (str.++ "a" x)))
(assert (= (str.len x) 2))
(check-sat)
(get-value (x))
END
)
if [[ $answer != $'sat\n((x "aa"))' ]]; then
    echo "the installed copy answers: $answer" >&2
    exit 1
fi
echo '(declare-const x String) (assert (= (str.++ x "a") x)) (check-sat)' > unsat.smt2
installed/bin/plait --certificate unsat.proof unsat.smt2 > /dev/null
installed/bin/plait-check unsat.smt2 unsat.proof > /dev/null
echo "$(installed/bin/plait --version), installed outside the checkout, solves and certifies"
