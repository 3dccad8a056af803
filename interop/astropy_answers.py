"""Writes seeded random FITS files into a folder, and prints as JSON what astropy reads from them and from its own."""

import json
import sys
import warnings
from pathlib import Path

import astropy
import numpy as np
from astropy import units
from astropy.coordinates import SkyCoord
from astropy.io import fits
from astropy.time import Time, TimeDelta
from astropy.utils import iers
from astropy.wcs import WCS

warnings.simplefilter("ignore")
iers.conf.auto_download = False
random = np.random.default_rng(1657)

PROJECTIONS = ["TAN", "SIN", "ARC", "STG", "ZEA", "CAR", "MER", "AIT", "SFL", "TAN-SIP"]
TYPES = {"B": "u1", "I": "i2", "J": "i4", "K": "i8", "E": "f4", "D": "f8"}


def pick(choices):
    return choices[random.integers(len(choices))]


def random_image(projection):
    height, width = random.integers(5, 40, 2)
    dtype = pick([*TYPES.values(), "u2", "u4", "u8", "i1"])
    hdu = fits.PrimaryHDU(random.uniform(0, 120, (height, width)).astype(dtype))
    header = hdu.header
    if dtype in ("i2", "i4"):
        header.update(BSCALE=0.25, BZERO=7.5, BLANK=int(hdu.data[0, 0]))
    names = pick([("RA--", "DEC-"), ("GLON", "GLAT")])
    axes = [(names[0], random.uniform(0, 360)), (names[1], pick([0.0, random.uniform(-85, 85)]))]
    for number, (name, value) in enumerate(axes[:: pick([1, 1, -1])], 1):
        header[f"CTYPE{number}"] = f"{name}-{projection}"
        header[f"CRVAL{number}"] = value
        header[f"CRPIX{number}"] = random.uniform(-5, 30)
    scale, angle = 10 ** random.uniform(-4, 0), random.uniform(0, 360)
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    matrices = [
        dict(CDELT1=-scale, CDELT2=scale * 0.9, CROTA1=angle, CROTA2=angle),
        dict(CDELT1=-scale, CDELT2=scale * 0.9, PC1_1=cos, PC1_2=-sin, PC2_1=sin, PC2_2=cos),
        dict(CD1_1=-scale * cos, CD1_2=scale * sin, CD2_1=scale * sin, CD2_2=scale * cos),
    ]
    header.update(pick(matrices))
    header.update(pick([{}, {}, dict(LATPOLE=-90)]))
    if projection == "TAN-SIP":
        header.update(A_ORDER=2, B_ORDER=2, A_2_0=2e-4, A_1_1=-1e-4, B_0_2=3e-4)
    # No slash follows a quote, because astropy takes that for the start of a comment when it reads the card back.
    header["LONGTEXT"] = " ".join(pick(["a", "it's", "a/b", "&c"]) for _ in range(random.integers(80))) + "."
    header["HIERARCH ESO DET GAIN"] = random.normal() * 10.0 ** random.integers(-30, 30)
    return hdu


def random_table():
    rows = int(random.integers(1, 50))
    columns = [
        fits.Column("TEXT", "5A", array=["ab"] * rows),
        fits.Column("BITS", "11X", array=np.ones((rows, 11), bool)),
        fits.Column("HEAP", "PE()", array=[np.ones(row % 4) for row in range(rows)]),
    ]
    for letter, dtype in TYPES.items():
        repeat = pick([1, 1, 3])
        values = random.uniform(0, 120, (rows, repeat)).astype(dtype)
        columns.append(fits.Column(letter, f"{repeat}{letter}", array=values, null=5 if letter == "J" else None))
    hdu = fits.BinTableHDU.from_columns([columns[index] for index in random.permutation(len(columns))])
    number = hdu.columns.names.index("I") + 1
    hdu.header.update({f"TSCAL{number}": 0.5, f"TZERO{number}": -3.25})

    scale = pick(["tt", "tai", "utc"])
    unit = "s" if scale == "utc" else pick(["s", "d"])
    whole, fraction, zero = int(random.integers(45000, 56000)), random.random(), pick([0, 0.25])
    start = (random.uniform(10, 3000) * units.d).to_value(unit)
    hdu.header.update(TIMESYS=scale.upper(), TIMEUNIT=unit, TIMEZERO=zero, TSTART=start, TSTOP=start * 1.1)
    hdu.header.update(pick([dict(MJDREF=whole + fraction), dict(MJDREFI=whole, MJDREFF=fraction)]))
    reference = Time(whole, fraction, format="mjd", scale=scale)
    period = [(reference + TimeDelta((time + zero) * units.Unit(unit))).utc.isot[:19] for time in (start, start * 1.1)]
    return hdu, period


def numbers(values):
    return [value if np.isfinite(value) else None for value in np.asarray(values, float).ravel().tolist()]


def cards_of(header):
    cards = {}
    for card in header.cards:
        if card.keyword in ("", "COMMENT", "HISTORY") or card.field_specifier:
            continue
        has_value = card.image[8] == "=" or card.image.startswith("HIERARCH ")
        if has_value and isinstance(card.value, (str, int, float)):
            cards.setdefault(card.keyword.upper(), card.value + 0.0 if isinstance(card.value, float) else card.value)
    return cards


def columns_of(hdu):
    columns = {}
    for index, column in enumerate(hdu.columns):
        if column.format.format in TYPES and column.format.repeat > 0:
            values = np.array(hdu.data.field(index), float).reshape(len(hdu.data), -1)[:, 0]
            if column.null is not None:
                values[values == column.null * (column.bscale or 1) + (column.bzero or 0)] = np.nan
            columns[index] = numbers(values)
    return columns


def sky_of(header):
    """Random pixels with their longitude and latitude. Distortion by look-up table is not compared."""
    if "CTYPE1" not in header or "CPDIS1" in header or "D2IMDIS1" in header or "AXISCORR" in header:
        return None
    try:
        wcs = WCS(header, naxis=2)
    except (ValueError, MemoryError):
        return None
    if not wcs.has_celestial:
        return None
    pixels = random.uniform(1, [header["NAXIS1"], header["NAXIS2"]], (5, 2))
    sky = wcs.all_pix2world(pixels, 1)[:, [wcs.wcs.lng, wcs.wcs.lat]]
    return [row for row in np.hstack([pixels, sky]).tolist() if np.isfinite(row).all()]


def read(path):
    answers = []
    with fits.open(path, disable_image_compression=True) as hdus:
        for hdu in hdus:
            answer = dict(start=hdu.fileinfo()["datLoc"], count=len(hdus), cards=cards_of(hdu.header))
            if type(hdu) in (fits.PrimaryHDU, fits.ImageHDU) and len(hdu.shape) >= 2 and all(hdu.shape):
                answer["sky"] = sky_of(hdu.header)
                answer["pixels"] = numbers(hdu.data.reshape(-1, *hdu.shape[-2:])[0])
            elif isinstance(hdu, fits.BinTableHDU) and hdu.header["NAXIS2"] > 0:
                answer["columns"] = columns_of(hdu)
            answers.append(answer)
    return dict(path=str(path), hdus=answers)


files = []
for index in range(150):
    path = Path(sys.argv[1]) / f"random-{index}.fits{pick(['', '.gz'])}"
    table, period = random_table()
    fits.HDUList([random_image(PROJECTIONS[index % len(PROJECTIONS)]), table]).writeto(path)
    position = SkyCoord(random.uniform(0, 360), random.uniform(-90, 90), unit="deg")
    files.append(read(path))
    galactic = [position.ra.deg, position.dec.deg, position.galactic.l.deg, position.galactic.b.deg]
    files[-1]["hdus"][1].update(period=period, galactic=galactic)

# astropy itself does not take these for standard FITS.
NONSTANDARD = ("idcompspec.fits", "dss.", "group_invalid.fits", "header_with_time")
for path in sorted(Path(astropy.__file__).parent.rglob("*.fits*")):
    if path.suffix in (".fits", ".gz") and not path.name.startswith(NONSTANDARD):
        files.append(read(path))
print(json.dumps(files))
