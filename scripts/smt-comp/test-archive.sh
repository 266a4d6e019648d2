#!/bin/bash
# Unpacks an SMT-COMP archive in an empty directory, and uses each entry point as its track does.

set -euo pipefail

archive=$(realpath "${1:?usage: $0 ARCHIVE.tar.gz}")
submission=$(realpath "$(dirname "$0")/submission.json")
empty=$(mktemp -d)
trap 'rm -rf "$empty"' EXIT
mkdir "$empty/with space"
cd "$empty"
tar -C "with space" -xzf "$archive"

fail() {
    echo "the archive fails its test: $1" >&2
    exit 1
}

# Prints what the judge reads: both streams together, less blank lines, comments and `success`.
enter() {
    timeout 60 env -i PATH=/usr/bin:/bin "with space/plait/$1" "${@:2}" 2>&1 | sed -E '/^\s*(success|;.*)?\s*$/d'
}

for program in plait plait-check; do
    headers=$(readelf --program-headers --dynamic "with space/plait/bin/$program")
    [[ $headers != *INTERP* && $headers != *NEEDED* ]] || fail "$program is not statically linked"
done

commands=$(grep -o '"plait/[^"]*"' "$submission" | tr -d '"') || fail "the submission names no command"
for command in $commands; do
    [[ -x "with space/$command" ]] || fail "it lacks $command, which the submission names"
done

# For each logic, a constraint that makes "ab" the only word which commutes with "ab".
declare -A constraints=(
    [QF_S]='(str.in_re x (re.++ re.allchar re.allchar))'
    [QF_SLIA]='(= (str.len x) 2)'
    [QF_SNIA]='(and (= (str.len x) 2) (= (* (str.len x) (str.len x)) 4))'
)
for logic in "${!constraints[@]}"; do
    problem="(set-info :smt-lib-version 2.6) (set-logic $logic)
        (declare-fun x () String) (declare-fun y () String)
        (assert (! (= (str.++ x \"ab\") (str.++ \"ab\" x)) :named smtcomp1))
        (assert (! (str.prefixof \"c\" y) :named smtcomp2))
        (assert (! ${constraints[$logic]} :named smtcomp3))"
    contradiction='(assert (! (str.suffixof "bb" x) :named smtcomp4))'
    quiet='(set-option :print-success false)'
    echo "$quiet $problem (check-sat) (exit)" > sat.smt2
    echo "$quiet $problem $contradiction (check-sat) (exit)" > unsat.smt2
    echo "$quiet (set-option :produce-unsat-cores true) $problem $contradiction
        (check-sat) (get-unsat-core) (exit)" > core.smt2

    # With --stats, Plait writes to standard error before it answers.
    for track in single-query parallel; do
        for answer in sat unsat; do
            reply=$(enter $track --stats $answer.smt2) || fail "$track reports an error in $logic"
            [[ $reply == "$answer" ]] || fail "$track answers '$reply' for $answer in $logic"
        done
    done
    reply=$(enter unsat-core --stats core.smt2) || fail "unsat-core reports an error in $logic"
    [[ $reply == $'unsat\n(smtcomp1 smtcomp4)' ]] || fail "unsat-core answers '$reply' in $logic"
done

echo '(declare-const x String) (assert (= (str.++ x "a") x)) (check-sat)' > unsat.smt2
enter single-query --certificate unsat.proof unsat.smt2 > /dev/null
enter bin/plait-check unsat.smt2 unsat.proof > /dev/null || fail "plait-check refuses a certificate"

echo "the archive passes in all three tracks and logics"
