package lacuna.region;

import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.core.RefusedInputException;
import lacuna.image.LengthUnits;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.ImgView;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.jspecify.annotations.Nullable;

/**
 * The axes and the spacing that an ImgPlus or a Dataset carries. Those classes are in
 * imagej-common, which Lacuna does not depend on, so they are asked by reflection: {@code
 * axis(d).type().getLabel()}, {@code axis(d).unit()} and {@code averageScale(d)}.
 */
public final class CalibratedAxes {
  private static final Map<String, Character> LETTERS = new HashMap<>();

  static {
    LETTERS.put("x", 'X');
    LETTERS.put("y", 'Y');
    LETTERS.put("z", 'Z');
    LETTERS.put("time", 'T');
    LETTERS.put("channel", 'C');
    LETTERS.put("unknown", '?');
  }

  /** The ImgPlus or the Dataset. */
  private final Object carrier;

  /** A letter and a scale for each of the image's axes, in its own order. */
  private final String letters;

  private final double[] scales;

  /** The image's axes with X and Y first. */
  private final int[] order;

  private CalibratedAxes(Object carrier, String letters, double[] scales) {
    this.carrier = carrier;
    this.letters = letters;
    this.scales = scales;
    order =
        IntStream.range(0, scales.length)
            .boxed()
            .sorted(Comparator.comparingInt(axis -> -"YX".indexOf(letters.charAt(axis))))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  /** Returns an image's axes, or null if it does not name them, or names no X and Y. */
  public static @Nullable CalibratedAxes of(RandomAccessibleInterval<?> image) {
    if (Arrays.stream(image.getClass().getMethods())
        .noneMatch(method -> method.getName().equals("averageScale"))) {
      return null;
    }
    StringBuilder letters = new StringBuilder();
    double[] scales = new double[image.numDimensions()];
    String[] units = new String[scales.length];
    try {
      for (int d = 0; d < scales.length; d++) {
        String label = String.valueOf(call(call(call(image, "axis", d), "type"), "getLabel"));
        char letter = LETTERS.getOrDefault(label.toLowerCase(Locale.ROOT), '-');
        letters.append(letter == '?' || letters.indexOf(String.valueOf(letter)) < 0 ? letter : '-');
        scales[d] = Math.abs(((Number) call(image, "averageScale", d)).doubleValue());
        units[d] = String.valueOf(call(call(image, "axis", d), "unit"));
      }
    } catch (ReflectiveOperationException e) {
      throw new RefusedInputException(
          "The axes of this "
              + image.getClass().getSimpleName()
              + " cannot be read ("
              + e
              + "). Name them with withLayout.");
    }
    // An axis without a name means what it does in a plain image.
    String defaults = scales.length <= 4 ? "XYZT" : "XYCZT";
    for (int d = letters.indexOf("?"); d >= 0; d = letters.indexOf("?")) {
      boolean free = d < defaults.length() && letters.indexOf(defaults.substring(d, d + 1)) < 0;
      letters.setCharAt(d, free ? defaults.charAt(d) : '-');
    }
    return letters.indexOf("X") < 0 || letters.indexOf("Y") < 0
        ? null
        : new CalibratedAxes(
            image, letters.toString(), inOneUnit(scales, units, letters.indexOf("X")));
  }

  /**
   * Converts lengths to the unit of x. Where either unit is not a known length, the number stays.
   */
  private static double[] inOneUnit(double[] scales, String[] units, int x) {
    double[] converted = scales.clone();
    for (int d = 0; d < scales.length; d++) {
      double factor = LengthUnits.metres(units[d]) / LengthUnits.metres(units[x]);
      converted[d] *= Double.isNaN(factor) ? 1 : factor;
    }
    return converted;
  }

  /**
   * Returns a copy of the image as an ImgPlus, with the name, the axes and the calibration of the
   * original.
   */
  @SuppressWarnings("unchecked") // An ImgPlus has the pixel type of the image that it wraps.
  public <T extends RealType<T>> RandomAccessibleInterval<T> attachTo(
      RandomAccessibleInterval<T> copy) {
    try {
      boolean dataset =
          Arrays.stream(carrier.getClass().getMethods())
              .anyMatch(method -> method.getName().equals("getImgPlus"));
      Object original = dataset ? call(carrier, "getImgPlus") : carrier;
      Img<T> pixels = copy instanceof Img ? (Img<T>) copy : ImgView.wrap(copy);
      // ImgPlus(Img, ImgPlusMetadata) copies the axes, and an ImgPlus is its own metadata.
      for (Class<?> type = original.getClass(); type != null; type = type.getSuperclass()) {
        for (Constructor<?> constructor : type.getConstructors()) {
          Class<?>[] parameters = constructor.getParameterTypes();
          if (parameters.length == 2
              && parameters[0] == Img.class
              && parameters[1].isInstance(original)) {
            return (RandomAccessibleInterval<T>) constructor.newInstance(pixels, original);
          }
        }
      }
      return copy;
    } catch (ReflectiveOperationException e) {
      throw new RefusedInputException(
          "The axes of this "
              + carrier.getClass().getSimpleName()
              + " cannot be copied ("
              + e
              + "). Use Inpaint.inPlace on a copy of it.");
    }
  }

  private static Object call(Object target, String name, Object... axis)
      throws ReflectiveOperationException {
    Class<?>[] types = axis.length == 0 ? new Class<?>[0] : new Class<?>[] {int.class};
    java.lang.reflect.Method method = target.getClass().getMethod(name, types);
    // A public method of a class that is not public, as axis types are, is otherwise out of reach.
    method.setAccessible(true);
    return method.invoke(target, axis);
  }

  /** Returns the letters of the axes of {@link #planeFirst}. */
  public String layout() {
    return Arrays.stream(order)
        .mapToObj(axis -> letters.substring(axis, axis + 1))
        .collect(Collectors.joining());
  }

  /**
   * Returns the spacing of {@link #planeFirst}. Only lengths count: other axes get that along x.
   */
  public double[] spacing() {
    double x = usable(scales[order[0]], 1);
    return Arrays.stream(order)
        .mapToDouble(axis -> "YZ".indexOf(letters.charAt(axis)) >= 0 ? usable(scales[axis], x) : x)
        .toArray();
  }

  /** Returns the spacing in the image's own order, if its axes are given other letters. */
  public double[] spacingUnder(String layout) {
    double x = usable(scales[0], 1);
    return IntStream.range(0, Math.min(layout.length(), scales.length))
        .mapToDouble(
            axis ->
                "YZ".indexOf(layout.charAt(axis)) >= 0 && "XYZ".indexOf(letters.charAt(axis)) >= 0
                    ? usable(scales[axis], x)
                    : x)
        .toArray();
  }

  private static double usable(double scale, double fallback) {
    return scale > 0 && Double.isFinite(scale) ? scale : fallback;
  }

  /** Returns the index of a lettered axis in the image's own order, or -1 if it has none. */
  public int axis(char letter) {
    return letters.indexOf(letter);
  }

  /** Returns whether the image's first two axes are X and Y. */
  public boolean isPlaneFirst() {
    return letters.startsWith("XY");
  }

  /** Returns a view with X and Y first, of the image or of another with its axes. */
  public <T> RandomAccessibleInterval<T> planeFirst(RandomAccessibleInterval<T> image) {
    return isPlaneFirst() ? image : reorder(image, order);
  }

  /** Undoes {@link #planeFirst}. */
  public <T> RandomAccessibleInterval<T> inOwnOrder(RandomAccessibleInterval<T> planeFirst) {
    int[] inverse = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      inverse[order[k]] = k;
    }
    return isPlaneFirst() ? planeFirst : reorder(planeFirst, inverse);
  }

  /**
   * Returns a view of a mask with the axes of {@link #planeFirst}, matched by their names, and of
   * size 1 along those that it lacks. A mask with an axis that the image lacks is refused.
   */
  public <T> RandomAccessibleInterval<T> align(
      RandomAccessibleInterval<T> mask, CalibratedAxes own) {
    StringBuilder unused = new StringBuilder(own.letters);
    RandomAccessibleInterval<T> view = mask;
    int[] sources = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      sources[k] = unused.indexOf(layout().substring(k, k + 1));
      if (sources[k] < 0) {
        sources[k] = view.numDimensions();
        view = Views.addDimension(view, 0, 0);
      } else {
        unused.setCharAt(sources[k], ' ');
      }
    }
    if (!unused.toString().trim().isEmpty()) {
      throw new RefusedInputException(
          "The mask has the axes "
              + own.letters
              + " but the image has "
              + letters
              + ". Give the mask only axes that the image has.");
    }
    return reorder(view, sources);
  }

  /** Returns a view whose axis k is axis {@code sources[k]} of an image. */
  private static <T> RandomAccessibleInterval<T> reorder(
      RandomAccessibleInterval<T> image, int[] sources) {
    List<Integer> current = IntStream.range(0, sources.length).boxed().collect(Collectors.toList());
    RandomAccessibleInterval<T> view = image;
    for (int k = 0; k < sources.length; k++) {
      int at = current.indexOf(sources[k]);
      view = at == k ? view : Views.permute(view, at, k);
      Collections.swap(current, at, k);
    }
    return view;
  }
}
