"""`python -m benchmarks [SUITE ...]`: measure, and write benchmarks/results/SUITE.json."""

import argparse
import json
import sys
from pathlib import Path

from benchmarks.compare import run_suite, summary
from benchmarks.suites import SUITES

RESULTS = Path(__file__).with_name("results")


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {', '.join(SUITES)}")
    parser.add_argument("--cap", type=float, help="seconds that a peer gets, in place of the suite's own cap")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"there is no suite {', '.join(unknown)}")
    RESULTS.mkdir(exist_ok=True)
    disagreements = 0
    for name in arguments.suites or ["start", "hard", "challenges"]:
        suite = SUITES[name]()
        table = run_suite(suite, arguments.cap)
        result = {"cap": arguments.cap or suite.cap, "ratios": summary(table, suite.variants), "cases": table}
        (RESULTS / f"{name}.json").write_text(json.dumps(result, indent=1) + "\n")
        print(f"{name}: the best peer's time over bsato's: {result['ratios']}", flush=True)
        disagreements += sum(c["status"] == "DISAGREES" for cells in table.values() for c in cells.values())
    return bool(disagreements)


if __name__ == "__main__":
    sys.exit(main())
