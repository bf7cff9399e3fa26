"""Small studies with a `facility` block, as dicts."""

import json

from small_sites import D5, receptor, site_study

from qra_lib.study import load


def plant_study(weather=D5, *, site_risk=None, more=None, **facility):
    people = {"receptors": [receptor("Homes", 60, 0, 10)]}
    more = {"facility": facility, **(more or {})}
    return site_study(weather, more=more, **people | (site_risk or {}))


def loaded(folder, study):
    (folder / "study.yaml").write_text(json.dumps(study, indent=1), encoding="utf-8")
    return load(folder / "study.yaml")


def section(name="Separator", **changes):
    return {
        "name": name,
        "easting": 0,
        "northing": 0,
        "height_m": 1,
        "substance": "Sweet",
        "phase": "gas",
        "pressure_barg": 50,
        "temperature_c": 20,
        "volume_m3": 5,
        "feed_kg_s": 10,
        "isolation": "automatic",
        "ignition": "small gas plant",
        **changes,
    }


def part(name="flanged joint", diameter_mm=50.8, section="Separator", **amount):
    return {
        "section": section,
        "part": name,
        "diameter_mm": diameter_mm,
        **(amount or {"count": 1}),
    }


def one_hole(hole_mm=50, per_year=1e-3, **changes):
    """The keys of a facility whose one section has one leak."""
    return {
        "sections": [section(**changes)],
        "parts": [part("spool", 300)],
        "part_frequencies": [{"part": "spool", "hole_mm": hole_mm, "per_item_year": per_year}],
    }


def tank(name="Tank", **changes):
    return {
        "name": name,
        "easting": 0,
        "northing": 0,
        "substance": "petrol",
        "diameter_m": 10,
        "volume_m3": 500,
        "bund_area_m2": 600,
        "bund_height_m": 1,
        "overtopping_share": 0,
        "leak_per_year": 0,
        "leak_hole_mm": 25,
        "failure_per_year": 0,
        "fire_per_year": 1e-4,
        "ignition": "tank in a 100 m bund",
        **changes,
    }


def bullet(name="Bullet", **changes):
    return {
        "name": name,
        "easting": 0,
        "northing": 0,
        "height_m": 1,
        "substance": "propane",
        "temperature_c": 20,
        "diameter_m": 2,
        "length_m": 8,
        "volume_m3": 20,
        "bleve_per_year": 1e-6,
        "burst_pressure_barg": 20,
        "ignition": "purple book",
        "delayed_ignition": 0.1,
        **changes,
    }
