package lacuna.ops;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import lacuna.core.RunContext;
import lacuna.detect.DefectSurvey;
import lacuna.detect.Finding;
import lacuna.engine.FillRequest;
import lacuna.region.AxisLayout;
import lacuna.region.ImageCopies;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.view.Views;
import org.jspecify.annotations.Nullable;

/**
 * Finds and repairs what a camera, a scanner or a preparation got wrong. {@link
 * DefectOptions#withFind} lists the kinds.
 *
 * <pre>{@code
 * DefectReport found = Defects.search(image, DefectOptions.defaults().withFind("auto,scratches"));
 * found.correct(image);
 * Inpaint.inPlace(Method.AUTO, image, found.lost(), InpaintOptions.defaults());
 * }</pre>
 *
 * <p>Each {@linkplain DefectFinding finding} has a score, and the {@linkplain
 * DefectOptions#withSensitivity sensitivity} decides which are taken. The image is read a part at a
 * time, so it may be a lazily loaded one that is larger than the memory.
 */
public final class Defects {
  /** The bytes that the search of about a million pixels holds. */
  private static final long SMALL_TILE = 1 << 24;

  private Defects() {}

  /**
   * Returns the defects, in a mask of the image's size.
   *
   * @throws BadInputException if the options do not fit the image
   */
  public static Mask find(
      RandomAccessibleInterval<? extends RealType<?>> image, DefectOptions options) {
    return search(image, options).defects();
  }

  /** Finds the defects as {@link #find} does, counts each kind, and says what was left. */
  public static DefectReport search(
      RandomAccessibleInterval<? extends RealType<?>> image, DefectOptions options) {
    return RefusalTranslator.call(() -> report(image, options));
  }

  private static DefectReport report(
      RandomAccessibleInterval<? extends RealType<?>> image, DefectOptions options) {
    try (MonitoredRun monitored = new MonitoredRun(options.common)) {
      FillRequest common = options.common.request;
      long[] dimensions = image.dimensionsAsLongArray();
      AxisLayout layout = new AxisLayout(dimensions, common.layout);
      RunContext run = monitored.run();
      DefectSurvey survey =
          new DefectSurvey(image, layout, common.vectorial, options.criteria, run.part(0, 0.3));
      List<Finding> findings = new ArrayList<>(survey.findings());
      searchTiles(survey, image, run.part(0.3, 1)).forEach(findings::addAll);
      return DefectReport.of(dimensions, options.criteria, findings, survey.notes());
    }
  }

  /** Threads share small tiles among them, and work together on each large one. */
  private static List<List<Finding>> searchTiles(
      DefectSurvey survey, RandomAccessibleInterval<? extends RealType<?>> image, RunContext run) {
    int tiles = survey.tiles();
    List<List<Finding>> found =
        new ArrayList<>(Collections.nCopies(tiles, Collections.emptyList()));
    if (tiles > 1 && survey.bytesPerTile() < SMALL_TILE) {
      AtomicInteger done = new AtomicInteger();
      run.pool()
          .each(
              tiles,
              (tile, worker) -> {
                found.set(tile, survey.search(tile, image, RunContext.quiet(run.pool().solo())));
                run.progress((double) done.incrementAndGet() / tiles);
              });
    } else {
      for (int tile = 0; tile < tiles; tile++) {
        found.set(
            tile,
            survey.search(tile, image, run.part((double) tile / tiles, (tile + 1.0) / tiles)));
      }
    }
    return found;
  }

  /**
   * Finds defects and repairs them: shadows and wrong gains are divided out, and the rest is
   * filled.
   *
   * @param image the image to repair
   * @param options what to look for, or null for the defaults (nullable)
   * @return the repaired copy
   * @implNote op names='inpaint.repairDefects', type=Function
   */
  public static <T extends RealType<T>> RandomAccessibleInterval<T> repairDefects(
      RandomAccessibleInterval<T> image, @Nullable DefectOptions options) {
    DefectOptions given = options == null ? DefectOptions.defaults() : options;
    RandomAccessibleInterval<T> copy = RefusalTranslator.call(() -> ImageCopies.of(image));
    DefectReport found = search(image, given);
    found.correct(copy);
    Inpaint.inPlace(Method.AUTO, copy, found.lost(), given.common);
    return copy;
  }

  /** Runs {@code repairDefects} with the default options. */
  public static <T extends RealType<T>> RandomAccessibleInterval<T> repairDefects(
      RandomAccessibleInterval<T> image) {
    return repairDefects(image, null);
  }

  /**
   * Finds defects, such as hot pixels, cosmic rays, bad columns, gaps and corrupt frames.
   *
   * @param image the image to search
   * @param options what to look for, or null for the defaults (nullable)
   * @return a mask on the image's interval that is 255 at the defects
   * @implNote op names='inpaint.detectDefects', type=Function
   */
  public static <T extends RealType<T>> RandomAccessibleInterval<UnsignedByteType> detectDefects(
      RandomAccessibleInterval<T> image, @Nullable DefectOptions options) {
    Mask mask = find(image, options == null ? DefectOptions.defaults() : options);
    return RefusalTranslator.call(
        () -> ImageCopies.of(Views.translate(mask.asImage(), image.minAsLongArray())));
  }

  /** Runs {@code detectDefects} with the default options. */
  public static <T extends RealType<T>> RandomAccessibleInterval<UnsignedByteType> detectDefects(
      RandomAccessibleInterval<T> image) {
    return detectDefects(image, null);
  }

  /**
   * Returns the value at which an image is taken to saturate. That is its maximum if it has a
   * floating-point type, or if the maximum is the top of 8 or more bits, such as 4095. Otherwise it
   * is the top of the pixel type.
   */
  public static double fullScale(RandomAccessibleInterval<? extends RealType<?>> image) {
    try (MonitoredRun monitored = new MonitoredRun(InpaintOptions.defaults())) {
      return DefectSurvey.fullScale(image, monitored.run().pool());
    }
  }
}
