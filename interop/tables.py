"""Makes seeded random tables as nbrun stores them, and judges the FITS files that were made of them.

    tables.py make FOLDER COUNT     writes scraps.json
    tables.py judge FOLDER COUNT    reads <n>.fits, and prints what is wrong as JSON
"""
import datetime
import io
import json
import pathlib
import sys
import warnings

import astropy.units as u
import numpy as np
from astropy.coordinates import Angle, SkyCoord
from astropy.io import fits
from astropy.table import Column, MaskedColumn, QTable, Table
from astropy.time import Time
from oda_api.data_products import ODAAstropyTable
from oda_api.json import CustomJSONEncoder

warnings.simplefilter("ignore")

TYPES = "i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 f8 c8 c16 bool str str".split()
UNITS = ["TeV", "ct / s", "1e-12 erg / (s cm2 Angstrom)", "1 / (TeV s cm2)", "Hz(-1/2)", "mJy / beam", "deg", "%",
         "micron", "1000 m", "km / s", "ph / (cm2 s keV)", "solMass / yr", "cm2", ""]
# FITS has no spelling for these.
OTHER_UNITS = ["mag(AB)", "mag(ST)", "dex(cm / s2)", "dB(mW)", "mag(ct / s)", "dex", "mag(1)", "uas", "electron / s", "2.5 m"]
NAMES = ["flux", "E[TeV]", "Norm_1TeV[1/(TeV cm2 s)]", "it's", 'a "b"', "#", "yes", "1.", "a: b"]
META = {"OBJECT": "Crab", "exposure": 1e-5, "N": 2**63 - 1, "whole": 2.0, "good": True, "A longer key": "it's", "none": None,
        "long": "it's & " * 30 + "end", "a long key and text": "x" * 99, "bands": [20, 40.5], "number": "1e5", "Y": "y",
        "comments": ["first", "second"], "HISTORY": ["made"], "EXTNAME": "POINTS", "empty": "", "NAXIS2": 7, "TUNIT1": "m"}


def values(random, kind, shape):
    size = int(np.prod(shape))
    if kind == "str":
        letters = list("ab \"',#\\[]-1~")
        texts = ["".join(random.choice(letters, random.integers(12))).strip() for _ in range(size)]
        return np.array(texts, dtype="U12").reshape(shape)
    if kind == "bool":
        return random.random(shape) < 0.5
    # Random bytes reach every exponent and the ends of each range.
    array = np.frombuffer(random.bytes(size * np.dtype(kind).itemsize), kind).copy()
    if kind[0] in "iu":
        special = [np.iinfo(kind).min, np.iinfo(kind).max, 0, min(999999, np.iinfo(kind).max)]
    else:
        special = [np.nan, np.inf, -np.inf, -0.0, 0.1]
    for index in np.flatnonzero(random.random(size) < 0.3):
        array[index] = special[random.integers(len(special))]
    return array.reshape(shape)


def column(random, rows):
    kind = random.choice(TYPES)
    shape = [(), (), (), (1,), (3,), (2, 3)][0 if kind[0] == "c" else random.integers(6)]
    options = {"unit": random.choice(UNITS) if kind[0] == "f" else None}
    if random.random() < 0.05:
        options["description"] = "Flux at 1 μm: " + "'as' measured, " * random.integers(12) + "\nand more"
    data = values(random, kind, (rows, *shape))
    if random.random() < 0.6:
        return Column(data, **options)
    # FITS has no room for a mask beside the upper half of uint64.
    return MaskedColumn(data >> np.uint64(1) if kind == "u8" else data, mask=random.random(data.shape) < 0.3, **options)


def table(seed):
    random = np.random.default_rng(seed)
    rows = random.choice([0, 1, 2, 7, 40])
    made = Table({f"{random.choice(NAMES)}{index}": column(random, rows) for index in range(random.integers(1, 7))})
    made.meta.update({key: value for key, value in META.items() if random.random() < 0.3})
    if rows and seed % 10 == 1:
        made["place"] = SkyCoord(random.random(rows) * 360, random.random(rows) * 90, unit="deg", frame="galactic")
        made["time"] = Time(59000 + random.integers(4000, size=rows) / 4, format="mjd", scale="tt")
    if rows and seed % 10 == 5:
        moments = [datetime.datetime(2021, 2, 1) + datetime.timedelta(microseconds=int(n)) for n in random.integers(10**13, size=rows)]
        made["time"] = Time(moments, scale=random.choice(["utc", "tai"]))
        made["other time"] = Time(np.array(moments, dtype="datetime64[ns]"))
    if rows > 1 and seed % 10 == 2:
        kind = random.choice(["i2", "u4", "i8", "f4", "f8"])
        made["lists"] = np.array([values(random, kind, (row % 4,)) for row in range(rows)], dtype=object)
    if seed % 10 == 3:
        made.meta.update({"fit": {"band": (1, 2), "index": 2.1}, "radius": 3 * u.deg, "author": "Zoë"})
    if seed % 10 == 4:
        made = QTable({"energy": values(random, "f8", (rows,)) * u.TeV, "count": values(random, "i4", (rows,))}, meta=made.meta)
        made["other"] = values(random, "f8", (rows,)) * u.Unit(OTHER_UNITS[seed // 10 % len(OTHER_UNITS)])
        made["angle"] = Angle(random.random(rows), "hourangle")
    return made


def as_list(data):
    """Each value exactly, with None for what is masked. FITS marks a float by NaN, and a text by being empty."""
    def plain(value):
        value = value.decode() if isinstance(value, bytes) else value
        if isinstance(value, np.ndarray):
            return as_list(value)
        return None if value is None or value != value or value == "" else repr(value)
    return [plain(value) for value in np.ma.asarray(data).ravel().tolist()]


def logical_bytes(path, name):
    """astropy reads FITS's undefined logical value as False, so these are read as bytes."""
    with fits.open(path) as hdus:
        raw = np.asarray(hdus[1].data.view(np.ndarray)[name]).view("u1")
        return [{84: "True", 70: "False", 0: None}[byte] for byte in raw.ravel().tolist()]


def as_astropy_writes(made):
    """The header's parts as write_fits_file gives them. Its data are left out, since it changes some."""
    units = {name: Column(np.zeros(1), unit=made[name].unit) for name in made.colnames if isinstance(made[name], Column)}
    file = io.BytesIO()
    ODAAstropyTable(Table(units, meta=made.meta)).write_fits_file(file)
    file.seek(0)
    return Table.read(file, format="fits")


def faults(made, path):
    with fits.open(path) as hdus:
        hdus.verify("exception")
        header = hdus[1].header
    Table.read(path)
    read, expected = type(made).read(path), as_astropy_writes(made)
    if (read.colnames, len(read)) != (made.colnames, len(made)):
        yield f"has the columns {read.colnames} and {len(read)} rows"
        return
    for name in made.colnames:
        ours, theirs = read[name], made[name]
        if isinstance(theirs, SkyCoord):
            pairs = {"frame": (ours.frame.name, "galactic"), "values": (as_list([ours.l.deg, ours.b.deg]), as_list([theirs.l.deg, theirs.b.deg]))}
        elif isinstance(theirs, Time):
            in_header = header.get(f"TCTYP{list(header['TTYPE*'].values()).index(name) + 1}", header.get("TIMESYS"))
            pairs = {
                "scale": ((ours.scale, in_header), (theirs.scale, theirs.scale.upper())),
                "values": (as_list(ours.mjd), as_list(theirs.mjd)),
            }
        elif isinstance(theirs, u.Quantity):
            pairs = {"class": (type(ours), type(theirs)), "unit": (ours.unit, theirs.unit), "values": (as_list(ours.value), as_list(theirs.value))}
        else:
            pairs = {
                "values": (logical_bytes(path, name) if theirs.dtype == bool else as_list(ours.data), as_list(theirs.data)),
                "shape": (ours.shape, theirs.shape),
                "unit": (ours.unit, expected[name].unit),
                "description": (ours.description, theirs.description),
            }
        yield from (f"{name} ({theirs.info.dtype}) has the {what} {a}, not {b}" for what, (a, b) in pairs.items() if a != b)
    read.meta.pop("TIMESYS", None)
    # What write_fits_file drops is kept here.
    meta = {**expected.meta, **{key: made.meta[key] for key in ("fit", "radius", "author") if key in made.meta}}
    if {key: repr(value) for key, value in read.meta.items()} != {key: repr(value) for key, value in meta.items()}:
        yield f"has the metadata {dict(read.meta)}, not {meta}"


command, folder, seeds = sys.argv[1], pathlib.Path(sys.argv[2]), range(int(sys.argv[3]))
if command == "make":
    scraps = [json.dumps(ODAAstropyTable(table(seed)), cls=CustomJSONEncoder) for seed in seeds]
    (folder / "scraps.json").write_text(json.dumps(scraps))
else:
    print(json.dumps([f"{seed}: {fault}" for seed in seeds for fault in faults(table(seed), folder / f"{seed}.fits")]))
