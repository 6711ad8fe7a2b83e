"""The tests' check of the geometry, over many more random views: python -m benchmarks.legibility COUNT [SOURCE ...]"""

import sys
from collections import Counter

from benchmarks.map_quality import readable
from labeling import InputError, NoLayoutError
from labeling.choosing.arrange import arrange
from tests.geometry import assert_legible
from tests.random_views import random_problem, samples


def main(count, files):
    sources, outcomes = (*samples(), *readable(files)), Counter()
    for seed in range(count):
        try:
            assert_legible(arrange(random_problem(seed, sources)))
        except (InputError, NoLayoutError) as error:
            outcomes["refused"] += 1
            print(f"Seed {seed} was refused: {error}", flush=True)
        except AssertionError as error:
            outcomes["faulty"] += 1
            print(f"Seed {seed}: {error}", flush=True)
    print(f"Of {count:,} views, {outcomes['faulty']} had a fault and {outcomes['refused']} were refused.")
    return bool(outcomes["faulty"])


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), sys.argv[2:]))
