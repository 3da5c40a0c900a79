#!/usr/bin/env bash
# Times whole runs of the port beside the C reference: the best of several, and peak memory. Needs Python 3.
# Usage: tools/port-speed.sh REFERENCE [RUNS] [NEURON]
# Without NEURON it times a fresh publish. Name an installed tool or another build to time that.
set -euo pipefail
reference=$(realpath "${1:?usage: port-speed.sh REFERENCE [RUNS] [NEURON]}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
if [ $# -ge 3 ]; then
    port=$(realpath "$3")
else
    dotnet publish "$(dirname "$0")/../src/LegacyPort" -o "$work/port" | grep 'neuron is'
    port="$work/port/neuron"
fi

python3 - "$reference" "$port" "${2:-3}" <<'PYTHON'
import os, pathlib, subprocess, sys, tempfile, time

def measure(program, case):
    with tempfile.TemporaryDirectory() as folder, open(f"{folder}/stdout", "w") as output:
        pathlib.Path(folder, "dedomena.txt").write_text(case.replace(" ", "\n") + "\n")
        start = time.perf_counter()
        process = subprocess.Popen([program], cwd=folder, stdin=subprocess.DEVNULL, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0, f"{program} failed on {case}"
        return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000

# The first is nearly all start-up, and so short that it is repeated ten times as often.
cases = [
    ("v d 100 0.0001 n c 50 100 0.1 2 0.01", 10),
    ("z r 100 0.0001 1000 0", 1),
    ("d b 1000 0.0001 n c 0 100 0.1 2 0.01", 1),
    ("b r 500000 0.0001 1000 0", 1),
]
for case, repeats in cases:
    runs = [[measure(program, case) for program in sys.argv[1:3]] for _ in range(repeats * int(sys.argv[3]))]
    print(case)
    for i, unit in enumerate(("wall s", "CPU s", "peak MB")):
        old, new = (min(run[side][i] for run in runs) for side in (0, 1))
        print(f"  {unit:8} reference {old:8.4f}  port {new:8.4f}  ratio {new / old:.2f}", flush=True)
PYTHON
