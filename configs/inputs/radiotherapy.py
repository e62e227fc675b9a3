"""Generates radiotherapy.lp.gz, a toy treatment plan. It is an illustration, not for clinical use.

A round slice of a body holds a tumour that curves around the spinal cord. Beams come from all
sides, each split into beamlets. Scatter gives every voxel some dose from every beamlet, so the
dose matrix is dense. The plan chooses the beamlets' intensities.

    python configs/inputs/radiotherapy.py [FILE]
"""

import gzip
import sys
from pathlib import Path

import numpy as np

BODY_RADIUS, VOXEL = 8.0, 1.0  # cm
BEAMS, BEAMLETS, BEAMLET_WIDTH = 9, 9, 1.0
ATTENUATION, SCATTER = 0.05, 0.02  # per cm of depth; as a share of the direct dose
DOSE_BOUNDS = {"tumour": (60, 66), "cord": (None, 30), "tissue": (None, 62)}  # Gy
HARM = {"tumour": 0, "cord": 2, "tissue": 1}  # the objective weighs each organ's mean dose


def voxels() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The position and the organ of each voxel."""
    steps = np.arange(-BODY_RADIUS + VOXEL / 2, BODY_RADIUS, VOXEL)
    x, y = (axis.ravel() for axis in np.meshgrid(steps, steps))
    inside = np.hypot(x, y) < BODY_RADIUS
    x, y = x[inside], y[inside]
    from_cord = np.hypot(x, y + 1)
    is_tumour = (from_cord > 2) & (from_cord < 4.2) & (y > -1)
    return x, y, np.select([from_cord < 1, is_tumour], ["cord", "tumour"], "tissue")


def dose_matrix(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The dose in each voxel (a row) from one unit of each beamlet (a column)."""
    offsets = (np.arange(BEAMLETS) - (BEAMLETS - 1) / 2) * BEAMLET_WIDTH
    beams = []
    for angle in np.linspace(0, 2 * np.pi, BEAMS, endpoint=False):
        along = x * np.cos(angle) + y * np.sin(angle)
        across = y * np.cos(angle) - x * np.sin(angle)
        depth = along + np.sqrt(BODY_RADIUS**2 - across**2)
        miss = (across[:, None] - offsets) / BEAMLET_WIDTH
        profile = np.exp(-2 * miss**2) + SCATTER / (1 + np.abs(miss))
        beams.append(np.exp(-ATTENUATION * depth)[:, None] * profile)
    return np.hstack(beams)


def model() -> str:
    """The plan in CPLEX LP format."""
    x, y, organs = voxels()
    dose = dose_matrix(x, y)
    names = [f"beam{beam + 1}_{k + 1}" for beam in range(BEAMS) for k in range(BEAMLETS)]

    def total(weights: np.ndarray) -> str:
        return "".join(f"\n  + {w:.4f} {name}" for w, name in zip(weights, names, strict=True))

    harm = sum(weight * dose[organs == organ].mean(axis=0) for organ, weight in HARM.items())
    lines = ["Minimize", f" harm:{total(harm)}", "Subject To"]
    for voxel, (organ, row) in enumerate(zip(organs, dose, strict=True)):
        least, most = DOSE_BOUNDS[organ]
        if least is not None:
            lines.append(f" {organ}{voxel}_least:{total(row)} >= {least}")
        lines.append(f" {organ}{voxel}_most:{total(row)} <= {most}")
    return "\n".join([*lines, "End", ""])


if __name__ == "__main__":
    path = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_suffix(".lp.gz")
    path.write_bytes(gzip.compress(model().encode(), mtime=0))
