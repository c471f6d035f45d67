package lacuna.region;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import lacuna.core.RunLengthMask;
import lacuna.solver.grid.SparseLattice;

/**
 * Stores one number for each masked pixel of an image, in memory that follows the mask and not the
 * image. Threads may work on different pixels.
 */
public final class MaskValues implements RowAccess.Cursor {
  private final MaskedImage image;
  private final Map<Integer, Plane> planes = new ConcurrentHashMap<>();

  public MaskValues(MaskedImage image) {
    this.image = image;
  }

  private Plane plane(int index) {
    return planes.computeIfAbsent(
        index, key -> new Plane(image.wanted.select(new int[] {key}, image.layout.sizeOf(""))));
  }

  /** Reads a stretch that lies within the mask. */
  @Override
  public void read(int plane, int y, int x, int length, double[] target) {
    Plane own = plane(plane);
    for (int i = 0, at = own.lattice.cell(y, x); i < length; i++) {
      target[i] = own.values[at + i];
    }
  }

  @Override
  public void write(int plane, int y, int x, int length, double[] source) {
    Plane own = plane(plane);
    for (int i = 0, at = own.lattice.cell(y, x); i < length; i++) {
      own.values[at + i] = source[i];
    }
  }

  private static final class Plane {
    final SparseLattice lattice;
    final double[] values;

    Plane(RunLengthMask mask) {
      lattice = new SparseLattice(mask);
      values = new double[lattice.cells()];
    }
  }
}
