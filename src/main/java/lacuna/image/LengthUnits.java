package lacuna.image;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;

/**
 * Recognises the many spellings of units of length in files and in ImageJ's calibrations, and
 * converts between the units.
 */
public final class LengthUnits {
  public static final String MICROMETRE = "\u00b5m";
  public static final String ANGSTROM = "\u00c5";

  /**
   * The spellings of each unit. The first is its symbol in OME-XML, and the last OME-Zarr's name.
   */
  private static final String[] NAMES = {
    "am attometer",
    "fm femtometer",
    "pm picometer",
    ANGSTROM + " \u212b a angstrom",
    "nm nanometer",
    MICROMETRE + " \u03bcm um micron micrometer",
    "mm millimeter",
    "cm centimeter",
    "in inches inch",
    "dm decimeter",
    "ft feet foot",
    "m meter",
    "km kilometer"
  };

  private static final double[] METRES = {
    1e-18, 1e-15, 1e-12, 1e-10, 1e-9, 1e-6, 1e-3, 1e-2, 0.0254, 0.1, 0.3048, 1, 1e3
  };

  private LengthUnits() {}

  private static int index(String unit) {
    String word = unit.trim().toLowerCase(Locale.ROOT).replace("metre", "meter");
    for (int i = 0; i < NAMES.length; i++) {
      for (String name : NAMES[i].toLowerCase(Locale.ROOT).split(" ", -1)) {
        if (word.equals(name) || (name.length() > 2 && word.equals(name + "s"))) {
          return i;
        }
      }
    }
    return -1;
  }

  /** Returns a unit in metres, or NaN if it is not a unit of length. */
  public static double metres(String unit) {
    return index(unit) < 0 ? Double.NaN : METRES[index(unit)];
  }

  /** Returns a unit's symbol, or nothing if it is not a unit of length. */
  public static String symbol(String unit) {
    return index(unit) < 0 ? "" : NAMES[index(unit)].replaceFirst(" .*", "");
  }

  /** Returns a unit's full name, or nothing if it is not a unit of length. */
  public static String fullName(String unit) {
    return index(unit) < 0 ? "" : NAMES[index(unit)].replaceFirst(".* ", "");
  }

  /** Returns a voxel's size along x, y and z in metres, each NaN if it is unknown. */
  public static double[] voxelMetres(ImageMetadata metadata) {
    double[] metres = new double[3];
    Arrays.setAll(metres, axis -> metadata.voxelSize[axis] * metres(metadata.units[axis]));
    return metres;
  }

  /** Sets a voxel's size if its width is known. An unknown height is taken to be the width. */
  public static void setVoxel(ImageMetadata metadata, String unit, double x, double y, double z) {
    if (x > 0 && Double.isFinite(x)) {
      setLength(metadata, 0, unit, x);
      setLength(metadata, 1, unit, y > 0 && Double.isFinite(y) ? y : x);
      setLength(metadata, 2, unit, z);
    }
  }

  /** Sets a voxel's size along x, y or z. If it is no possible size, the axis has no scale. */
  public static void setLength(ImageMetadata metadata, int axis, String unit, double size) {
    boolean known = size > 0 && Double.isFinite(size);
    metadata.voxelSize[axis] = known ? size : 1;
    metadata.units[axis] = known && !unit.trim().matches("(?i)pixels?") ? unit.trim() : "";
  }

  /** Returns a finite number without the error in its last digits that a change of unit leaves. */
  public static double withoutRoundingError(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(15)).doubleValue()
        : value;
  }
}
