package lacuna.image;

import static lacuna.image.Xyczt.C;

import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import net.imglib2.Interval;

/** Converts between the indices of a palette and the colours that they stand for. */
public final class IndexedColour {
  private IndexedColour() {}

  /** Returns a view with red, green and blue in place of each channel of indices. */
  public static LazyImage expand(LazyImage indexed) {
    int[] table = table(indexed);
    ImageMetadata metadata = indexed.metadata.copy();
    metadata.indexed = false;
    metadata.palette = null;
    metadata.colour = true;
    metadata.rgb = true;
    long[] size = indexed.dimensionsAsLongArray();
    size[C] *= 3;
    return new LazyImage(
        SampleType.UINT8,
        LazyImage.planeGrid(size),
        metadata,
        part -> {
          SampleBlock colours = new SampleBlock(part, SampleType.UINT8);
          for (int n = 0; n < Xyczt.planeCount(part); n++) {
            Interval plane = Xyczt.plane(part, n);
            long c = plane.min(C);
            SampleBlock indices = indexed.read(Xyczt.with(plane, C, c / 3, c / 3 + 1));
            int start = colours.row(n, 0);
            for (int i = 0, count = indices.size(); i < count; i++) {
              colours.set(start + i, table[(int) indices.get(i)] >> (16 - 8 * (c % 3)) & 0xff);
            }
          }
          return colours;
        });
  }

  /**
   * Returns a view of the palette entries that are nearest to some colours. A pixel whose colour is
   * unchanged keeps its index. The view has the original's metadata.
   */
  public static LazyImage quantise(LazyImage colours, LazyImage original) {
    int[] table = table(original);
    int entries = Objects.requireNonNull(original.metadata.palette).getMapSize();
    return original.map(
        original.type,
        indices -> {
          Map<Integer, Integer> found = new HashMap<>();
          for (int n = 0; n < Xyczt.planeCount(indices); n++) {
            Interval plane = Xyczt.plane(indices, n);
            long red = 3 * plane.min(C);
            SampleBlock rgb = colours.read(Xyczt.with(plane, C, red, red + 3)).as(SampleType.UINT8);
            int start = indices.row(n, 0);
            for (int i = 0, area = rgb.size() / 3; i < area; i++) {
              int colour =
                  (int) rgb.get(i) << 16
                      | (int) rgb.get(area + i) << 8
                      | (int) rgb.get(2 * area + i);
              if (colour != table[(int) indices.get(start + i)]) {
                indices.set(
                    start + i, found.computeIfAbsent(colour, c -> nearest(c, table, entries)));
              }
            }
          }
          return indices;
        });
  }

  private static int nearest(int colour, int[] table, int entries) {
    int best = 0;
    int least = Integer.MAX_VALUE;
    for (int index = 0; index < entries; index++) {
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
    return best;
  }

  /**
   * Returns 0xRRGGBB for each index that the samples can have. Those past the palette are black.
   */
  private static int[] table(LazyImage indexed) {
    IndexColorModel palette = Objects.requireNonNull(indexed.metadata.palette);
    int[] table = new int[Math.max(palette.getMapSize(), indexed.type.bytes() == 1 ? 256 : 65536)];
    Arrays.setAll(table, i -> i < palette.getMapSize() ? palette.getRGB(i) & 0xffffff : 0);
    return table;
  }
}
