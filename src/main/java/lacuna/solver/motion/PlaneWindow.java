package lacuna.solver.motion;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;

/** A rectangle of a film's planes. It may reach beyond their border. */
public final class PlaneWindow {
  /**
   * The side of the squares in which a plane is predicted, and the surroundings that each is given.
   */
  static final int TILE = 256;

  static final int MARGIN = 48;

  public final int left;
  public final int top;
  public final int width;
  public final int height;

  PlaneWindow(int left, int top, int width, int height) {
    this.left = left;
    this.top = top;
    this.width = width;
    this.height = height;
  }

  PlaneWindow move(int dx, int dy) {
    return new PlaneWindow(left + dx, top + dy, width, height);
  }

  /** Returns this window with a margin, as far as a film's planes reach. */
  PlaneWindow grow(int margin, Film film) {
    int x = Math.max(0, left - margin);
    int y = Math.max(0, top - margin);
    return new PlaneWindow(
        x,
        y,
        Math.min(film.width, left + width + margin) - x,
        Math.min(film.height, top + height + margin) - y);
  }

  int pixels() {
    return width * height;
  }

  /** Returns the index in this window of a pixel of the plane. */
  public int index(int x, int y) {
    return (y - top) * width + x - left;
  }

  /** Hands over the runs of a set within this window, in the plane whose first row is given. */
  void forEachRun(RunLengthMask set, int firstRow, StencilShape.SpanConsumer consumer) {
    for (int y = top; y < top + height; y++) {
      int row = firstRow + y;
      for (int run = set.seek(row, left); set.startsBefore(run, row, left + width); run++) {
        consumer.accept(y, Math.max(left, set.start(run)), Math.min(left + width, set.end(run)));
      }
    }
  }

  /** Returns the bounding box of a set within each tile of a plane that it touches. */
  static List<PlaneWindow> tiles(RunLengthMask set, int firstRow) {
    Map<Long, int[]> boxes = new TreeMap<>();
    new PlaneWindow(0, 0, set.size(0), set.size(1))
        .forEachRun(
            set,
            firstRow,
            (y, start, end) -> {
              for (int x = start; x < end; x = (x / TILE + 1) * TILE) {
                int[] box =
                    boxes.computeIfAbsent(
                        (long) (y / TILE) << 32 | x / TILE,
                        key -> new int[] {Integer.MAX_VALUE, y, 0, 0});
                box[0] = Math.min(box[0], x);
                box[2] = Math.max(box[2], Math.min(end, (x / TILE + 1) * TILE));
                box[3] = y + 1;
              }
            });
    return boxes.values().stream()
        .map(box -> new PlaneWindow(box[0], box[1], box[2] - box[0], box[3] - box[1]))
        .collect(Collectors.toList());
  }
}
