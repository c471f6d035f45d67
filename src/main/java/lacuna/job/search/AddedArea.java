package lacuna.job.search;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.core.RunLengthMask;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import net.imglib2.Interval;

/**
 * Pixels that a reviewer has marked because the search missed them. Immutable.
 *
 * <p>As text it is rectangles {@code x,y,width,height} joined by plus signs. An ending such as
 * {@code @0,3,1} gives the channel, slice and frame from 1, where 0 means all, as does no ending.
 */
public final class AddedArea {
  private static final Pattern RECTANGLE =
      Pattern.compile("(\\d{1,9},){2}[1-9]\\d{0,8},[1-9]\\d{0,8}");

  /** Each is x, y, width and height. */
  private final List<int[]> rectangles;

  private final int[] position;

  private AddedArea(List<int[]> rectangles, int[] position) {
    this.rectangles = rectangles;
    this.position = position.clone();
  }

  /** Takes the pixels of one plane's mask, of which there is at least one. */
  public static AddedArea of(Mask plane, int... position) {
    List<int[]> rectangles = new ArrayList<>();
    Map<List<Integer>, int[]> lastBySpan = new HashMap<>();
    plane.forEachRun(
        (only, y, x, length) -> {
          int[] above = lastBySpan.get(Arrays.asList(x, length));
          if (above != null && above[1] + above[3] == y) {
            above[3]++;
          } else {
            int[] rectangle = {x, y, length, 1};
            rectangles.add(rectangle);
            lastBySpan.put(Arrays.asList(x, length), rectangle);
          }
        });
    return new AddedArea(rectangles, position);
  }

  static AddedArea parse(String text) {
    String[] parts = (text.contains("@") ? text : text + "@0,0,0").split("@", 2);
    List<String> rectangles = Arrays.asList(parts[0].split("\\+", -1));
    if (!parts[1].matches("\\d{1,9}(,\\d{1,9}){2}")
        || !rectangles.stream().allMatch(one -> RECTANGLE.matcher(one).matches())) {
      throw new BadInputException(
          ("add does not know \"" + text + "\". List areas as x,y,width,height or")
              + " x,y,width,height@channel,slice,frame, apart by spaces.");
    }
    return new AddedArea(
        rectangles.stream().map(AddedArea::numbers).collect(Collectors.toList()),
        numbers(parts[1]));
  }

  private static int[] numbers(String list) {
    return Stream.of(list.split(",", -1)).mapToInt(Integer::parseInt).toArray();
  }

  /** Returns the channel, slice and frame from 1. A 0 means all. */
  public int[] position() {
    return position.clone();
  }

  /** Returns the pixels on the grid of one plane of an image. */
  public RunLengthMask pixels(Interval image) {
    int width = (int) image.dimension(X);
    int height = (int) image.dimension(Y);
    RunLengthMask.Builder pixels = new RunLengthMask.Builder(width, height);
    for (int[] box : rectangles) {
      for (int y = box[1]; box[0] < width && y < Math.min(height, box[1] + box[3]); y++) {
        pixels.add(y, box[0], Math.min(width, box[0] + box[2]));
      }
    }
    return pixels.build();
  }

  /** Returns whether the area applies in a plane of an image with so many colours in a channel. */
  public boolean isIn(Interval plane, int colours) {
    return IntStream.range(0, 3)
        .allMatch(
            k -> position[k] == 0 || position[k] == plane.min(C + k) / (k == 0 ? colours : 1) + 1);
  }

  @Override
  public String toString() {
    return rectangles.stream().map(AddedArea::joined).collect(Collectors.joining("+"))
        + (Arrays.stream(position).anyMatch(at -> at > 0) ? "@" + joined(position) : "");
  }

  private static String joined(int[] numbers) {
    return Arrays.stream(numbers).mapToObj(Integer::toString).collect(Collectors.joining(","));
  }
}
