#!/usr/bin/env bash
# Makes one deliberate change at a time in a copy of the port. Each must fail the golden check.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tar -c --exclude=bin --exclude=obj src/LegacyPort docs/neuron.md Directory.*.props global.json | tar -x -C "$work"
dotnet publish tools/GoldenMaster -o "$work/harness" >/dev/null

status=0
mutate() {
    local file="$work/src/LegacyPort/Modules/$1" original code=0
    original=$(cat "$file")
    [[ $original == *"$2"* ]] || { echo "not found in $1: $2"; exit 2; }
    echo "${original/"$2"/"$3"}" >"$file"
    dotnet publish "$work/src/LegacyPort" -o "$work/neuron" >/dev/null
    "$work/harness/GoldenMaster" check "$work/neuron/neuron" fixtures/golden >"$work/report" || code=$?
    if [ "$code" = 1 ]; then verdict=caught; else verdict=MISSED status=1; fi
    echo "$verdict: '$2' to '$3' ($(tail -1 "$work/report"))"
    echo "$original" >"$file"
}

mutate opt_util1.cs '(b - a)) + dJ_da + dJ_db' '(b - a)) + dJ_db + dJ_da'
mutate opt_util1.cs 'J_a_hat >= J_a' 'J_a_hat > J_a'
mutate math_utils1.cs 'mtr1[i] * mtr2[i]' 'mtr1[n - 1 - i] * mtr2[n - 1 - i]'
mutate opt_util1.cs 'pointer <= L' 'pointer < L'
exit "$status"
