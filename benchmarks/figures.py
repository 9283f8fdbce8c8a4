"""CPU time and size of each kind of figure, as rows of the table in docs/figures.md."""

import sys
import time
from collections import defaultdict
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from exgen.figures.free_bodies import draw_free_body
from exgen.figures.svg import to_svg
from tests.figures.cases import variants
from tests.support.files import ROOT

KINDS = {
    "Problem": lambda variant, cuts: [variant.problem()],
    "Displacement sketch": lambda variant, cuts: [variant.sketch()],
    "Free body": lambda variant, cuts: [draw_free_body(variant.structure, variant.givens, cut, ".") for cut in cuts],
    "Axial force diagram": lambda variant, cuts: [variant.diagram()],
}


def main() -> None:
    seconds, sizes = defaultdict(float), defaultdict(list)
    for path in sorted((ROOT / "templates").glob("*.toml")):
        for variant in variants(path, 50):
            cuts = list(variant.cuts())
            for kind, draw in KINDS.items():
                start = time.process_time()
                sizes[kind] += [len(to_svg(drawing)) for drawing in draw(variant, cuts) if drawing]
                seconds[kind] += time.process_time() - start
    for kind, found in sizes.items():
        print(f"| {kind} | {1000 * seconds[kind] / len(found):.1f} | {sum(found) // len(found):,} |")
    count = len(sizes["Problem"])
    total = sum(map(sum, sizes.values()))
    print(f"| All of a variant | {1000 * sum(seconds.values()) / count:.1f} | {total // count:,} |")


if __name__ == "__main__":
    main()
