"""Time 10,000 falls over Stevens's ground against pyrockfall 0.1.2, in one run.

    python -m venv /tmp/peer
    /tmp/peer/bin/pip install --no-deps pyrockfall==0.1.2
    /tmp/peer/bin/pip install numpy scipy pandas matplotlib scikit-learn plyfile pydantic
    OMP_NUM_THREADS=1 /tmp/peer/bin/python -m tests.benchmarks.rockfall

Both get the same spread of restitution and roughness, its loss at speed, and sliding at 30°.
Times are process CPU time, the median of the rounds. Exits with 1 if a target is missed.
"""

import statistics
import sys
import time

import numpy as np
import pyrockfall as peer

from design.methods.rock.falling import NORMAL_SCATTER, TANGENTIAL_SCATTER
from design.methods.rock.protecting import Study
from design.methods.rockfall_path import METHOD
from tests.design.methods.stevens import STEVENS

ROUNDS, ROCKS, ROUGHNESS_DEG = 5, 10_000, 5
LEAST_RATIO, MOST_DRAG_S = 5, 0.5
OURS = STEVENS | {"rocks": ROCKS, "scatter": 1, "roughness_deg": ROUGHNESS_DEG, "block_size_m": 0.5}


def theirs():
    def around(value, share):
        return peer.stats.Uniform(value * (1 - share), value * (1 + share))

    surfaces = zip(STEVENS["normal_restitution"], STEVENS["tangential_restitution"], strict=True)
    materials = [
        peer.Material(
            normalRestitution=around(normal, NORMAL_SCATTER),
            tangentialRestitution=around(tangential, TANGENTIAL_SCATTER),
            frictionAngle=30,
            roughness=peer.stats.Uniform(-ROUGHNESS_DEG, ROUGHNESS_DEG),
        )
        for normal, tangential in surfaces
    ]
    ground = peer.Geometry(np.array(STEVENS["surface_m"], float))
    seeder = peer.Seeder(np.array(STEVENS["start_m"], float), [peer.Rock(mass=331, density=2650)])
    seeder.translationalVelocity, seeder.numberOfRocks = STEVENS["start_velocity_m_s"], ROCKS
    analysis = peer.Analysis()
    analysis.slope = peer.Slope(ground, materials, list(range(len(materials))))
    analysis.seeders, analysis.scaleByVelocity = [seeder], True
    analysis.run()
    return analysis


def timed(run):
    start = time.process_time()
    run()
    return time.process_time() - start


def main():
    dragged = METHOD.example | {"ditch_at_m": -7, "wall_at_m": -5}
    runs = {
        "pyrockfall": theirs,
        "Slopekeeper, whole method": lambda: METHOD.run(OURS),
        "Slopekeeper, a drag of the example's ditch": lambda: METHOD.run(dragged),
    }
    rounds = [[timed(run) for run in runs.values()] for _round in range(ROUNDS)]
    peer_s, our_s, drag_s = medians = [
        statistics.median(each) for each in zip(*rounds, strict=True)
    ]
    for name, seconds in zip(runs, medians, strict=True):
        print(f"{name}: {seconds:.3f} s")
    print(f"{peer_s / our_s:.1f} times as quick")
    ends = {
        "pyrockfall": theirs().trajectories.endpoints[0],
        "Slopekeeper": Study(METHOD.read(OURS)).falls.ends_m,
    }
    for name, each in ends.items():
        print(f"{name}: 5%, 50% and 95% stop by {np.percentile(each, [5, 50, 95]).round(1)} m")
    return peer_s / our_s < LEAST_RATIO or drag_s > MOST_DRAG_S


if __name__ == "__main__":
    sys.exit(main())
