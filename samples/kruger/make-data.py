"""Writes the synthetic data of the kruger and herds samples: an invented park, its water, weather and elephants.

Run it with Python 3 from any folder. It needs no packages and writes the same files each time.
"""
import datetime
import json
import math
import random
import shutil
import struct
import zipfile
from pathlib import Path

HERE = Path(__file__).parent
WEST, SOUTH, EAST, NORTH = 31.2, -24.5, 31.8, -23.5
WGS84 = ('GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],'
         'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]\n')
dice = random.Random(1)


def write(name, text):
    (HERE / name).write_bytes(text.encode())


def place(angle, share):
    """The point that lies a share of the way from the middle of the park to its fence."""
    reach = share * (1 + 0.1 * math.sin(3 * angle) + 0.06 * math.cos(5 * angle))
    return round(31.5 + 0.22 * reach * math.cos(angle), 5), round(-24 + 0.4 * reach * math.sin(angle), 5)


def somewhere():
    return place(dice.random() * math.tau, 0.9 * math.sqrt(dice.random()))


def grid(size, value):
    columns, rows = round((EAST - WEST) / size), round((NORTH - SOUTH) / size)
    lines = [f"ncols {columns}", f"nrows {rows}", f"xllcorner {WEST}", f"yllcorner {SOUTH}", f"cellsize {size}"]
    for row in reversed(range(rows)):
        lines.append(" ".join(str(round(value(column / columns, row / rows))) for column in range(columns)))
    return "\n".join(lines) + "\n"


def boundary():
    ring = [place(i % 60 * math.tau / 60, 1) for i in range(61)]
    shape = {"type": "Polygon", "coordinates": [ring]}
    write("boundary.geojson", json.dumps({"type": "Feature", "properties": {"name": "Synthetic park"}, "geometry": shape}) + "\n")


def elevation():
    write("elevation.asc", grid(0.02, lambda x, y: 450 - 220 * x + 40 * math.sin(9 * y) * math.cos(7 * x)))
    write("elevation.prj", WGS84)


def biomass():
    years = {2010: 1.0, 2011: 0.85}
    entries = {"metadata.csv": "Date;File\n" + "".join(f"{year}-01-01;{year}.asc\n" for year in years)}
    for year, growth in years.items():
        entries[f"{year}.asc"] = grid(0.1, lambda x, y: growth * (1.4e9 - 0.9e9 * y + 0.1e9 * x))
    with zipfile.ZipFile(HERE / "biomass.zip", "w") as archive:
        for name, text in entries.items():
            archive.writestr(zipfile.ZipInfo(name), text)


def waterpoints():
    points = [somewhere() for _ in range(24)]
    xs, ys = zip(*points)

    def header(length):
        return (struct.pack(">7i", 9994, 0, 0, 0, 0, 0, length // 2)
                + struct.pack("<2i8d", 1000, 1, min(xs), min(ys), max(xs), max(ys), 0, 0, 0, 0))

    shapes = b"".join(struct.pack(">2i", i + 1, 10) + struct.pack("<i2d", 1, *point) for i, point in enumerate(points))
    index = b"".join(struct.pack(">2i", 50 + 14 * i, 10) for i in range(len(points)))
    table = struct.pack("<4BI2H20x", 3, 110, 1, 1, len(points), 65, 25) + struct.pack("<11sc4xB15x", b"NAME", b"C", 24) + b"\r"
    table += b"".join(f" {f'Synthetic waterhole {i + 1}':24}".encode() for i in range(len(points))) + b"\x1a"
    (HERE / "waterpoints.shp").write_bytes(header(100 + len(shapes)) + shapes)
    (HERE / "waterpoints.shx").write_bytes(header(100 + len(index)) + index)
    (HERE / "waterpoints.dbf").write_bytes(table)
    write("waterpoints.prj", WGS84)


def weather():
    lines = ["date,rain,temperature"]
    for day in range(730):
        summer = math.cos(math.tau * (day - 15) / 365)
        rain = -12 * math.log(1 - dice.random()) if dice.random() < 0.2 + 0.17 * summer else 0
        date = datetime.date(2010, 1, 1) + datetime.timedelta(day)
        lines.append(f"{date},{rain:.1f},{22 + 5 * summer + 6 * (dice.random() - 0.5):.1f}")
    write("weather.csv", "\n".join(lines) + "\n")


def elephants():
    lines = ["lat;lon;herdId;isLeading"]
    for herd in range(60):
        lon, lat = somewhere()
        lines += [f"{lat};{lon};{herd};{str(member == 0).lower()}" for member in range(3 + int(11 * dice.random()))]
    write("elephants.csv", "\n".join(lines) + "\n")


for make in boundary, elevation, biomass, waterpoints, weather, elephants:
    make()

for path in [HERE / "boundary.geojson", HERE / "elephants.csv", *HERE.glob("waterpoints.*")]:
    shutil.copy(path, HERE.parent / "herds")
