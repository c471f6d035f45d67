package lacuna.stripes;

import java.util.Arrays;

/**
 * Covers a plane with overlapping parallelograms whose sides run along the stripes. They depend
 * only on the plane's size and the direction. Tiles are numbered across the stripes first.
 */
final class ShearedTiling {
  private static final int WIDEST = 576;
  private static final int LONGEST = 1024;
  private static final int OVERLAP_ACROSS = 64;
  private static final int OVERLAP_ALONG = 32;

  /** A tile is read in pieces of so many rows, so that a slanted one needs a narrow box. */
  private static final int ROWS_AT_ONCE = 256;

  final TileBasis basis;
  private final StripeSource source;
  private final StripeDirection direction;
  private final OverlappingSpans across;
  private final OverlappingSpans along;
  private final int length;

  /** The pixels by which the first tile's first row starts to the left of the plane. */
  private final int lead;

  ShearedTiling(StripeSource source, StripeDirection direction) {
    this.source = source;
    this.direction = direction;
    length = source.lengthAlong(direction);
    along = new OverlappingSpans(length, LONGEST, OVERLAP_ALONG, StripeField.CELL);
    int drift = (int) Math.ceil(Math.abs(direction.slope) * (Math.min(length, along.size) - 1));
    across =
        new OverlappingSpans(source.lengthAcross(direction) + drift, WIDEST, OVERLAP_ACROSS, 1);
    lead = direction.slope > 0 ? drift : 0;
    basis = new TileBasis(across.size, along.size);
  }

  int count() {
    return across.count * along.count;
  }

  int pixels() {
    return across.size * along.size;
  }

  /** Returns where in the plane a row of a tile starts. */
  private double rowStart(int tile, int y) {
    return across.start(tile % across.count) - lead + direction.slope * y;
  }

  ShearedTile read(int plane, int tile, IntensityScale scale) {
    int top = along.start(tile / across.count);
    int rows = Math.min(along.size, length - top);
    float[][] values = new float[along.size][across.size];
    float[][] known = new float[along.size][across.size];
    for (int first = 0; first < rows; first += ROWS_AT_ONCE) {
      int height = Math.min(ROWS_AT_ONCE, rows - first);
      double start = Math.min(rowStart(tile, first), rowStart(tile, first + height));
      int left = (int) Math.floor(start) - LanczosShift.RADIUS;
      int width =
          across.size + (int) Math.abs(direction.slope * height) + 2 * LanczosShift.RADIUS + 3;
      double[][] raw =
          source.read(plane, direction, new LineBox(left, top + first, width, height), true);
      for (int y = first; y < first + height; y++) {
        float[] row = scale.apply(raw[y - first]);
        double shift = rowStart(tile, y) - left;
        FloatRows.shift(known[y], RowGaps.bridge(row), (int) Math.round(shift));
        values[y] = new LanczosShift(shift).apply(row, across.size);
      }
    }
    return ShearedTile.bridgingRows(values, known);
  }

  /** Returns each of a tile's rows' share in the blend of the tiles. */
  float[] weightsAlong(int tile) {
    return along.weights(tile / across.count);
  }

  float[] weightsAcross(int tile) {
    return across.weights(tile % across.count);
  }

  /** Returns the tiles that have a weight in a box, in ascending order. */
  int[] tilesIn(LineBox box) {
    int[] tiles = {};
    for (int band = along.first(box.top); band <= along.last(box.top + box.height - 1); band++) {
      double upper = direction.slope * Math.max(0, box.top - along.start(band));
      double lower =
          direction.slope * Math.min(along.size, box.top + box.height - along.start(band));
      int from = box.left + lead - (int) Math.ceil(Math.max(upper, lower)) - 1;
      int to = box.left + box.width + lead - (int) Math.floor(Math.min(upper, lower));
      for (int n = across.first(from); n <= across.last(to); n++) {
        tiles = Arrays.copyOf(tiles, tiles.length + 1);
        tiles[tiles.length - 1] = band * across.count + n;
      }
    }
    return tiles;
  }

  /** Adds a tile's fields, weighted and with the shear undone, to the fields of a box. */
  void blend(int tile, StripeField field, LineBox box, float[][] offsets, float[][] slopes) {
    int top = along.start(tile / across.count);
    float[] rowWeights = weightsAlong(tile);
    float[] columnWeights = weightsAcross(tile);
    float[][] rows = new float[2][across.size];
    float[][][] sums = {offsets, slopes};
    for (int y = Math.max(0, box.top - top);
        y < Math.min(along.size, box.top + box.height - top);
        y++) {
      field.row(y, rows[0], rows[1]);
      // The fraction is taken before the box's place enters, so that all boxes round alike.
      double start = rowStart(tile, y);
      int left = (int) Math.floor(start);
      LanczosShift shift = new LanczosShift(left - start);
      int from = Math.max(box.left, left);
      int to = Math.min(box.left + box.width, (int) Math.ceil(start) + across.size);
      for (int n = 0; n < rows.length && from < to; n++) {
        FloatRows.multiply(rows[n], rows[n], columnWeights);
        float[] shifted = shift.apply(rows[n], to - left);
        float[] sum = sums[n][top + y - box.top];
        for (int x = from; x < to; x++) {
          sum[x - box.left] += rowWeights[y] * shifted[x - left];
        }
      }
    }
  }
}
