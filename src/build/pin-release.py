#!/usr/bin/python3
"""Records what a release promises, for the tests that hold later builds to it.

Usage: pin-release.py LACUNA_CLI_JAR

It runs the jar and writes src/test/resources/lacuna/releases/VERSION: the menus, the flags, the
reports' keys, and stored.zip with a result in each format and two runs that were killed
midway. Needs python3-numpy, python3-tifffile and python3-zarr.
"""
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import numpy as np
import tifffile
import zarr

JAR = Path(sys.argv[1]).resolve()
JAVA = ["java", "-Djava.awt.headless=true", "-jar", str(JAR)]
# A resumed run compares the times of its input's files, so PinnedRelease restores this one.
MODIFIED = 1_000_000_000
# PinnedReleaseTest repeats these lines. Their paths start with ~/.
REPORTED = {
    "inpaint": "inpaint ~/images/a.tif --mask ~/mask.tif --output ~/out/a.tif",
    "tv": "inpaint ~/images/a.tif --mask ~/mask.tif --method tv --lambda 50 --noise --output ~/out/tv.tif",
    "folder": "inpaint ~/images --mask ~/mask.tif --method harmonic --output ~/out/folder",
    "zarr": "inpaint ~/in.zarr --mask ~/mask.zarr --output ~/out/filled.zarr",
    "detect": "detect ~/images/a.tif --output ~/out/defects.tif",
    "repair": "repair ~/column.tif --output ~/out/repaired.tif",
    "zarr-detect": "detect ~/in.zarr --output ~/out/defects.zarr",
    "damage": "damage ~/images/a.tif --output ~/out/damaged.tif",
    "measure": "measure ~/result.tif --truth ~/images/a.tif --mask ~/mask.tif",
    "compare": "compare ~/images/a.tif --mask ~/mask.tif --truth ~/images/b.tif --methods harmonic,tv",
    "demo": "demo --width 64 --height 64 --output ~/out/demo.png",
}


def command(line, folder):
    return JAVA + [word.replace("~/", f"{folder}/") for word in line.split()]


def run(line, folder=""):
    return subprocess.run(command(line, folder), check=True, stdout=subprocess.PIPE, text=True).stdout


def kill_when(condition, line, folder):
    with subprocess.Popen(command(line, folder), stdout=subprocess.DEVNULL) as process:
        while not condition():
            assert process.poll() is None, f"{line} ended before it could be killed"
            time.sleep(0.001)
        process.kill()


def scene(height, width, phase):
    """Returns waves, and a mask with a square in every 32 by 32 pixels."""
    y, x = np.mgrid[:height, :width]
    image = 120 + 50 * np.sin(x / 9 + phase) + 40 * np.cos(y / 7)
    return image.astype("u1"), 255 * ((x % 32 // 4 == 3) & (y % 32 // 4 == 4)).astype("u1")


def write_zarr(path, levels):
    group = zarr.open_group(str(path), "w")
    for k, level in enumerate(levels):
        group.array(str(k), level, chunks=(64, 64), compressor=zarr.Zlib(9))
    datasets = [
        {"path": str(k), "coordinateTransformations": [{"type": "scale", "scale": [2**k] * 2}]}
        for k in range(len(levels))
    ]
    axes = [{"name": name, "type": "space"} for name in "yx"]
    group.attrs["multiscales"] = [{"version": "0.4", "axes": axes, "datasets": datasets}]


def write_inputs(folder):
    (folder / "images").mkdir()
    for phase, name in enumerate("abcd"):
        image, mask = scene(48, 64, phase)
        tifffile.imwrite(folder / f"images/{name}.tif", image)
    tifffile.imwrite(folder / "mask.tif", mask)
    column = np.random.default_rng(0).normal(1000, 10, (96, 96))
    column[:, 50] *= 0.7
    column[20, 20] = 9000
    tifffile.imwrite(folder / "column.tif", column.astype("u2"))
    image, mask = scene(128, 192, 0)
    image[mask > 0] = 0
    write_zarr(folder / "in.zarr", [image, image[::2, ::2]])
    write_zarr(folder / "mask.zarr", [mask])
    for path in folder.rglob("*"):
        os.utime(path, (MODIFIED, MODIFIED))


def write_stored(folder, archive):
    run("inpaint ~/images/a.tif --mask ~/mask.tif --output ~/result.tif", folder)
    run("inpaint ~/in.zarr --mask ~/mask.zarr --method harmonic --output ~/result.zarr", folder)
    for extension in "ome.tif", "png", "fits", "mrc", "zarr":
        run(f"inpaint ~/images/a.tif --mask ~/mask.tif --method harmonic --output ~/converted.{extension}", folder)
    run("repair ~/column.tif --output ~/repaired.tif", folder)
    summary = folder / "half/lacuna-summary.csv"
    kill_when(
        lambda: summary.exists() and summary.read_bytes().count(b"\n") > 2,
        "inpaint ~/images --mask ~/mask.tif --threads 1 --output ~/half",
        folder,
    )
    kill_when(
        lambda: any(folder.glob("half.zarr.partial/**/0/0.*")),
        "inpaint ~/in.zarr --mask ~/mask.zarr --block 4096 --threads 1 --output ~/half.zarr",
        folder,
    )
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as out:
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            data = path.read_bytes()
            if path.name in ("job.txt", ".zattrs"):
                # A job's description has its options in lower case.
                data = data.replace(f"mask={folder}/".lower().encode(), b"mask=${lower}/")
                data = data.replace(f"{folder}/".encode(), b"${folder}/")
            out.writestr(zipfile.ZipInfo(path.relative_to(folder).as_posix()), data, zipfile.ZIP_DEFLATED)


def keys(node, pointer=""):
    """Yields a JSON pointer to each key, going into the first row of a table."""
    if isinstance(node, list) and node:
        yield from keys(node[0], pointer + "/0")
    elif isinstance(node, dict):
        for key, value in node.items():
            child = pointer + "/" + key.replace("~", "~0").replace("/", "~1")
            yield child
            yield from keys(value, child)


def report_keys(folder):
    (folder / "out").mkdir()
    for name, line in REPORTED.items():
        run(f"{line} --report ~/out/{name}.json", folder)
        yield "\t".join([line, *keys(json.loads((folder / f"out/{name}.json").read_text()))])


def flags():
    for verb in re.findall(r"^  (\w+)  ", run("--help"), re.M):
        for flag in sorted(re.findall(r"^ {2,6}(?:-\w, )?(--\w+)", run(f"{verb} --help"), re.M)):
            yield f"{verb} {flag}"


def menus():
    config = zipfile.ZipFile(JAR).read("plugins.config").decode()
    return re.findall(r'^Plugins.*?, "[^-].*?"', config, re.M)


def main():
    version = run("--version").split()[1]
    target = Path(__file__).resolve().parents[1] / "test/resources/lacuna/releases" / version
    target.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        write_inputs(folder)
        write_stored(folder, target / "stored.zip")
        for name, lines in ("reports", report_keys(folder)), ("flags", flags()), ("menus", menus()):
            (target / f"{name}.txt").write_text("".join(line + "\n" for line in lines))


main()
