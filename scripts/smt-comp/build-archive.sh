#!/bin/bash
# Builds the SMT-COMP archive: `plait` and `plait-check`, statically linked, and one entry point for each track.
# With --binary, `plait-check` must lie beside the given file.
# The archive is kept only if it passes test-archive.sh.

set -euo pipefail

usage() {
    echo "usage: $0 [--profile CARGO_PROFILE | --binary STATIC_PLAIT] [--output FILE.tar.gz]" >&2
    exit 2
}

here=$(cd "$(dirname "$0")" && pwd)
root=$here/../..
profile=release
binary=
output=plait-smt-comp.tar.gz
while [[ $# -gt 0 ]]; do
    [[ $# -ge 2 ]] || usage
    case $1 in
        --profile) profile=$2 ;;
        --binary) binary=$2 ;;
        --output) output=$2 ;;
        *) usage ;;
    esac
    shift 2
done

if [[ -z $binary ]]; then
    # bin/build.rs links statically where it can, and the test below insists on it.
    binary=$(cargo build --manifest-path "$root/Cargo.toml" --package plait --locked --profile "$profile" \
        --message-format json-render-diagnostics | sed -n 's/.*"executable":"\([^"]*\/plait\)".*/\1/p')
fi

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$stage/plait/bin"
install -s "$binary" "$stage/plait/bin/plait"
install -s "$(dirname "$binary")/plait-check" "$stage/plait/bin"
install -m 644 "$root"/LICENSE* "$here/README.md" "$stage/plait"

# The judge reads standard error together with standard output, and takes the first real line for the answer.
entry_point() {
    local track=$1 options=$2
    cat > "$stage/plait/$track" <<END
#!/bin/sh
exec "\$(dirname "\$0")/bin/plait" $options "\$@" 2>/dev/null
END
    chmod +x "$stage/plait/$track"
}
entry_point single-query "--jobs 1"
entry_point unsat-core "--jobs 1"
entry_point parallel ""

tar -C "$stage" --owner=0 --group=0 --sort=name -czf "$stage/archive.tar.gz" plait
"$here/test-archive.sh" "$stage/archive.tar.gz"
mv "$stage/archive.tar.gz" "$output"
sha256sum "$output"
