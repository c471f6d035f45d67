package lacuna.testing;

import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.real.FloatType;

/**
 * A 24×20 problem whose optimal energies are known from independent solvers (CVXOPT, HiGHS and a
 * sparse direct solve). Its images have the axes x, y, channel and z.
 */
public record ReferenceProblem(int channels, int slices) {
  public static final int WIDTH = 24;
  public static final int HEIGHT = 20;

  /** A term of an energy, from the gradient's components over all channels and axes. */
  public interface Term {
    double of(double[] gradient);
  }

  public static double observed(int x, int y, int c, int z) {
    int dx = x - 12 - c;
    int dy = y - 9 - z;
    int texture = (7 * x + 13 * y + 5 * c + 11 * z) * (x + 3 * y + 1) % 17;
    return ((dx * dx + dy * dy <= 36 ? 150 : 40) + x * (c + 1) + texture) / 255.0;
  }

  public static boolean isUnknown(int x, int y, int z) {
    return (x + 2 * y + 3 * z) % 7 == 0
        || (x >= 15 && x <= 20 && y >= 6 && y <= 12)
        || (x <= 1 && y <= 4);
  }

  public static double squared(double[] gradient) {
    double sum = 0;
    for (double component : gradient) {
      sum += component * component;
    }
    return sum;
  }

  public Img<FloatType> image() {
    Img<FloatType> image = ArrayImgs.floats(WIDTH, HEIGHT, channels, slices);
    int[] p = new int[4];
    for (Cursor<FloatType> cursor = image.localizingCursor(); cursor.hasNext(); ) {
      cursor.fwd();
      cursor.localize(p);
      cursor.get().setReal(observed(p[0], p[1], p[2], p[3]));
    }
    return image;
  }

  public Img<UnsignedByteType> mask() {
    Img<UnsignedByteType> mask = ArrayImgs.unsignedBytes(WIDTH, HEIGHT, 1, slices);
    int[] p = new int[4];
    for (Cursor<UnsignedByteType> cursor = mask.localizingCursor(); cursor.hasNext(); ) {
      cursor.fwd();
      cursor.localize(p);
      cursor.get().set(isUnknown(p[0], p[1], p[3]) ? 1 : 0);
    }
    return mask;
  }

  /** Returns Σ term(∇u) + λ/2 Σ_known (u − f)² over the whole image. */
  public double energy(
      RandomAccessibleInterval<FloatType> u, Term term, double lambda, double spacingZ) {
    double sum = 0;
    for (int i = 0; i < WIDTH * HEIGHT * slices; i++) {
      int x = i % WIDTH;
      int y = i / WIDTH % HEIGHT;
      int z = i / (WIDTH * HEIGHT);
      double[] gradient = new double[3 * channels];
      for (int c = 0; c < channels; c++) {
        double value = u.getAt(x, y, c, z).get();
        gradient[3 * c] = u.getAt(Math.min(x + 1, WIDTH - 1), y, c, z).get() - value;
        gradient[3 * c + 1] = u.getAt(x, Math.min(y + 1, HEIGHT - 1), c, z).get() - value;
        gradient[3 * c + 2] =
            (u.getAt(x, y, c, Math.min(z + 1, slices - 1)).get() - value) / spacingZ;
        sum += isUnknown(x, y, z) ? 0 : lambda / 2 * Math.pow(value - observed(x, y, c, z), 2);
      }
      sum += term.of(gradient);
    }
    return sum;
  }
}
