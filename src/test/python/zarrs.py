"""The other side of ForeignZarrTest. python3-zarr writes and reads Zarr v2. It has no v3, so that
is written and read here from the specification, with numcodecs.

    zarrs.py write FOLDER   stores NAME.zarr, each a ramp with damage, and their masks NAME.mask
    zarrs.py check FOLDER   checks each NAME.out.zarr, NAME.out-filled-mask.zarr and NAME.float.zarr by Lacuna
"""
import itertools
import json
import sys
from pathlib import Path

import numcodecs
import numpy as np
import zarr

SHAPE, CHUNKS, SHARDS = (2, 10, 45, 52), (1, 4, 16, 16), (1, 8, 32, 48)
HOLE = np.s_[:, 2:7, 12:20, 28:38]
AXES = [{"name": "c", "type": "channel"}] + [{"name": n, "type": "space", "unit": "micrometer"} for n in "zyx"]
LITTLE = {"name": "bytes", "configuration": {"endian": "little"}}
PACKERS = {"gzip": numcodecs.GZip(1), "zstd": numcodecs.Zstd(1), "blosc": numcodecs.Blosc()}


def ramp(dtype):
    """Harmonic, so that the right fill is known."""
    c, z, y, x = np.indices(SHAPE)
    return (5 * c + z + y + x - (50 if np.dtype(dtype).kind != "u" else 0)).astype(dtype)


def halve(array):
    even = array[..., : array.shape[-2] // 2 * 2, :].astype(float)
    mean = even.reshape(*even.shape[:2], -1, 2, even.shape[-1] // 2, 2).mean((3, 5))
    return (mean if array.dtype.kind == "f" else np.floor(mean + 0.5)).astype(array.dtype)


def attributes(version):
    levels = [{"path": str(k), "coordinateTransformations": [{"type": "scale", "scale": [1, 2, 0.5 * 2**k, 0.5 * 2**k]}]} for k in range(2)]
    ome = {"multiscales": [{"axes": AXES, "datasets": levels, "metadata": {"path": "raw.czi"}}], "omero": {"channels": [{"label": "DAPI"}, {"label": "µ \"2\""}]}}
    if version == 3:
        return {"ome": {"version": "0.5", **ome}, "mine": 1}
    ome["multiscales"][0]["version"] = "0.4"
    return {**ome, "mine": 1}


def crc32c(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x82F63B78 * (crc & 1)
    return (crc ^ 0xFFFFFFFF).to_bytes(4, "little")


def cells(shape, cell):
    for index in itertools.product(*(range(-(-n // c)) for n, c in zip(shape, cell))):
        yield index, tuple(slice(i * c, i * c + c) for i, c in zip(index, cell))


def encode(array, codecs):
    for codec in codecs:
        name, settings = codec["name"], codec.get("configuration", {})
        if name == "transpose":
            array = array.transpose(settings["order"])
        elif name == "bytes":
            array = array.astype(array.dtype.newbyteorder(settings["endian"][0].upper())).tobytes()
        elif name == "sharding_indexed":
            parts = [encode(array[where], settings["codecs"]) for _, where in cells(array.shape, settings["chunk_shape"])]
            first = settings["index_location"] == "start"
            sizes = np.array([len(part) for part in parts], "u8")
            starts = np.cumsum(sizes) - sizes + np.uint64(first * (16 * len(parts) + 4))
            index = encode(np.stack([starts, sizes], 1), settings["index_codecs"])
            array = b"".join([index, *parts] if first else [*parts, index])
        else:
            array = array + crc32c(array) if name == "crc32c" else bytes(PACKERS[name].encode(array))
    return array


def decode(data, codecs, shape, dtype):
    orders = [codec["configuration"]["order"] for codec in codecs if codec["name"] == "transpose"]
    for codec in reversed(codecs):
        name, settings = codec["name"], codec.get("configuration", {})
        if name == "transpose":
            data = data.transpose(np.argsort(settings["order"]))
        elif name == "bytes":
            stored = np.dtype(dtype).newbyteorder(settings.get("endian", "little")[0].upper())
            data = np.frombuffer(data, stored).reshape([shape[a] for a in orders[0]] if orders else shape)
        elif name == "sharding_indexed":
            places, array = list(cells(shape, settings["chunk_shape"])), np.zeros(shape, dtype)
            size = 16 * len(places) + 4
            index = data[:size] if settings["index_location"] == "start" else data[-size:]
            for (_, where), (at, count) in zip(places, decode(index, settings["index_codecs"], (len(places), 2), "i8")):
                if at >= 0:
                    array[where] = decode(data[at : at + count], settings["codecs"], settings["chunk_shape"], dtype)
            data = array
        elif name == "crc32c":
            assert crc32c(data[:-4]) == data[-4:]
            data = data[:-4]
        else:
            data = bytes(PACKERS[name].decode(data))
    return data


def write3(folder, array, codecs, chunks):
    folder.mkdir(parents=True)
    (folder / "zarr.json").write_text(json.dumps({
        "zarr_format": 3, "node_type": "array", "shape": array.shape, "data_type": array.dtype.name, "fill_value": 0,
        "chunk_grid": {"name": "regular", "configuration": {"chunk_shape": chunks}}, "codecs": codecs,
        "chunk_key_encoding": {"name": "default"}, "dimension_names": list("czyx"), "storage_transformers": []}))
    padded = np.pad(array, [(0, -n % c) for n, c in zip(array.shape, chunks)])
    for index, where in cells(array.shape, chunks):
        file = folder.joinpath("c", *map(str, index))
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(encode(padded[where], codecs))


def read3(folder):
    meta = json.loads((folder / "zarr.json").read_text())
    chunks = meta["chunk_grid"]["configuration"]["chunk_shape"]
    padded = np.zeros([n + -n % c for n, c in zip(meta["shape"], chunks)], meta["data_type"])
    for index, where in cells(meta["shape"], chunks):
        file = folder.joinpath("c", *map(str, index))
        if file.exists():
            padded[where] = decode(file.read_bytes(), meta["codecs"], chunks, meta["data_type"])
    return padded[tuple(map(slice, meta["shape"]))]


def sharded(location, *codecs):
    settings = {"chunk_shape": CHUNKS, "codecs": codecs, "index_codecs": [LITTLE, {"name": "crc32c"}], "index_location": location}
    return [{"name": "sharding_indexed", "configuration": settings}]


def write(folder):
    def levels(name, dtype):
        damaged = ramp(dtype)
        damaged[HOLE] = 120
        mask = zarr.open(str(folder / f"{name}.mask"), "w", shape=(1, *SHAPE[1:]), chunks=(1, 3, 20, 20), dtype=bool)
        mask[HOLE] = True
        return enumerate([damaged, halve(damaged)])

    blosc = numcodecs.Blosc
    for name, dtype, options in [
        ("default", "u2", {}),
        ("raw", "u1", {"compressor": None, "dimension_separator": "/"}),
        ("zlib", "i2", {"compressor": numcodecs.Zlib(), "fill_value": None}),
        ("gzip", ">u2", {"compressor": numcodecs.GZip()}),
        ("zstd", "f4", {"compressor": numcodecs.Zstd(), "fill_value": np.nan, "filters": [numcodecs.Quantize(2, "<f4")]}),
        ("bitshuffle", "f8", {"compressor": blosc("zstd", 3, blosc.BITSHUFFLE), "fill_value": np.inf}),
        ("autoshuffle", "i1", {"compressor": blosc("zlib", 3, blosc.AUTOSHUFFLE)}),
        ("fortran", "i4", {"order": "F"}),
        ("u4", "u4", {"compressor": numcodecs.LZ4(), "filters": [numcodecs.Shuffle(4)]}),
        ("u8", "u8", {"compressor": numcodecs.BZ2()}),
        ("i8", ">i8", {"compressor": numcodecs.LZMA(), "filters": [numcodecs.Delta(">i8")]}),
        ("half", "f2", {"compressor": numcodecs.GZip(-1)}),
        ("undeclared", "u2", {"dimension_separator": "/", "filters": [numcodecs.Delta("<u2")]}),
    ]:
        group = zarr.open_group(zarr.DirectoryStore(str(folder / f"{name}.zarr"), dimension_separator=options.get("dimension_separator")), "w")
        group.attrs.update(attributes(2))
        for level, array in levels(name, dtype):
            group.array(str(level), array, chunks=CHUNKS, **options)
        group.create_group("labels").array("cells", np.arange(5))
        zarr.consolidate_metadata(group.store)
    for file in folder.glob("undeclared.zarr/?/.zarray"):
        file.write_text(json.dumps({**json.loads(file.read_text()), "dimension_separator": None, "fill_value": "0"}))
    zstd = {"name": "zstd", "configuration": {"level": 0, "checksum": False}}
    shuffled = {"name": "blosc", "configuration": {"cname": "lz4", "clevel": 5, "shuffle": "shuffle", "typesize": 2, "blocksize": 0}}
    for name, dtype, codecs in [
        ("v3-zstd", "u2", [LITTLE, zstd]),
        ("v3-turned", "f4", [{"name": "transpose", "configuration": {"order": [2, 0, 3, 1]}}, {"name": "bytes", "configuration": {"endian": "big"}}]),
        ("v3-gzip", "u1", [LITTLE, {"name": "gzip", "configuration": {"level": 5}}, {"name": "crc32c"}]),
        ("v3-shards", "u2", sharded("end", LITTLE, zstd)),
        ("v3-index-first", "i2", sharded("start", LITTLE, shuffled)),
    ]:
        for level, array in levels(name, dtype):
            write3(folder / f"{name}.zarr" / str(level), array, codecs, SHARDS if "index_codecs" in str(codecs) else CHUNKS)
        (folder / f"{name}.zarr/zarr.json").write_text(json.dumps({"zarr_format": 3, "node_type": "group", "attributes": attributes(3)}))


def load(store):
    if (store / "zarr.json").exists():
        return json.loads((store / "zarr.json").read_text())["attributes"], read3(store / "0"), read3(store / "1")
    group = zarr.open_consolidated(str(store)) if (store / ".zmetadata").exists() else zarr.open_group(str(store), "r")
    return dict(group.attrs), group["0"][:], group["1"][:]


def check(folder):
    outputs = sorted(folder.glob("*.out.zarr"))
    for output in outputs:
        name = output.name[: -len(".out.zarr")]
        kept, source, _ = load(folder / f"{name}.zarr")
        found, full, half = load(output)
        assert found.pop("lacuna")[0]["filled"] == 400 and found.pop("lacuna_properties")["Lacuna.mask"], name
        assert "Lacuna.filled = 400" in found.pop("lacuna_info") and found == kept, name
        assert full.dtype == source.dtype, name
        hole = np.zeros(SHAPE, bool)
        hole[HOLE] = True
        assert np.array_equal(full[~hole], source[~hole]), name
        assert np.abs(full.astype(float) - ramp(full.dtype)).max() < 0.1, name
        assert np.abs(half.astype(float) - halve(full)).max() < 1e-4, name
        if "ome" not in found:
            assert list(zarr.open(str(output), "r")["labels/cells"]) == list(range(5)), name
        _, mask, small = load(folder / f"{name}.out-filled-mask.zarr")
        assert np.array_equal(mask, hole * 255) and np.array_equal(small, (halve(hole * 1.0) > 0) * 255), name
        found, full, half = load(folder / f"{name}.float.zarr")
        assert all(found.pop(key) for key in ("lacuna", "lacuna_info", "lacuna_properties")), name
        assert found == kept and full.dtype == half.dtype == "f4", name
        assert np.array_equal(full[~hole], source[~hole]) and np.abs(full - ramp(source.dtype)).max() < 0.1, name
        assert np.abs(half - halve(full)).max() <= 0.5, name
    print(len(outputs))


if __name__ == "__main__":
    {"write": write, "check": check}[sys.argv[1]](Path(sys.argv[2]))
