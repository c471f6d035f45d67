#!/usr/bin/python3
"""Makes a damaged 16-bit OME-Zarr volume and its mask, and checks a repair. Needs python3-zarr.

    volume.py make FOLDER DEPTH SIDE    writes in.zarr, with three levels, and mask.zarr
    volume.py check FOLDER RESULT       compares a result with the volume before the damage
    volume.py tiff FOLDER DEPTH SIDE    writes in.tif and mask.tif instead. Needs python3-tifffile.

The damage is a ball of radius 3 to 10 in one of every four chunks, anywhere in it, and a scratch
right across one slice in every 64.
"""
import sys
from pathlib import Path

import numpy as np
import zarr

CHUNK = 64


def slab(top, side):
    """Returns the truth and the mask of 64 slices."""
    random = np.random.default_rng(top)
    z, y, x = np.ogrid[top : top + CHUNK, :side, :side]
    truth = (400 * np.sin(x / 23) * np.cos(y / 31) + 1500).astype("u2") + (200 + 200 * np.sin(z / 9 + x / 50)).astype("u2")
    truth += random.integers(0, 16, truth.shape, "u2")
    mask = np.zeros(truth.shape, "u1")
    for _ in range((side // CHUNK) ** 2 // 4):
        radius = random.integers(3, 11)
        ball = (np.mgrid[(slice(-radius, radius + 1),) * 3] ** 2).sum(0) <= radius**2
        corner = random.integers(0, np.array(mask.shape) - len(ball))
        mask[tuple(slice(at, at + len(ball)) for at in corner)] |= ball
    mask[random.integers(CHUNK)] |= np.abs(y[0] - 0.4 * x[0] - random.integers(side // 2)) < 2
    return truth, mask


def halve(array):
    for axis in range(3):
        array = np.add(*(array[(slice(None),) * axis + (slice(first, None, 2),)] for first in (0, 1)))
    return (array + 4) // 8


def create(path, shape, dtype, levels):
    group = zarr.open_group(str(path), "w")
    group.attrs["multiscales"] = [{
        "version": "0.4",
        "axes": [{"name": name, "type": "space", "unit": "micrometer"} for name in "zyx"],
        "datasets": [{"path": str(k), "coordinateTransformations": [{"type": "scale", "scale": [2**k] * 3}]} for k in range(levels)],
    }]
    return [group.zeros(str(k), shape=[n >> k for n in shape], chunks=CHUNK, dtype=dtype) for k in range(levels)]


def make(folder, depth, side):
    levels = create(folder / "in.zarr", (depth, side, side), "u2", 3)
    (masks,) = create(folder / "mask.zarr", (depth, side, side), "u1", 1)
    for top in range(0, depth, CHUNK):
        pixels, mask = slab(top, side)
        masks[top : top + CHUNK] = mask
        pixels[mask > 0] = 4095
        for k, level in enumerate(levels):
            level[top >> k : (top + CHUNK) >> k] = pixels
            pixels = halve(pixels)


def tiff(folder, depth, side):
    import tifffile

    folder.mkdir(exist_ok=True)
    shape = {"shape": (depth, side, side), "imagej": True, "metadata": {"axes": "ZYX"}}
    pixels = tifffile.memmap(folder / "in.tif", dtype="u2", **shape)
    masks = tifffile.memmap(folder / "mask.tif", dtype="u1", **shape)
    for top in range(0, depth, CHUNK):
        truth, masks[top : top + CHUNK] = slab(top, side)
        pixels[top : top + CHUNK] = np.where(masks[top : top + CHUNK], 4095, truth)


def check(folder, result):
    group = zarr.open_group(str(folder / result), "r")
    squares = count = 0
    for top in range(0, group["0"].shape[0], CHUNK):
        truth, mask = slab(top, group["0"].shape[1])
        pixels, hole = group["0"][top : top + CHUNK], mask > 0
        squares += ((pixels[hole] - truth[hole].astype(float)) ** 2).sum()
        count += hole.sum()
        truth[hole] = pixels[hole]
        assert np.array_equal(pixels, truth), "known pixels have changed"
        for k in (1, 2):
            pixels = halve(pixels)
            assert np.array_equal(group[str(k)][top >> k : (top + CHUNK) >> k], pixels), f"level {k} is not consistent"
    rmse = (squares / count) ** 0.5
    print(f"{count} voxels filled, with an RMS error of {rmse:.1f}")
    assert rmse < 50, "the damage is still there"


if __name__ == "__main__":
    if sys.argv[1:2] in (["make"], ["tiff"]):
        (make if sys.argv[1] == "make" else tiff)(Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4]))
    elif sys.argv[1:2] == ["check"]:
        check(Path(sys.argv[2]), sys.argv[3])
    else:
        sys.exit(__doc__)
