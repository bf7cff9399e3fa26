"""One site in each map format. The fence is a square of 200 m round the well."""

import json
import shutil
import zipfile

import numpy as np
import pytest
import rasterio
import shapely
from PIL import Image
from pyogrio import raw
from pyproj import Transformer
from small_plants import loaded
from small_sites import gas_release, geojson, heads, site_study, source

from qra_lib.study import StudyError

UTM, EAST, NORTH = "EPSG:32646", 500_000, 3_000_000
FENCE = shapely.box(EAST - 100, NORTH - 100, EAST + 100, NORTH + 100)
LINE = shapely.LineString([(EAST, NORTH), (EAST + 600, NORTH), (EAST + 600, NORTH + 400)])
OWN_GRID = "+proj=tmerc +lon_0=93.2 +lat_0=27 +k=1 +datum=WGS84 +units=ft"


def write(path, shape, system, name="Line", **options):
    moved = Transformer.from_crs(UTM, system or UTM, always_xy=True).transform
    shape = shapely.transform(shape, lambda points: np.column_stack(moved(*points.T)))
    fields = [np.array([name], object)], ["name"]
    raw.write(
        path, shapely.to_wkb([shape]), *fields, geometry_type=shape.geom_type, crs=system, **options
    )
    return path.name


def study(folder, **block):
    block = {"coordinates": UTM, "sources": [source(east=EAST, north=NORTH)]} | block
    return loaded(folder, site_study(releases=[gas_release()], **block))


FORMATS = [
    ("map.shp", UTM),
    ("map.shp", OWN_GRID),
    ("map.gpkg", "EPSG:3857"),
    ("map.gpkg", "EPSG:4326"),
    ("map.geojson", "EPSG:4146"),
    ("map.kml", "EPSG:4326"),
    ("map.dxf", None),
]


def drawing(path, shape, unit=6, scale=1):
    """A DXF of the plainest kind, with one line on the layer “Line”."""
    points = "".join(f"10\n{x}\n20\n{y}\n" for x, y in scale * shapely.get_coordinates(shape))
    path.write_text(
        f"0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n{unit}\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"
        f"0\nLWPOLYLINE\n8\nLine\n90\n{shapely.get_num_coordinates(shape)}\n{points}0\nENDSEC\n0\nEOF\n",
        encoding="ascii",
    )
    return path.name


def mapped(path, shape, system):
    if path.suffix == ".dxf":
        return drawing(path, shape)
    return write(path, shape, system, **({"driver": "KML"} if path.suffix == ".kml" else {}))


@pytest.mark.parametrize(("name", "system"), FORMATS)
def test_a_boundary_people_and_a_backdrop(tmp_path, name, system):
    file = mapped(tmp_path / name, FENCE, system)
    people = [{"name": "Yard", "file": file, "counted": "in_all", **heads(10)}]
    block = study(tmp_path, boundary=file, map_lines=file, populations=people).site_risk
    # The grid has the scale 0.9996 here.
    assert block.boundary_area.bounds == pytest.approx((-100, -100, 100, 100), abs=0.1)
    assert block.receptor_table()["shape"].item().area == pytest.approx(200**2, rel=0.002)
    assert np.abs(block.backdrop().lines_m[0]).max() == pytest.approx(100, abs=0.1)


@pytest.mark.parametrize(("name", "system"), FORMATS)
def test_a_route(tmp_path, name, system):
    line = {"name": "Line", "release": "Leak", "frequency_per_km_year": 1e-4}
    block = study(tmp_path, sources=[line], routes=mapped(tmp_path / name, LINE, system)).site_risk
    assert block.routes[0].xy == pytest.approx((EAST, NORTH), abs=0.1)
    expected = [[0, 600, 600], [0, 0, 400], [0, 600, 1000]]
    assert np.array(block.corners("Line")) == pytest.approx(np.array(expected), abs=0.5)


def test_a_route_in_pieces_with_its_own_chainage_in_a_study_in_degrees(tmp_path):
    pieces = [shapely.LineString(LINE.coords[1:][::-1]), shapely.LineString(LINE.coords[:2])]
    content = geojson(*pieces) | {"crs": {"properties": {"name": UTM}}}
    (tmp_path / "line.geojson").write_text(json.dumps(content), encoding="utf-8")
    routes = {"file": "line.geojson", "route": "Line", "start_km": 12, "reverse": True}
    line = {"name": "Line", "release": "Leak", "frequency_per_km_year": 1e-4}
    block = study(tmp_path, coordinates="wgs84", sources=[line], routes=routes).site_risk
    assert block.routes[0].longitude == pytest.approx(93)
    assert block.corners("Line")[2] == pytest.approx([12_000, 12_600, 13_000], abs=0.5)


def test_a_drawing_in_millimetres_in_a_local_study(tmp_path):
    file = drawing(tmp_path / "plan.dxf", shapely.box(-50, -50, 50, 50), unit=4, scale=1000)
    found = study(tmp_path, coordinates="local", sources=[source()], boundary=file)
    assert found.site_risk.boundary_area.area == pytest.approx(100**2)


def test_a_shapefile_is_checksummed_whole_and_may_be_zipped(tmp_path):
    file = write(tmp_path / "map.shp", FENCE, UTM)
    assert {"map.shp", "map.shx", "map.dbf", "map.prj"} <= set(
        study(tmp_path, boundary=file).checksums
    )
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for path in tmp_path.glob("map.*"):
            archive.write(path, f"site/{path.name}")
    assert study(tmp_path, boundary="all.zip").site_risk.boundary_area.area == pytest.approx(
        4e4, rel=0.002
    )
    shutil.move(tmp_path / "map.shx", tmp_path / "other")
    with pytest.raises(StudyError, match="not a whole shapefile"):
        study(tmp_path, boundary=file)


def test_degrees_are_refused_in_a_local_study(tmp_path):
    file = write(tmp_path / "map.geojson", LINE, "EPSG:4326")
    with pytest.raises(StudyError, match="in degrees, but the study's coordinates are local"):
        study(tmp_path, coordinates="local", sources=[source()], map_lines=file)


def test_a_site_plan_is_placed_by_its_world_file_or_as_a_geotiff(tmp_path):
    Image.new("RGB", (200, 100), "red").save(tmp_path / "plan.png")
    (tmp_path / "plan.pgw").write_text(
        f"2\n0\n0\n-2\n{EAST - 199}\n{NORTH + 99}\n", encoding="ascii"
    )
    corner = rasterio.Affine(2, 0, EAST - 200, 0, -2, NORTH + 100)
    layout = {"width": 200, "height": 100, "count": 3, "dtype": "uint8", "crs": UTM}
    with rasterio.open(tmp_path / "scene.tif", "w", "GTiff", transform=corner, **layout) as file:
        file.write(np.full((3, 100, 200), 90, "uint8"))
    for name in ("plan.png", "scene.tif"):
        found = study(tmp_path, site_plan=name).site_risk.backdrop()
        expected = [(-200, -100), (200, -100), (-200, 100)]
        assert np.array(found.corners_m) == pytest.approx(np.array(expected), abs=0.1)
    (tmp_path / "plan.pgw").unlink()
    with pytest.raises(StudyError, match="four edges, or a GeoTIFF, or a world file"):
        study(tmp_path, site_plan="plan.png")
