"""Times a sour well's whole study on flat ground and in its valley, and then ten wells there.

python benchmarks/terrain.py
"""

import json
import shutil
import tempfile
from pathlib import Path

from ruamel.yaml import YAML
from runs import QRA, timed

PARAMETERS = Path(__file__).parents[1] / "parameters"


def study(wells, *, in_terrain):
    """`sour_gas_well`, without the questions that each work out its risk again."""
    found = YAML(typ="base").load(PARAMETERS / "sour_gas_well.yaml")
    block = found["site_risk"]
    for key in ("assumed", "candidate_pads", "ignition_times_min"):
        del block[key]
    if not in_terrain:
        del block["elevation"]
    (first,) = block["sources"]
    block["sources"] = [
        first
        | {"name": f"Well {index + 1}", "latitude": round(31 - 0.003 * (index // 4), 4)}
        | {"longitude": round(107.5 + 0.004 * (index % 4), 4)}
        for index in range(wells)
    ]
    return found


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(PARAMETERS / "sour_gas_well", folder / "sour_gas_well")
        print("| Study | Seconds | × the row above | Peak memory (MB) |\n|---|---|---|---|")
        before = None
        for wells, in_terrain in ((1, False), (1, True), (10, True)):
            path = folder / f"wells_{wells}_{in_terrain}.yaml"
            path.write_text(json.dumps(study(wells, in_terrain=in_terrain)), encoding="utf-8")
            run = timed([*QRA, "run", path], folder)
            ratio = f"{run.seconds / before:.1f}" if before else ""
            label = f"{wells} in terrain" if in_terrain else "1 on flat ground"
            print(
                f"| {label} | {run.seconds:.0f} | {ratio} | {max(run.memory_mb):,.0f} |", flush=True
            )
            before = run.seconds


if __name__ == "__main__":
    main()
