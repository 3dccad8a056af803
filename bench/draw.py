"""Reads each light curve with astropy, draws it with matplotlib, and saves the picture."""

import glob

import matplotlib

matplotlib.use("Agg")
import matplotlib.pyplot as plt
from astropy.io import fits
from astropy.time import Time

for path in sorted(glob.glob("out/*.fits")):
    with fits.open(path) as hdus:
        header, data = hdus["RATE"].header, hdus["RATE"].data
        start = Time(header["MJDREF"], header["TSTART"], format="mjd", scale="tt").utc
        figure, axes = plt.subplots(figsize=(8, 5), dpi=100)
        axes.errorbar(data["TIME"] - header["TSTART"], data["RATE"], data["ERROR"], header["TIMEDEL"] / 2, "o", markersize=3)
        axes.set(title=header["OBJECT"], xlabel=f"Time since {start.iso} UTC (d)", ylabel="Rate (count/s)")
        axes.grid()
        figure.savefig(f"{path}.png")
        plt.close(figure)
