#!/usr/bin/env bash
# Times whole runs of the port beside the C reference: the best of several, and peak memory. Needs Python 3.
# Usage: tools/port-speed.sh REFERENCE [RUNS]
set -euo pipefail
reference=$(realpath "${1:?usage: port-speed.sh REFERENCE [RUNS]}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
dotnet publish "$(dirname "$0")/../src/LegacyPort" -o "$work/port" >/dev/null
python3 - "$reference" "$work/port/neuron" "${2:-3}" <<'PYTHON'
import os, pathlib, subprocess, sys, tempfile, time

def measure(program, case):
    with tempfile.TemporaryDirectory() as folder, open(f"{folder}/stdout", "w") as output:
        pathlib.Path(folder, "dedomena.txt").write_text(case.replace(" ", "\n") + "\n")
        start = time.perf_counter()
        process = subprocess.Popen([program], cwd=folder, stdin=subprocess.DEVNULL, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0, f"{program} failed on {case}"
        return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000

for case in "z r 100 0.0001 1000 0", "d b 1000 0.0001 n c 0 100 0.1 2 0.01", "b r 500000 0.0001 1000 0":
    runs = [[measure(program, case) for program in sys.argv[1:3]] for _ in range(int(sys.argv[3]))]
    print(case)
    for i, unit in enumerate(("wall s", "CPU s", "peak MB")):
        old, new = (min(run[side][i] for run in runs) for side in (0, 1))
        print(f"  {unit:8} reference {old:7.2f}  port {new:7.2f}  ratio {new / old:.2f}", flush=True)
PYTHON
