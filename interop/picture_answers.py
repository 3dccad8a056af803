"""Lets oda_api and astropy write seeded random products into a folder, and prints as JSON what their pictures must show."""

import json
import sys
import warnings
from pathlib import Path

import numpy as np
from astropy import units
from astropy.table import MaskedColumn, Table
from astropy.time import Time
from astropy.utils import iers
from astropy.wcs import WCS
from oda_api.data_products import LightCurveDataProduct, NumpyDataProduct, NumpyDataUnit, ODAAstropyTable

warnings.simplefilter("ignore")
iers.conf.auto_download = False
random = np.random.default_rng(1700)
folder = Path(sys.argv[1])


def pick(choices):
    return choices[random.integers(len(choices))]


def numbers(values):
    return [value if np.isfinite(value) else None for value in np.asarray(values, float).ravel().tolist()]


def random_times(scale):
    """Even bins with gaps. None is near a whole second, so that rounding cannot decide a period."""
    step = pick([2, 100, 1000, 86400]) * units.s
    start = Time("2018-01-01T00:00:00.5", scale=scale) + int(random.integers(1e8)) * units.s
    return start + np.sort(random.choice(60, 40, replace=False)) * step, step


def timing(times, step):
    edges = Time([times[0] - step / 2, times[-1] + step / 2])
    return dict(unix=numbers(times.utc.unix), mjd=numbers(times.mjd), period=[text[:19] for text in edges.utc.isot])


def oda_light_curve(path, quantity):
    times, step = random_times("utc")
    values, errors = random.uniform(5, 20, len(times)), random.uniform(0.1, 1, len(times))
    timedel = pick([step, step.to_value("d"), None])
    LightCurveDataProduct.from_arrays(times, timedel, errors=errors, **{quantity: values}).write_fits_file(path)
    answer = dict(y=numbers(values), error=numbers(errors), isMagnitude=quantity == "magnitudes")
    return answer | (timing(times, 0 * step) if timedel is None else timing(times, step) | dict(timeBin=step.value))


def table_light_curve(path, scale):
    times, step = random_times(scale)
    flux = MaskedColumn(random.uniform(5, 20, len(times)), mask=random.random(len(times)) < 0.1, unit="mJy")
    is_limit, quality = random.random(len(times)) < 0.2, (random.random(len(times)) < 0.2) * 128
    table = Table(dict(time=times, flux=flux, flux_err=np.sqrt(flux.data) * units.mJy, is_ul=is_limit, quality=quality))
    ODAAstropyTable(table).write_fits_file(path)
    shown = table[~flux.mask & (quality == 0)]
    answer = dict(y=numbers(shown["flux"]), error=numbers(shown["flux_err"]), isLimit=shown["is_ul"].tolist())
    return answer | timing(shown["time"], 0 * step) | dict(period=timing(times, 0 * step)["period"], isMagnitude=False)


def spectrum(path, is_net):
    size, exposure, unit = int(random.integers(20, 600)), random.uniform(100, 1e4), pick(["keV", "MeV", "GeV", "TeV"])
    edges = np.geomspace(0.3, 30, size + 1) * units.Unit(unit)
    counts = random.poisson(10 ** random.uniform(-0.5, 3) * np.geomspace(1, 0.003, size))
    area, is_bad = random.uniform(0.5, 1, size), random.random(size) < 0.03
    table = Table(dict(CHANNEL=np.arange(size), QUALITY=is_bad, AREASCAL=area), meta=dict(EXPOSURE=exposure))
    if is_net:
        table["STAT_ERR"] = np.sqrt(counts + 4) / exposure
        table["RATE"] = (counts + random.normal(0, 2, size)) / exposure
        rates, errors = table["RATE"], table["STAT_ERR"]
    else:
        table["COUNTS"] = counts
        rates, errors = counts / exposure, np.sqrt(counts) / exposure
    table.write(path)
    written = edges.to(pick(["eV", "keV", "TeV"]))
    bounds = Table(dict(CHANNEL=np.arange(size), E_MIN=written[:-1], E_MAX=written[1:]), meta=dict(EXTNAME="EBOUNDS"))
    bounds.write(f"{path}.other", format="fits")
    middles = np.sqrt(edges[:-1] * edges[1:]).value
    good = ~is_bad
    if not is_net:  # the empty channels before the first count are not drawn
        good &= np.cumsum(good & (counts > 0)) > 0
    return dict(unit=unit, middles=numbers(middles[good]), rates=numbers((rates / area)[good]), errors=numbers((errors / area)[good]))


def sky_image(path, kind):
    """A cut-out, far from its reference point, with a catalogue."""
    height, width = (int(length) for length in random.integers(530, 700, 2))
    wcs = WCS(naxis=2)
    wcs.wcs.ctype = [f"{name}-TAN" for name in pick([("RA--", "DEC-"), ("GLON", "GLAT")])]
    wcs.wcs.crval, wcs.wcs.crpix = [random.uniform(0, 360), random.uniform(-70, 70)], [-300, 900]
    wcs.wcs.cdelt = [-0.01, 0.01]
    header = dict(wcs.to_header()) | dict(significance=dict(IMATYPE="SIGNIFICANCE"), counts=dict(BUNIT="count")).get(kind, {})
    data = random.poisson(2, (3, height, width)).astype("i2") if kind == "counts" else random.normal(size=(height, width))
    if kind != "counts":
        data[:50, :51] = np.nan
    NumpyDataProduct(NumpyDataUnit(data, data_header=header, hdu_type="primary")).write_fits_file(path)

    pixels = random.uniform(-100, 800, (20, 2))
    places, sigmas = wcs.pixel_to_world(*pixels.T).fk5, random.uniform(0, 8, 20)
    columns = dict(src_names=[f"S {n}" for n in range(20)], significance=sigmas, ra=places.ra, dec=places.dec)
    ODAAstropyTable(Table(columns, meta=dict(FRAME="fk5"))).write_fits_file(f"{path}.other")
    is_marked = (sigmas > 3) & (pixels > -0.5).all(1) & (pixels < [width - 0.5, height - 0.5]).all(1)
    sources = [[f"S {n}", *(pixels[n] + 1)] for n in np.argsort(-sigmas) if is_marked[n]]

    plane = (data.sum(0) if kind == "counts" else data).astype(float)
    padded = np.pad(plane, [(0, height % 2), (0, width % 2)], constant_values=np.nan)
    blocks = padded.reshape(len(padded) // 2, 2, -1, 2)
    values = (np.nanmax if kind == "significance" else np.nanmean)(blocks, axis=(1, 3))
    centre = wcs.pixel_to_world((width - 1) / 2, (height - 1) / 2).fk5
    return dict(values=numbers(values), sources=sources, centre=[centre.ra.deg, centre.dec.deg])


def write_all(name, write, choices):
    paths = [str(folder / f"{name}-{index}.fits") for index in range(len(choices))]
    return [write(path, choice) | dict(path=path) for path, choice in zip(paths, choices)]


answers = dict(
    curves=write_all("oda", oda_light_curve, ["rates", "fluxes", "magnitudes", "counts"] * 6)
    + write_all("table", table_light_curve, ["utc", "tt", "tai"] * 6),
    spectra=write_all("spectrum", spectrum, [False, True] * 20),
    images=write_all("image", sky_image, ["significance", "counts", "other"] * 2),
)
print(json.dumps(answers))
