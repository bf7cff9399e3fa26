"""The distances of an LPG filling station and a propane tank, beside those of Dutch statutes.

python benchmarks/dutch_distances.py

The statutes give no inputs, so this tests only whether ours are plausible. Vessels and pipes have
the Purple Book's frequencies. Every other input is assumed, and was set before any result was seen.
"""

import json
import subprocess
import tempfile
from pathlib import Path

import pandas as pd
from runs import QRA

LPG = {"substance": "propane", "temperature_c": 9, "height_m": 1, "northing": 0}
LPG |= {"ignition": "purple book", "delayed_ignition": 1}
FED = {"phase": "liquefied_gas", "pressure_barg": 9, "isolation": "automatic"}
WEATHERS = [("B", 3, 0.22, 0), ("D", 1.5, 0.12, 0.15), ("D", 5, 0.3, 0.26), ("D", 9, 0.36, 0.27)]
WEATHERS += [("E", 5, 0, 0.11), ("F", 1.5, 0, 0.21)]
BLEVE_PER_HOUR = 5.8e-10


def delivery(east_m, deliveries, tanker_m3, hose_mm):
    """Each delivery takes half an hour."""
    hours = deliveries / 2
    tanker = {"name": "Tanker", "easting": east_m, "volume_m3": tanker_m3, **LPG}
    tanker |= {"diameter_m": 2.4, "length_m": 12, "share_of_year": hours / 8760}
    tanker |= {"bleve_per_year": 8760 * BLEVE_PER_HOUR, "burst_pressure_barg": 23.5}
    hose = {"name": "Fill point", "easting": east_m, "by": "hose", "diameter_mm": hose_mm}
    hose |= {"volume_m3": 0.05, "feed_kg_s": 8, "hours_per_year": hours, **LPG, **FED}
    return tanker, hose | {"rupture_per_hour": 4e-6, "leak_per_hour": 4e-5}


def tank(volume_m3, *, mounded):
    shell = {"name": "Tank", "easting": 0, "diameter_m": 1.8, "length_m": 8, **LPG}
    exposed = {"bleve_per_year": 0, "burst_pressure_barg": 19}
    return shell | {"volume_m3": volume_m3} | ({"mounded": True} if mounded else exposed)


def station(*, mounded):
    """1,000 m³ a year in 70 deliveries. The tank stands apart, so each has its own contours."""
    tanker, hose = delivery(5000, 70, 50, 50)
    line = {"name": "Tank's liquid line", "easting": 0, "volume_m3": 0.02, "feed_kg_s": 1}
    parts = [
        {"part": "steel pipe", "diameter_mm": 32, "length_m": 30},
        {"part": "pump", "diameter_mm": 32, "count": 1},
    ]
    return {
        "vessels": [tank(18, mounded=mounded), tanker],
        "loading": [hose],
        "sections": [line | LPG | FED],
        "parts": [part | {"section": line["name"]} for part in parts],
    }


def propane_tank(volume_m3, deliveries):
    tanker, hose = delivery(0, deliveries, 20, 25)
    return {"vessels": [tank(0.85 * volume_m3, mounded=False), tanker], "loading": [hose]}


STUDIES = {
    "mounded": station(mounded=True),
    "above_ground": station(mounded=False),
    "small_rare": propane_tank(5, 5),
    "small_often": propane_tank(5, 20),
    "large_rare": propane_tank(13, 5),
    "large_often": propane_tank(13, 20),
}
# The case, its study and source, the risk a year, and the distance in m that the statutes of 2017
# give: Revi, annex 1, and Activiteitenbesluit, table 3.28.
CASES = [
    ("Filling station, fill point", "mounded", "Fill point", 1e-5, "25"),
    ("Filling station, fill point", "mounded", "Fill point", 1e-6, "40 to 110"),
    ("Filling station, mounded tank", "mounded", "Tank", 1e-5, "15"),
    ("Filling station, mounded tank", "mounded", "Tank", 1e-6, "25"),
    ("Filling station, tank above ground", "above_ground", "Tank", 1e-6, "120"),
    ("Propane tank of 5 m³, 5 deliveries", "small_rare", "Tank", 1e-6, "10"),
    ("Propane tank of 5 m³, 20 deliveries", "small_often", "Tank", 1e-6, "20"),
    ("Propane tank of 13 m³, 5 deliveries", "large_rare", "Tank", 1e-6, "15"),
    ("Propane tank of 13 m³, 20 deliveries", "large_often", "Tank", 1e-6, "25"),
]


def study(facility):
    keys = ("stability", "wind_m_s", "day", "night")
    return {
        "format": 1,
        "title": "Dutch distances",
        "assumed": "typical of such a site",
        "site": {"name": "Site", "air_temperature_c": 9},
        "wind": {
            "day_share": 0.44,
            "directions": [{"wind_from": each, "day": 0.25, "night": 0.25} for each in "NESW"],
            "weather": [dict(zip(keys, row, strict=True)) for row in WEATHERS],
        },
        "consequences": {"terrain": "urban", "relative_humidity_percent": 83},
        "facility": {"frequencies": "purple book", **facility},
        "site_risk": {"coordinates": "local", "criteria": "dutch"},
    }


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        paths = [folder / f"{key}.yaml" for key in STUDIES]
        for path, facility in zip(paths, STUDIES.values(), strict=True):
            path.write_text(json.dumps(study(facility), indent=1), encoding="utf-8")
        subprocess.run([*QRA, "run", *paths, "--out", folder], check=True)
        print("| Case | Risk a year | Statute (m) | Ours (m) |\n|---|---|---|---|")
        for case, key, source, level, statute in CASES:
            table = pd.read_csv(folder / key / "results" / "04_risk_evaluation.risk_distances.csv")
            ours = table[
                (table.source == source) & (table.level_per_year == level)
            ].distance_m.max()
            print(
                f"| {case} | {level:g} | {statute} | {'none' if pd.isna(ours) else round(ours)} |"
            )


if __name__ == "__main__":
    main()
