#!/bin/bash
# Unpacks an SMT-COMP archive in an empty directory, and uses each entry point as its track does.

set -euo pipefail

archive=$(realpath "${1:?usage: $0 ARCHIVE.tar.gz}")
empty=$(mktemp -d)
trap 'rm -rf "$empty"' EXIT
mkdir "$empty/with space"
cd "$empty"
tar -C "with space" -xzf "$archive"

fail() {
    echo "the archive fails its test: $1" >&2
    exit 1
}

enter() {
    timeout 60 env -i PATH=/usr/bin:/bin "with space/plait/$1" "${@:2}"
}

headers=$(readelf --program-headers --dynamic "with space/plait/bin/plait")
[[ $headers != *INTERP* && $headers != *NEEDED* ]] || fail "the executable is not statically linked"

# The only solution is x = "ab".
problem='(set-logic QF_SLIA)
(declare-const x String)
(assert (= (str.++ x "ab") (str.++ "ab" x)))
(assert (= (str.len x) 2))'
contradiction='(assert (str.suffixof "a" x))'
echo "$problem (check-sat) (exit)" > sat.smt2
echo "$problem $contradiction (check-sat) (exit)" > unsat.smt2
echo "(set-option :produce-models true) $problem (check-sat) (get-model) (exit)" > model.smt2

for track in single-query parallel; do
    for answer in sat unsat; do
        [[ $(enter $track $answer.smt2) == "$answer" ]] || fail "$track does not answer $answer"
    done
done

model=$(enter model-validation model.smt2 | tr -s '[:space:]' ' ') || fail "model-validation reports an error"
[[ $model == 'sat ('*'(define-fun x () String "ab")'* ]] || fail "model-validation prints $model"

# The track sends a command only when the one before it has been answered.
coproc solver { enter incremental; }
exchange() {
    local reply=
    echo "$1" >&"${solver[1]}"
    read -r -t 60 reply <&"${solver[0]}" || true
    [[ $reply == "$2" ]] || fail "incremental answers $1 with '$reply' instead of '$2'"
}
exchange "(set-option :print-success true)" success
while read -r command; do
    exchange "$command" success
done <<< "$problem"
exchange "(push 1)" success
exchange "$contradiction" success
exchange "(check-sat)" unsat
exchange "(pop 1)" success
exchange "(check-sat)" sat
echo "(exit)" >&"${solver[1]}"
wait

echo "the archive passes in all four tracks"
