package lacuna.simulate;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.CounterRandom;

/**
 * A synthetic fluorescence image of cultured cells, stained for actin, mitochondria and DNA, with a
 * lens's blur and a camera's noise. Cells have a fixed size: a larger image shows more of them.
 */
public final class SyntheticMicrograph {
  private static final double PITCH = 150;
  private static final double CELL_RADIUS = 72;
  private static final double PHOTONS = 3000;
  private static final double READ_NOISE = 3;

  private final int width;
  private final int height;
  private final long seed;
  private final List<SyntheticCell> cells = new ArrayList<>();

  public SyntheticMicrograph(int width, int height, long seed) {
    this.width = width;
    this.height = height;
    this.seed = seed;
    // The grid starts at the image's centre, so that even a small image holds a cell.
    int columns = (int) (width / (2 * PITCH)) + 2;
    int rows = (int) (height / (2 * PITCH)) + 2;
    for (int row = -rows; row <= rows; row++) {
      for (int column = -columns; column <= columns; column++) {
        long own = CounterRandom.bits(seed, ((long) row << 24) + column);
        double x = width / 2.0 + PITCH * (column + 0.5 * (row & 1));
        double y = height / 2.0 + PITCH * row;
        x += 0.4 * PITCH * (CounterRandom.uniform(own, 1) - 0.5);
        y += 0.4 * PITCH * (CounterRandom.uniform(own, 2) - 0.5);
        cells.add(
            new SyntheticCell(
                x, y, CELL_RADIUS * (0.85 + 0.3 * CounterRandom.uniform(own, 3)), own));
      }
    }
  }

  /** Returns all stains in one plane, as unsigned 16-bit counts of a 12-bit camera. */
  public short[] grey() {
    float[] light = expose(0.8, 0.7, 0.7, 0);
    short[] pixels = new short[light.length];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = (short) Math.min(4095, Math.round(100 + PHOTONS * light[i]));
    }
    return pixels;
  }

  /** Returns the planes red (actin), green (mitochondria) and blue (DNA), in unsigned bytes. */
  public byte[] rgb() {
    double[][] mixes = {{1.5, 0.25, 0.08}, {0.3, 1.7, 0.3}, {0.22, 0.15, 1.1}};
    byte[] pixels = new byte[3 * width * height];
    for (int c = 0; c < 3; c++) {
      float[] light = expose(mixes[c][0], mixes[c][1], mixes[c][2], c + 1);
      for (int i = 0; i < light.length; i++) {
        pixels[c * light.length + i] =
            (byte) Math.max(0, Math.min(255, Math.round(255 * light[i])));
      }
    }
    return pixels;
  }

  private float[] expose(double actin, double mitochondria, double dna, int channel) {
    LightCanvas canvas = new LightCanvas(width, height);
    for (SyntheticCell cell : cells) {
      cell.paintActin(canvas, actin);
      cell.paintMitochondria(canvas, mitochondria);
      cell.paintNucleus(canvas, dna);
    }
    canvas.defocus();
    float[] light = canvas.light;
    long noise = CounterRandom.bits(~seed, channel);
    for (int i = 0; i < light.length; i++) {
      double photons = PHOTONS * (0.025 + light[i]);
      double spread = Math.sqrt(photons + READ_NOISE * READ_NOISE);
      light[i] = (float) ((photons + spread * CounterRandom.gaussian(noise, i)) / PHOTONS);
    }
    return light;
  }
}
