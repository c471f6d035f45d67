"""The other side of ForeignTiffTest: tifffile and libtiff write files, and say what files hold.

    tiffs.py write FOLDER [OTHERS]   variants, and for each NAME.f8: its values as TZCYX doubles
    tiffs.py check FOLDER            compares each NAME.out.tif, written by Lacuna, with NAME.f8
"""
import subprocess
import sys
from pathlib import Path

import numpy as np
import tifffile

RANDOM = np.random.RandomState(0)


def canonical(array, axes):
    """Returns an array with the axes TZCYX. Samples count as channels, other pages as slices."""
    axes = axes.replace("S", "C").replace("I", "Z").replace("Q", "Z")
    for letter in "TZC":
        if letter not in axes:
            array, axes = array[None], letter + axes
    return array.transpose([axes.index(letter) for letter in "TZCYX"])


def expect(folder, name, array, axes):
    values = canonical(array, axes).astype(">f8") * (255 if array.dtype == bool else 1)
    (folder / f"{name}.f8").write_bytes(np.array(values.shape, ">f8").tobytes() + values.astype(">f8").tobytes())


def noise(shape, dtype):
    dtype = np.dtype(dtype)
    if dtype.kind == "b":
        return RANDOM.rand(*shape) < 0.3
    if dtype.kind == "f":
        return RANDOM.randn(*shape).astype("f2" if dtype.itemsize == 2 else "f4").astype(dtype)
    limits = np.iinfo(dtype)
    values = RANDOM.randint(max(limits.min, -2**23), min(limits.max, 2**23) + 1, shape)
    values[..., : shape[-1] // 2] //= 64  # Repeats, for the compressors to use.
    return values.astype(dtype)


def write(folder):
    def make(name, shape, dtype, axes, tiffcp=None, **options):
        array = noise(shape, dtype)
        options.setdefault("photometric", "rgb" if "S" in axes else "minisblack")
        target = folder / f"{name}.tif"
        tifffile.imwrite(folder / "plain" if tiffcp else target, array, **options)
        if tiffcp:
            subprocess.run(["tiffcp", *tiffcp.split(), folder / "plain", target], check=True, capture_output=True)
        expect(folder, name, array, axes)

    for dtype in ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8", "b1"]:
        for order, word in [("<", "little"), (">", "big")]:
            make(f"{dtype}-{word}", (37, 53), dtype, "YX", byteorder=order)
    for dtype in ["u1", "u2", "i2", "f4"]:
        predictor = "3" if dtype == "f4" else "2"
        for codec in ["lzw", f"lzw:{predictor}", "zip", f"zip:{predictor}", "packbits", "zstd"]:
            name = f"{dtype}-{codec.replace(':', '')}"
            make(f"{name}-strips", (150, 203), dtype, "YX", f"-c {codec} -r 120 -L", metadata=None)
            # libtiff 4.5 writes the floating-point predictor wrongly in the other byte order.
            order = "-L" if ":3" in codec else "-B"
            make(f"{name}-tiles", (2, 37, 53), dtype, "ZYX", f"-c {codec} -t -w 16 -l 32 -8 {order}", metadata=None)
    for codec in ["g3", "g4", "lzw", "packbits"]:
        for colours in ["minisblack", "miniswhite"]:
            make(f"bilevel-{codec}-{colours}", (37, 53), "b1", "YX", f"-c {codec}", photometric=colours)
    # Every fax code: white and black runs of each length up to 63, and of each multiple of 64.
    lengths = [*range(64), *range(64, 2700, 64)]
    runs = np.array([np.arange(5400) // max(1, n) % 2 == (n > 0) for n in lengths])
    for codec in ["g3:1d", "g3:2d:fill", "g4", "g4 -f lsb2msb", "lzw -f lsb2msb"]:
        name = "runs-" + "".join(filter(str.isalnum, codec))
        part = runs if codec == "g3:1d" else runs[::9, :700]
        tifffile.imwrite(folder / "plain", part)
        subprocess.run(["tiffcp", "-c", *codec.split(), folder / "plain", folder / f"{name}.tif"], check=True)
        expect(folder, name, part, "YX")
    for axes, shape in [("ZYXC", (3, 7, 5, 2)), ("XYT", (5, 7, 6)), ("YCX", (7, 2, 5))]:
        make(f"shaped-{axes}", shape, "u2", axes, metadata={"axes": axes})
    make("shaped-slices-as-colours", (3, 7, 5), "u2", "ZYX", photometric="rgb", planarconfig="separate", metadata={"axes": "ZYX"})
    for dtype in ["u1", "u2", "f4"]:
        make(f"rgb-{dtype}", (37, 53, 3), dtype, "YXS", compression="zlib", rowsperstrip=5)
        make(f"planar-{dtype}", (3, 37, 53), dtype, "SYX", planarconfig="separate", rowsperstrip=5)
        make(f"planar-tiles-{dtype}", (2, 3, 37, 53), dtype, "ZSYX", planarconfig="separate", tile=(16, 16))
    make("rgb-lzw-planar", (37, 53, 3), "u1", "YXS", "-c lzw:2 -p separate")
    make("palette", (37, 53), "u1", "YX", photometric="palette", colormap=noise((3, 256), "u2"))
    make("one-wide", (9, 1), "u2", "YX")
    make("one-high", (1, 9), "u1", "YX")
    make("bigtiff", (4, 37, 53), "u2", "ZYX", bigtiff=True)
    make("one-directory", (4, 37, 53), "u2", "ZYX", truncate=True)
    make("imagej", (2, 3, 4, 37, 53), "u2", "TZCYX", imagej=True, photometric=None)
    make("imagej-deflate", (2, 3, 4, 37, 53), "f4", "TZCYX", imagej=True, compression="zlib", photometric=None)
    make("imagej-rgb", (5, 37, 53, 3), "u1", "TYXS", imagej=True, metadata={"axes": "TYXS"})
    make("imagej-one-directory", (4, 37, 53), "u1", "ZYX", imagej=True, truncate=True, metadata={"axes": "ZYX"})
    sizes = {"PhysicalSizeX": 0.25, "PhysicalSizeY": 0.5, "PhysicalSizeZ": 2000, "PhysicalSizeZUnit": "nm"}
    for axes in ["TZCYX", "CTZYX", "ZCTYX"]:
        make(f"shaped-{axes}", (2, 3, 4, 37, 53), "u1", axes, metadata={"axes": axes})
        make(f"ome-{axes}", (2, 3, 4, 37, 53), "u2", axes, ome=True, tile=(32, 32), metadata={"axes": axes, **sizes})
    make("ome-rgb", (2, 37, 53, 3), "u1", "TYXS", ome=True, metadata={"axes": "TYXS"})

    ramp = np.broadcast_to(np.arange(64, dtype="u1")[:, None] * np.uint8([1, 2, 3]), (48, 64, 3))
    tifffile.imwrite(folder / "plain", ramp, photometric="rgb")
    subprocess.run(["tiffcp", "-c", "jpeg:95", "-r", "16", folder / "plain", folder / "lossy.tif"], check=True)
    expect(folder, "lossy", ramp, "YXS")

    with tifffile.TiffWriter(folder / "thumbnail.tif") as file:
        array = noise((37, 53), "u1")
        file.write(array, metadata=None)
        file.write(array[::4, ::4], subfiletype=1, metadata=None)
    expect(folder, "thumbnail", array, "YX")

    # Each of these is refused with a message that has the word after the hyphen.
    tifffile.imwrite(folder / "refuse-LZMA.tif", array, compression="lzma")
    tifffile.imwrite(folder / "refuse-complex.tif", array.astype("c8"))
    tifffile.imwrite(folder / "refuse-CMYK.tif", noise((9, 9, 4), "u1"), photometric="separated")
    for name, ome in [("series", False), ("2 series", True)]:
        with tifffile.TiffWriter(folder / f"refuse-{name}.tif", ome=ome) as file:
            file.write(array)
            file.write(array[1:])


def describe(folder, source):
    """Says what another program's file holds. libtiff unpacks what this tifffile cannot."""
    with tifffile.TiffFile(source) as file:
        page, axes = file.pages[0], file.series[0].axes
        if page.compression == 1:
            return expect(folder, source.name, file.asarray(), axes)
    subprocess.run(["tiffcp", "-c", "none", source, folder / "plain"], check=True, capture_output=True)
    with tifffile.TiffFile(folder / "plain") as file:
        page = file.pages[0]
        if page.bitspersample % 8 == 0:
            return expect(folder, source.name, file.asarray(), axes)
        data = (folder / "plain").read_bytes()
        strips = b"".join(data[at : at + count] for at, count in zip(page.dataoffsets, page.databytecounts))
        bits = np.unpackbits(np.frombuffer(strips, "u1")).reshape(*page.shape, page.bitspersample)
        return expect(folder, source.name, bits @ (1 << np.arange(page.bitspersample)[::-1]), axes)


def check(folder):
    outputs = sorted(folder.glob("*.out.tif"))
    for output in outputs:
        expected = np.fromfile(str(output)[: -len("out.tif")] + "f8", ">f8")
        with tifffile.TiffFile(output) as file:
            found = canonical(file.asarray(), file.series[0].axes)
        assert np.array_equal(found, expected[5:].reshape(expected[:5].astype(int))), output.name
    subprocess.run(["tiffinfo", "-D", *outputs], check=True, capture_output=True)
    print(len(outputs))


if __name__ == "__main__":
    place = Path(sys.argv[2])
    if sys.argv[1] == "check":
        check(place)
    elif len(sys.argv) > 3:
        for path in Path(sys.argv[3]).iterdir():
            describe(place, path)
    else:
        write(place)
