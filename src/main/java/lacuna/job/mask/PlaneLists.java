package lacuna.job.mask;

import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.image.LazyImage;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import net.imglib2.Interval;

/**
 * Parses the lists of slices or frames that users type, such as {@code 5,9-11}, and makes masks
 * that cover those planes entirely.
 */
public final class PlaneLists {
  private static final Pattern RANGE =
      Pattern.compile("\\s*(\\d{1,9})\\s*(?:-\\s*(\\d{1,9})\\s*)?");

  private PlaneLists() {}

  /**
   * Returns the positions, from 0, in an option's list, or refuses it.
   *
   * @param count the most positions that there are
   */
  public static BitSet parse(String key, String list, int count, LazyImage image) {
    BitSet planes = new BitSet();
    for (String part : list.trim().isEmpty() ? new String[0] : list.split(",", -1)) {
      Matcher matcher = RANGE.matcher(part);
      if (!matcher.matches()) {
        throw new BadInputException(key + " must be a list such as 5,9-11, not \"" + list + "\".");
      }
      int first = Integer.parseInt(matcher.group(1));
      int last = matcher.group(2) == null ? first : Integer.parseInt(matcher.group(2));
      if (count == 1) {
        throw new BadInputException(
            ("The image (" + ImageShapes.inWords(image) + ") has no " + key + " to fill from.")
                + " Name another axis, or set the image's axes in Image > Properties.");
      } else if (first < 1 || last < first) {
        throw new BadInputException(
            key
                + " cannot take \""
                + part.trim()
                + "\". Count from 1, and write a range upwards, such as 9-11.");
      } else if (last > count) {
        throw new BadInputException(
            key + " must lie within 1-" + count + ", which \"" + part.trim() + "\" does not.");
      }
      planes.set(first - 1, last);
    }
    return planes;
  }

  /** Returns the mask of an image's whole planes at some positions along Z or T. */
  public static LazyMask mask(Interval image, int axis, BitSet positions) {
    long[] size = {image.dimension(X), image.dimension(Y), 1, 1, 1};
    size[axis] = positions.isEmpty() ? 1 : image.dimension(axis);
    return new LazyMask(
        size,
        part -> {
          Mask.Builder mask = Mask.builder(part.dimensionsAsLongArray());
          for (int plane = 0; plane < part.dimension(axis); plane++) {
            for (int y = 0;
                positions.get((int) part.min(axis) + plane) && y < part.dimension(Y);
                y++) {
              mask.add(plane, y, 0, (int) part.dimension(X));
            }
          }
          return mask.build();
        });
  }

  /** Returns the mask of one slice and frame of an image, both from 0, in all its channels. */
  public static LazyMask mask(Interval image, int slice, int frame) {
    BitSet slices = new BitSet();
    BitSet frames = new BitSet();
    slices.set(slice);
    frames.set(frame);
    return mask(image, Z, slices).intersect(mask(image, T, frames));
  }
}
