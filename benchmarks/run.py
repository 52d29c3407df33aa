"""Times sympy_triangles against its peers: ``python benchmarks/run.py [CASE ...]``.

Every measurement is a new process, so every cache is cold. The exit status is 1 if answers differ.
"""

import argparse
import json
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from cases import CASES, GP_CHECKSUM

IMPORT = """
import json, sympy, time
start = time.perf_counter()
import sympy_triangles
print(json.dumps({"seconds": time.perf_counter() - start}))"""


def output_of(command, text=None):
    return json.loads(
        subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout
    )


def in_python(name, side):
    return output_of([sys.executable, Path(__file__).with_name("cases.py"), name, side])


def in_gp(case):
    program = f"""{{ N = {case.size}; start = getwalltime(); {case.peer};
        print([getwalltime() - start, {GP_CHECKSUM}]) }}"""
    milliseconds, checksum = output_of(["gp", "-q", "-f", "-s", "2G"], program)
    return {"seconds": max(milliseconds, 1) / 1000, "checksum": checksum}


def runners(name, sides):
    case, found = CASES[name], {side: lambda side=side: in_python(name, side) for side in sides}
    if callable(case.peer):
        found["peer"] = lambda: in_python(name, "peer")
    elif case.peer and shutil.which("gp"):
        found["peer"] = lambda: in_gp(case)
    return found


def line(case, best, sides):
    peer = best.get("peer")
    cells = [case.title, case.peer_name, f"{peer['seconds']:.3f}" if peer else ""]
    cells[-1] = cells[-1] or "not installed" * bool(case.peer)
    cells.append(f"{case.goal}x" if case.goal else "")
    for ours in (best[side] for side in sides):
        ratio = f"{peer['seconds'] / ours['seconds']:.3g}x" if peer else ""
        cells += [f"{ours['seconds']:.3f}", ratio, f"{ours['megabytes']:.0f}"]
    return cells


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of: {', '.join(CASES)}")
    parser.add_argument("--repeat", type=int, default=3, help="the best of this many runs")
    parser.add_argument("--only", choices=("fast", "plain"), help="with or without the extra")
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"there is no case {', '.join(unknown)}")
    sides = [options.only] if options.only else ["fast", "plain"]
    if "fast" in sides and not (find_spec("flint") and find_spec("gmpy2")):
        print("The extra 'fast' is not installed, so its columns are left out.\n")
        sides.remove("fast")
    header = ["Work", "Peer", "Peer s", "Goal"]
    header += [cell for side in sides for cell in (f"{side} s", "ratio", "MB")]
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for name in options.cases or CASES:
        runs = {side: [] for side in runners(name, sides)}
        for _ in range(options.repeat):
            for side, run in runners(name, sides).items():
                if not runs[side] or runs[side][0]["seconds"] < 10:
                    runs[side].append(run())
        if len({run["checksum"] for side in runs.values() for run in side}) > 1:
            print(f"The answers differ for {name}: {runs}")
            return 1
        best = {side: min(found, key=lambda run: run["seconds"]) for side, found in runs.items()}
        print("| " + " | ".join(line(CASES[name], best, sides)) + " |", flush=True)
    imports = (output_of([sys.executable, "-c", IMPORT])["seconds"] for _ in range(options.repeat))
    print(f"\nAll answers agree. Importing the package after SymPy takes {min(imports):.3f} s.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
