package lacuna.imagej.brush;

import java.awt.Rectangle;
import java.awt.geom.Line2D;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;

/** The pixels under a round brush. */
public final class StrokeMasks {
  private static final int FARTHEST = 1 << 24;

  private StrokeMasks() {}

  /** Returns the pixels of a plane within half a brush of a path, given as x,y,x,y and so on. */
  public static Mask paint(String path, int size, int width, int height) {
    int[] points = parse(path);
    Mask.Builder mask = Mask.builder(width, height);
    int reach = size / 2;
    for (int i = 0; i < points.length; i += 2) {
      int before = Math.max(0, i - 2);
      Rectangle box = new Rectangle(points[before], points[before + 1], 0, 0);
      box.add(points[i], points[i + 1]);
      box.setBounds(
          box.x - reach, box.y - reach, box.width + 2 * reach + 1, box.height + 2 * reach + 1);
      box = box.intersection(new Rectangle(width, height));
      for (int y = box.y; y < box.y + box.height; y++) {
        int first = 0;
        int count = 0;
        for (int x = box.x; x < box.x + box.width; x++) {
          double squared =
              Line2D.ptSegDistSq(
                  points[before], points[before + 1], points[i], points[i + 1], x, y);
          if (4 * squared <= (double) size * size) {
            first = count++ == 0 ? x : first;
          }
        }
        mask.add(0, y, first, count);
      }
    }
    return mask.build();
  }

  private static int[] parse(String path) {
    String[] words = path.split(",", -1);
    int[] points = new int[words.length];
    boolean valid = words.length % 2 == 0;
    for (int i = 0; valid && i < words.length; i++) {
      valid = words[i].trim().matches("-?\\d{1,8}");
      points[i] = valid ? Integer.parseInt(words[i].trim()) : 0;
      valid &= Math.abs(points[i]) < FARTHEST;
    }
    if (!valid) {
      throw new BadInputException(
          "stroke must be pairs of whole pixel positions, such as 10,20,14,22, not \""
              + path
              + "\".");
    }
    return points;
  }
}
