package lacuna.ops;

import java.util.Arrays;
import java.util.Locale;
import lacuna.core.CounterRandom;
import lacuna.core.IntensityRange;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.region.ImagePlaneSource;
import lacuna.region.PlaneGeometry;
import lacuna.region.RowAccess;
import lacuna.simulate.DamagePainter;
import lacuna.simulate.StrokeFont;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/**
 * Simulated damage, for trying methods where the truth is known. Immutable: each {@code with}
 * method returns a changed copy. The same seed gives the same damage.
 *
 * <pre>{@code
 * Damage damage = Damage.of(Damage.Kind.SCRATCHES).withShare(0.05).withNoise(0.02).withSeed(7);
 * Mask mask = damage.mask(width, height);
 * damage.inflict(copy, mask);
 * }</pre>
 */
public final class Damage {
  /** What the damage looks like, and what its size means. */
  public enum Kind {
    /** Bright curved lines. The size is their mean width, by default 3 pixels. */
    SCRATCHES(3),
    /** Bright lines of text, a third of the plane at most. The size is their height: 14. */
    TEXT(14),
    /** Dark squares. The size is their side: 16. */
    SQUARES(16),
    /** Dark specks. The size is their mean diameter: 8. */
    DUST(8),
    /** Dark pixels, lost at random. The size is the side of what is lost together: 1. */
    LOSS(1),
    /** Dead columns and rows. The size is their thickness: 1. */
    LINES(1),
    /** No lost pixels, for noise alone. */
    NONE(1);

    private final int defaultSize;

    Kind(int defaultSize) {
      this.defaultSize = defaultSize;
    }

    /** Returns the name used in macros and on the command line. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Kind kind;

  // Set only on a fresh copy, before it is returned.
  private double share = 0.05;
  private int size;
  private String text = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789";
  private double noise;
  private long seed;
  private Monitor monitor = Monitor.NONE;

  private Damage(Kind kind) {
    this.kind = kind;
    this.size = kind.defaultSize;
  }

  /** Returns damage of one kind over 5% of each plane, with no noise and the seed 0. */
  public static Damage of(Kind kind) {
    return new Damage(kind);
  }

  private Damage copy() {
    Damage copy = new Damage(kind);
    copy.share = share;
    copy.size = size;
    copy.text = text;
    copy.noise = noise;
    copy.seed = seed;
    copy.monitor = monitor;
    return copy;
  }

  /** Sets the share of each plane to lose. Shapes are drawn until it is reached. */
  public Damage withShare(double share) {
    if (!(share > 0 && share <= 0.99)) {
      throw new BadInputException("share must be above 0 and at most 0.99, not " + share + ".");
    }
    Damage copy = copy();
    copy.share = share;
    return copy;
  }

  /** Sets the size in pixels, as each {@link Kind} defines it. */
  public Damage withSize(int size) {
    if (size < 1 || size > 10_000) {
      throw new BadInputException("size must be from 1 to 10000 pixels, not " + size + ".");
    }
    Damage copy = copy();
    copy.size = size;
    return copy;
  }

  /** Sets the words of {@link Kind#TEXT}: A to Z, digits, spaces and {@code . , - : / ! ?}. */
  public Damage withText(String text) {
    Damage copy = copy();
    copy.text = RefusalTranslator.call(() -> StrokeFont.check(text));
    return copy;
  }

  /**
   * Adds white Gaussian noise to the pixels that are not lost. Its standard deviation is a share of
   * 255 for an 8-bit image, and of the image's range for any other.
   */
  public Damage withNoise(double noise) {
    if (!(noise >= 0 && noise <= 1)) {
      throw new BadInputException(
          "noise is a share of the intensity range, from 0 to 1, not " + noise + ".");
    }
    Damage copy = copy();
    copy.noise = noise;
    return copy;
  }

  public Damage withSeed(long seed) {
    Damage copy = copy();
    copy.seed = seed;
    return copy;
  }

  public Damage withMonitor(Monitor monitor) {
    Damage copy = copy();
    copy.monitor = monitor;
    return copy;
  }

  /**
   * Draws a mask in which each plane has damage of its own. To damage all planes along an axis
   * alike, as for colour channels, give that axis a size of 1.
   */
  public Mask mask(long... dimensions) {
    int[] grid = RefusalTranslator.call(() -> PlaneGeometry.size(dimensions));
    RunLengthMask.Builder runs = new RunLengthMask.Builder(grid);
    try (MonitoredRun monitored = monitoredRun()) {
      for (int plane = 0; plane < PlaneGeometry.planes(grid); plane++) {
        monitored.run().progress(0);
        DamagePainter blemishes =
            new DamagePainter(grid[0], grid[1], share, CounterRandom.bits(seed, plane));
        draw(blemishes);
        blemishes.addTo(runs, plane);
      }
    }
    return new Mask(dimensions, runs.build());
  }

  private void draw(DamagePainter blemishes) {
    switch (kind) {
      case SCRATCHES:
        blemishes.scratches(size);
        break;
      case TEXT:
        blemishes.text(text, size);
        break;
      case SQUARES:
        blemishes.squares(size);
        break;
      case DUST:
        blemishes.dust(size);
        break;
      case LOSS:
        blemishes.loss(size);
        break;
      case LINES:
        blemishes.lines(size);
        break;
      case NONE:
        break;
    }
  }

  /**
   * Damages an image where it lies: adds the noise, and paints the mask's pixels with the top or
   * the bottom of the intensity range.
   */
  public void inflict(RandomAccessibleInterval<? extends RealType<?>> image, Mask mask) {
    Mask all = mask.expand(image.dimensionsAsLongArray());
    ImagePlaneSource planes = new ImagePlaneSource(image);
    try (MonitoredRun monitored = monitoredRun()) {
      IntensityRange range = planes.range(monitored.run().pool());
      if (noise > 0) {
        addNoise(planes, noise * range.span(), monitored.run());
      }
      boolean bright = kind == Kind.SCRATCHES || kind == Kind.TEXT;
      double[] paint = new double[planes.width()];
      Arrays.fill(paint, range.offset() + (bright ? range.span() : 0));
      RowAccess.Cursor cursor = planes.access.cursor();
      all.forEachRun((plane, y, x, length) -> cursor.write(plane, y, x, length, paint));
    }
  }

  private void addNoise(ImagePlaneSource planes, double deviation, RunContext run) {
    RowAccess.Cursor cursor = planes.access.cursor();
    double[] line = new double[planes.width()];
    int height = planes.height();
    for (int row = 0, rows = planes.count() * height; row < rows; row++) {
      run.progress((double) row / rows);
      long own = CounterRandom.bits(~seed, row);
      cursor.read(row / height, row % height, 0, line.length, line);
      for (int x = 0; x < line.length; x++) {
        line[x] += deviation * CounterRandom.gaussian(own, x);
      }
      cursor.write(row / height, row % height, 0, line.length, line);
    }
  }

  private MonitoredRun monitoredRun() {
    return new MonitoredRun(InpaintOptions.defaults().withMonitor(monitor).withThreads(1));
  }
}
