"""Runs the benchmarks, checks that the answers agree, and writes the tables and the plot."""

import argparse
import io

from bench import scaling
from bench.pages import DOCS


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="tiny sizes, for correctness only")
    part = parser.add_mutually_exclusive_group()
    part.add_argument("--only", nargs="+", default=[], metavar="GROUP", help="time some groups")
    part.add_argument("--spans", action="store_true", help="only measure work and span")
    part.add_argument(
        "--scaling", action="store_true", help="only print real speed-ups beside simulated ones"
    )
    parser.add_argument("--fairpyx", metavar="PYTHON", help="an interpreter that has fairpyx")
    parser.add_argument("--alone", action="store_true", help="no baselines, and all threads only")
    args = parser.parse_args()

    # Each part is imported when it is wanted, so that --scaling needs nothing but fairpar.
    if args.scaling:
        scaling.run(args.quick)
        return
    if not args.spans:
        from bench import timings

        timings.run(args.only, args.quick, args.alone, args.fairpyx)
    if not args.only and not args.alone:
        from bench import spans

        spans.run(args.quick, io.BytesIO() if args.quick else DOCS / "spans.png")


if __name__ == "__main__":
    main()
