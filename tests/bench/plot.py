#!/usr/bin/env python3
"""Draws `rtty-bench snr` (Debian: python3-matplotlib).

    build/tests/rtty-bench -n 10000 snr | tests/bench/plot.py docs/images/errors.png
"""
import argparse
import sys
from typing import Iterable

import matplotlib.pyplot as plt  # type: ignore

FLOOR_PERCENT = 0.03
CURVES = {
    "sequence": {"label": "rtty-tu", "color": "#0b5cad", "marker": "o", "linewidth": 2.5},
    "classic": {"label": "rtty-tu --demod classic", "color": "#2a9d6f", "marker": "s"},
    "minimodem": {"label": "minimodem", "color": "#c8501e", "marker": "^"},
    "textbook": {"label": "limit of filter and threshold", "color": "#555555", "linestyle": "--"},
}


def read_columns(lines: Iterable[str]) -> dict[str, list[float]]:
    """The columns of the first table, by their headings."""
    rows = [line.split() for line in lines if line.strip() and not line.startswith("#")]
    if not rows or rows[0][0] != "snr_db":
        sys.exit("plot.py: pipe the output of 'rtty-bench snr' into this script")
    return {name: [float(row[i]) for row in rows[1:]] for i, name in enumerate(rows[0])}


def draw(columns: dict[str, list[float]], path: str) -> None:
    figure, axes = plt.subplots(figsize=(7.5, 4.4), layout="constrained")
    for name, style in CURVES.items():
        # A log scale has no zero: an error-free point runs off the foot of the plot.
        percent = [max(value, FLOOR_PERCENT / 3) for value in columns[name]]
        axes.semilogy(columns["snr_db"], percent, markersize=4, **style)
    axes.set(xlabel="SNR in 3 kHz (dB)", ylabel="Character errors", ylim=(FLOOR_PERCENT, 110),
             title="45.45 Bd, 170 Hz shift, white noise")
    axes.yaxis.set_major_formatter("{x:g} %")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
    figure.savefig(path, dpi=110, metadata={"Software": None})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("png", help="where to write the picture")
    draw(read_columns(sys.stdin), parser.parse_args().png)
