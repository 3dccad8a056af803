"""Writes an image, a light curve and a spectrum of synthetic data with oda_api's own plot_tools."""
import os
import pathlib
import shutil
from types import SimpleNamespace

import numpy as np
from astropy.io import fits
from astropy.table import Table
from oda_api.data_products import NumpyDataProduct, NumpyDataUnit
from oda_api.plot_tools import OdaImage, OdaLightCurve, OdaSpectrum

CARDS = dict(TELESCOP="INTEGRAL", INSTRUME="IBIS", MJDREF=51544.0, TSTART=7702.0, TSTOP=7703.0, EXPOSURE=1000.0)
ones = np.ones(8)


def product(*extensions):
    units = [NumpyDataUnit.from_fits_hdu(hdu, name=hdu.name) for hdu in (fits.PrimaryHDU(), *extensions)]
    return NumpyDataProduct(units, meta_data={"src_name": "Crab"})


def table(name, columns, **cards):
    hdu = fits.BinTableHDU(Table(columns), name=name)
    hdu.header.update(CARDS, **cards)
    return hdu


def folder(kind):
    shutil.rmtree(f"out/{kind}", ignore_errors=True)
    os.makedirs(f"out/{kind}")
    return f"out/{kind}"


out = folder("image")
sky = fits.ImageHDU(np.arange(100.0).reshape(10, 10) / 10, name="ISGR-MOSA-IMA")
sky.header.update(CARDS, CTYPE1="RA---TAN", CTYPE2="DEC--TAN", CRVAL1=83.6, CRVAL2=22.0, CDELT1=-0.1, CDELT2=0.1, CRPIX1=5, CRPIX2=5)
mosaic = product(sky, sky, sky, sky)
image = OdaImage(SimpleNamespace(_p_list=[mosaic], mosaic_image_0_mosaic=mosaic, dispatcher_catalog_1=SimpleNamespace(table=[])))
image.get_image_for_gallery(output_folder=out)
pathlib.Path(out, "page.html").write_text(image.get_js9_html(image.write_fits(output_dir=out)))

out = folder("lc")
rates = dict(TIME=7702 + np.arange(8) / 8, RATE=100 + np.arange(8.0), ERROR=ones, FRACEXP=ones)
curve = OdaLightCurve(SimpleNamespace(_p_list=[product(table("ISGR-SRC.-LCR", rates, TIMEDEL=0.125, TIMEPIXR=0.5, E_MIN=28, E_MAX=40))]))
curve.get_image_for_gallery("Crab", output_folder=out)
curve.write_fits("Crab", output_dir=out)
pathlib.Path(out, "page.html").write_text(curve.get_html_image("Crab", 0))

out = folder("spectrum")
edges = np.geomspace(20, 200, 9)
counts = dict(CHANNEL=np.arange(8), RATE=100 / edges[1:], STAT_ERR=ones / 100, SYS_ERR=0 * ones, QUALITY=np.zeros(8, "i2"))
parts = [table("ISGR-EVTS-SPE", counts), table("SPECRESP", dict(SPECRESP=ones)), table("EBOUNDS", dict(E_MIN=edges[:-1], E_MAX=edges[1:]))]
spectrum = OdaSpectrum(SimpleNamespace(_p_list=[product(part) for part in parts]))
spectrum.get_image_for_gallery("Crab", output_folder=out)
spectrum.write_fits("Crab", output_dir=out)
pathlib.Path(out, "page.html").write_text(spectrum.get_html_image("Crab", 0))
