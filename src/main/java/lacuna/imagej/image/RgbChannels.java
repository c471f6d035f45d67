package lacuna.imagej.image;

import java.awt.image.IndexColorModel;
import java.util.HashMap;
import java.util.Map;

/**
 * Splits RGB and indexed colour into three planes and merges them again. The loops go row by row,
 * because a cold JVM compiles a method that is called often sooner than one long loop.
 */
final class RgbChannels {
  private RgbChannels() {}

  static byte[][] split(int[] rgb, int width) {
    byte[][] planes = new byte[3][rgb.length];
    for (int start = 0; start < rgb.length; start += width) {
      splitRow(rgb, planes[0], planes[1], planes[2], start, start + width);
    }
    return planes;
  }

  private static void splitRow(int[] rgb, byte[] red, byte[] green, byte[] blue, int from, int to) {
    for (int i = from; i < to; i++) {
      int colour = rgb[i];
      red[i] = (byte) (colour >> 16);
      green[i] = (byte) (colour >> 8);
      blue[i] = (byte) colour;
    }
  }

  static int[] merge(byte[] red, byte[] green, byte[] blue, int width) {
    int[] rgb = new int[red.length];
    for (int start = 0; start < rgb.length; start += width) {
      mergeRow(rgb, red, green, blue, start, start + width);
    }
    return rgb;
  }

  private static void mergeRow(int[] rgb, byte[] red, byte[] green, byte[] blue, int from, int to) {
    for (int i = from; i < to; i++) {
      rgb[i] = 0xff000000 | (red[i] & 0xff) << 16 | (green[i] & 0xff) << 8 | (blue[i] & 0xff);
    }
  }

  /** Returns the colours that a plane's indices stand for. */
  static int[] lookUp(byte[] indices, IndexColorModel palette) {
    int[] table = table(palette);
    int[] rgb = new int[indices.length];
    for (int i = 0; i < rgb.length; i++) {
      rgb[i] = table[indices[i] & 0xff];
    }
    return rgb;
  }

  /** Returns the nearest palette entries. A pixel whose colour is unchanged keeps its index. */
  static byte[] quantise(int[] rgb, byte[] before, IndexColorModel palette) {
    int[] table = table(palette);
    Map<Integer, Byte> found = new HashMap<>();
    byte[] indices = before.clone();
    for (int i = 0; i < rgb.length; i++) {
      if (rgb[i] != table[before[i] & 0xff]) {
        indices[i] = found.computeIfAbsent(rgb[i], c -> nearest(c, table, palette.getMapSize()));
      }
    }
    return indices;
  }

  private static byte nearest(int colour, int[] table, int size) {
    int best = 0;
    int least = Integer.MAX_VALUE;
    for (int index = 0; index < Math.min(size, table.length); index++) {
      int distance = 0;
      for (int shift = 0; shift < 24; shift += 8) {
        int difference = (colour >> shift & 0xff) - (table[index] >> shift & 0xff);
        distance += difference * difference;
      }
      if (distance < least) {
        least = distance;
        best = index;
      }
    }
    return (byte) best;
  }

  private static int[] table(IndexColorModel palette) {
    int[] table = new int[256];
    for (int index = 0; index < table.length; index++) {
      table[index] = 0xff000000 | (index < palette.getMapSize() ? palette.getRGB(index) : 0);
    }
    return table;
  }
}
