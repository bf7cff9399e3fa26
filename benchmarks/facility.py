"""Times a plant of many different sections, from the command to the PDF, against stock papermill.

python benchmarks/facility.py [--sections 50 500]
"""

import argparse
import json
import random
import re
import sys
import tempfile
from pathlib import Path

from runs import QRA, STOCK_PAPERMILL, prepare_baseline, timed

FLUIDS = [
    ("natural_gas", "gas", "large gas plant", (20, 90)),
    ("Well gas", "gas", "large gas plant", (20, 90)),
    ("condensate", "liquid", "large liquid plant", (3, 30)),
    ("lpg", "liquefied_gas", "large gas plant", (12, 25)),
]
PARTS = {"flanged joint": 20, "manual valve": 8, "actuated valve": 2, "process vessel": 1}
WEATHERS = [("B", 3), ("D", 1.5), ("D", 5), ("D", 9), ("E", 5), ("F", 1.5)]
POINTS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"]


def study(count: int) -> dict[str, object]:
    """No two sections are alike. Each has five holes, each isolated or not."""
    draw, sections, parts = random.Random(1), [], []
    half_m = 15 * count**0.5
    for index in range(count):
        substance, phase, curve, pressures = FLUIDS[index % len(FLUIDS)]
        name, bore_mm = f"Section {index + 1}", draw.choice([152.4, 203.2, 254])
        sections.append(
            {
                "name": name,
                "easting": round(draw.uniform(-half_m, half_m)),
                "northing": round(draw.uniform(-half_m, half_m)),
                "height_m": round(draw.uniform(0.5, 4), 1),
                "substance": substance,
                "phase": phase,
                "pressure_barg": round(draw.uniform(*pressures), 1),
                "temperature_c": round(draw.uniform(20, 45)),
                "volume_m3": round(draw.uniform(1, 20), 1),
                "feed_kg_s": round(draw.uniform(3, 30), 1),
                "isolation": draw.choice(["automatic", "remote"]),
                "ignition": curve,
            }
        )
        row = {"section": name, "diameter_mm": bore_mm}
        parts += [{**row, "part": part, "count": number} for part, number in PARTS.items()]
        parts.append({**row, "part": "steel pipe", "length_m": draw.randint(10, 80)})
    indoors = {"day_share_indoors": 0.5, "night_share_indoors": 0.9}
    people = {"people_by_day": 20, "people_by_night": 60, **indoors}
    composition = {"methane": 0.9, "ethane": 0.04, "h2s": 0.02, "co2": 0.04}
    return {
        "format": 1,
        "title": f"A plant of {count} sections",
        "assumed": "made up",
        "site": {"name": "Plant", "air_temperature_c": 25, "boundary_m": 60},
        "wind": {
            "day_share": 0.5,
            "directions": [{"wind_from": each, "day": 0.125, "night": 0.125} for each in POINTS],
            "weather": [
                {"stability": stability, "wind_m_s": speed, "day": 1 / 6, "night": 1 / 6}
                for stability, speed in WEATHERS
            ],
        },
        "consequences": {
            "terrain": "rural",
            "relative_humidity_percent": 70,
            "substances": [{"name": "Well gas", "composition": composition}],
        },
        "facility": {"sections": sections, "parts": parts},
        "site_risk": {
            "coordinates": "local",
            "criteria": "uk",
            "receptors": [
                {
                    "name": "Control room",
                    "kind": "worker",
                    "easting": half_m + 20,
                    "northing": 0,
                    **people,
                },
                {
                    "name": "Village",
                    "kind": "residential",
                    "easting": -half_m - 200,
                    "northing": 50,
                    "radius_m": 80,
                    **people,
                },
            ],
        },
        "risk_matrix": {},
        "emergency": {},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sections", type=int, nargs="+", default=[50, 500])
    counts = parser.parse_args().sections
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        prepare_baseline(folder)
        baseline = timed([sys.executable, "-c", STOCK_PAPERMILL], folder).seconds
        print("| Sections | Seconds | × baseline | × the first | Peak memory (MB) | Pages |")
        print("|---|---|---|---|---|---|")
        first = None
        for count in counts:
            path = folder / f"plant_{count}.yaml"
            path.write_text(json.dumps(study(count), indent=1), encoding="utf-8")
            run = timed([*QRA, "run", path], folder)
            first = first or run.seconds
            annex = (folder / "reports" / path.stem / "annex.pdf").read_bytes()
            pages = len(re.findall(rb"/Type\s*/Page\b", annex))
            print(
                f"| {count} | {run.seconds:.0f} | {run.seconds / baseline:.1f} | "
                f"{run.seconds / first:.1f} | {max(run.memory_mb):,.0f} | {pages} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
