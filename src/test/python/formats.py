"""The other side of ForeignFormatsTest: astropy, mrcfile, tifffile, Pillow and zarr.

    formats.py write FOLDER   writes ramps with a hole, and prints the arguments that fill each
    formats.py check FOLDER   checks the results, and prints how many there are

Each case writes its input, yields Lacuna's arguments, and then checks the output.
"""
import io
import os
import sys
from xml.etree import ElementTree

import mrcfile
import numpy as np
import tifffile
import zarr
from astropy.io import fits
from PIL import Image, ImageCms

HOLE = np.s_[..., 3:6, 4:8]
MASK = "--mask ~/mask.png"


def ramp(dtype, *planes, scale=1, offset=0):
    """Harmonic in each plane, so that the right fill is known."""
    y, x = np.indices((10, 12))
    steps = 7 * np.arange(int(np.prod(planes))).reshape(*planes, 1, 1)
    return ((x + 2 * y + steps + 1) * scale + offset).astype(dtype)


def damaged(array, value=0):
    array = array.copy()
    array[HOLE] = value
    return array


def assert_filled(found, truth, tolerance=0):
    assert found.shape == truth.shape and found.dtype.name == truth.dtype.name, (found.shape, found.dtype)
    assert np.array_equal(damaged(found), damaged(truth))
    assert np.abs(found.astype(float) - truth).max() <= tolerance, np.abs(found.astype(float) - truth).max()


def mrc_big_endian_volumes():
    truth = ramp(">i2", 2, 3, offset=-20)
    with mrcfile.new("volumes.mrc", damaged(truth), overwrite=True) as mrc:
        mrc.voxel_size = (1.1, 1.2, 3)
        mrc.set_extended_header(np.arange(25, dtype="u4"))
        mrc.header.exttyp = b"AGAR"
    yield f"~/volumes.mrc {MASK} --output ~/volumes.out.mrc"
    with mrcfile.open("volumes.mrc") as old, mrcfile.open("volumes.out.mrc") as new:
        assert_filled(new.data, truth)
        assert new.voxel_size == old.voxel_size and new.extended_header.tobytes() == old.extended_header.tobytes()
        assert b"filled 72 pixels" in new.header.label[1]
    assert mrcfile.validate("volumes.out.mrc", io.StringIO())


def mrc_from_tiff():
    truth = ramp("f4", 3)
    tifffile.imwrite("em.tif", damaged(truth), imagej=True, resolution=(2, 2), metadata={"axes": "ZYX", "unit": "nm", "spacing": 3})
    yield f"~/em.tif {MASK} --output ~/em.mrc"
    with mrcfile.open("em.mrc") as new:
        assert_filled(new.data, truth, 0.05)
        assert np.allclose(new.voxel_size.tolist(), (5, 5, 30))
    assert mrcfile.validate("em.mrc", io.StringIO())


def fits_scaled_with_blank_among_other_units():
    truth = ramp("i2", 1, 2)
    image = fits.ImageHDU(damaged(truth, -32768), name="SCI")
    image.header.update(BSCALE=0.1, BZERO=1000.5, BLANK=-32768, DATAMAX=1e9, OBJECT="it's / long " * 9)
    table = fits.BinTableHDU.from_columns([fits.Column("flux", "PE()", array=[[1.0], [2.0, 3.0]])])
    fits.HDUList([fits.PrimaryHDU(), table, image, fits.ImageHDU(ramp("u1"), name="DQ")]).writeto("sky.fits", overwrite=True, checksum=True)
    yield "~/sky.fits --output ~/sky.out.fits"
    with fits.open("sky.out.fits", do_not_scale_image_data=True) as new:
        new.verify("exception")
        assert_filled(new["SCI"].data, truth)
        header = new["SCI"].header
        assert (header["BSCALE"], header["BZERO"], header["OBJECT"]) == (0.1, 1000.5, image.header["OBJECT"].rstrip())
        assert "Lacuna filled: 24" in header["HISTORY"] and header["DATAMAX"] < 1010 and "CHECKSUM" not in header
        assert list(new[1].data["flux"][1]) == [2, 3] and np.array_equal(new["DQ"].data, ramp("u1"))


def fits_as_floats():
    fits.PrimaryHDU(damaged(ramp("u4", offset=5))).writeto("counts.fits", overwrite=True)
    yield f"~/counts.fits {MASK} --float --output ~/counts.out.fits"
    assert_filled(fits.getdata("counts.out.fits"), ramp("f4", offset=5), 0.05)


def fits_from_tiff():
    truth = ramp("u4", 2, 3, offset=4_000_000_000)
    tifffile.imwrite("wide.tif", damaged(truth), photometric="minisblack", metadata={"axes": "TCYX"})
    yield f"~/wide.tif {MASK} --output ~/wide.fits"
    with fits.open("wide.fits") as new:
        new.verify("exception")
        assert_filled(new[0].data, truth)


def ome_from_imagej():
    truth = ramp("u2", 2, 3, 2)
    facts = {"axes": "TZCYX", "unit": "um", "spacing": 2, "finterval": 1.5, "Labels": ["<α>", "b"] * 6}
    tifffile.imwrite("cells.tif", damaged(truth), imagej=True, resolution=(4, 4), metadata=facts)
    yield f"~/cells.tif {MASK} --output ~/cells.ome.tif"
    with tifffile.TiffFile("cells.ome.tif") as new:
        assert new.series[0].kind == "ome" and new.series[0].axes == "TZCYX"
        assert_filled(new.asarray(), truth)
        root = ElementTree.fromstring(new.ome_metadata)
    pixels = root.find(".//{*}Pixels")
    assert [float(pixels.get(key)) for key in ("PhysicalSizeX", "PhysicalSizeZ", "TimeIncrement")] == [0.25, 2, 1.5]
    assert [channel.get("Name") for channel in pixels.findall("{*}Channel")] == ["<α>", "b"]
    assert root.find(".//{*}M[@K='Lacuna.method']").text == "harmonic"


def geotiff_with_no_data():
    truth = ramp("f8", scale=0.1)
    tags = [(33550, "d", 3, (30, 30, 0)), (34735, "H", 4, (1, 1, 0, 0)), (42113, "s", 0, "-9999")]
    tifffile.imwrite("dem.tif", damaged(truth, -9999), extratags=tags)
    yield "~/dem.tif --output ~/dem.out.tif"
    with tifffile.TiffFile("dem.out.tif") as new:
        assert_filled(new.asarray(), truth, 0.005)
        assert [new.pages[0].tags[tag[0]].value for tag in tags] == [tag[3] for tag in tags]


def png_from_jpeg_with_a_profile():
    profile = bytearray(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    swapped = profile.replace(b"rXYZ", b"?XYZ").replace(b"bXYZ", b"rXYZ").replace(b"?XYZ", b"bXYZ")
    Image.fromarray(np.random.RandomState(0).randint(0, 256, (10, 12, 3), "u1")).save("photo.jpg", icc_profile=bytes(swapped), subsampling=0)
    yield f"~/photo.jpg {MASK} --output ~/photo.png"
    with Image.open("photo.png") as new:
        assert_filled(*(np.moveaxis(np.array(picture), 2, 0) for picture in (new, Image.open("photo.jpg"))), 255)
        assert new.text["Lacuna.filled"] == "12"


def animations_that_store_only_changes():
    truth = np.repeat(ramp("u1")[None], 3, 0)
    truth[1, 8, 9:11] = 200
    truth[2, 0, 1] = 100
    frames = [Image.fromarray(frame) for frame in damaged(truth)]
    frames[0].save("film.png", save_all=True, append_images=frames[1:], disposal=[0, 2, 0])
    yield f"~/film.png {MASK} --output ~/film.zarr"
    store = zarr.open_group("film.zarr", "r")
    assert [axis["name"] for axis in store.attrs["multiscales"][0]["axes"]] == ["t", "y", "x"]
    assert_filled(store["0"][:], truth)


def tiff_from_a_zipped_xarray():
    truth = ramp("i4", 2, offset=2**30)
    with zarr.ZipStore("bands.zip", mode="w") as store:
        zarr.array(np.moveaxis(damaged(truth), 0, 2), store=store, chunks=5).attrs["_ARRAY_DIMENSIONS"] = ["lat", "lon", "band"]
    yield f"~/bands.zip {MASK} --output ~/bands.tif"
    with tifffile.TiffFile("bands.tif") as new:
        assert new.series[0].axes == "CYX"
        assert_filled(new.asarray(), truth)


CASES = [
    mrc_big_endian_volumes, mrc_from_tiff, fits_scaled_with_blank_among_other_units, fits_as_floats, fits_from_tiff, ome_from_imagej,
    geotiff_with_no_data, png_from_jpeg_with_a_profile, animations_that_store_only_changes, tiff_from_a_zipped_xarray,
]

if __name__ == "__main__":
    os.chdir(sys.argv[2])
    Image.fromarray(damaged(np.zeros((10, 12), "u1"), 255)).save("mask.png")
    cases = [case() for case in CASES]
    arguments = [next(case) for case in cases]
    print("\n".join(arguments) if sys.argv[1] == "write" else len([next(case, None) for case in cases]))
