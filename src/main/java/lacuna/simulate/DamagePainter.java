package lacuna.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import lacuna.core.RunLengthMask;

/** Draws one plane's simulated damage, until it covers a share of the plane. */
public final class DamagePainter {
  private final MaskCanvas canvas;
  private final Random random;
  private final long targetPixels;

  public DamagePainter(int width, int height, double share, long seed) {
    canvas = new MaskCanvas(width, height);
    random = new Random(seed);
    targetPixels = Math.min(Math.max(1, Math.round(share * canvas.area())), canvas.area() - 1);
  }

  private boolean isDone() {
    return canvas.count() >= targetPixels;
  }

  /** Draws gently curved lines, from two thirds to four thirds of a width thick. */
  public void scratches(double width) {
    double step = Math.max(4, width);
    while (!isDone()) {
      double x = random.nextDouble() * canvas.width - 0.5;
      double y = random.nextDouble() * canvas.height - 0.5;
      double angle = random.nextDouble() * 2 * Math.PI;
      double bend = 0.012 * random.nextGaussian();
      double thickness = Math.max(1, width * (2 + 2 * random.nextDouble()) / 3);
      for (int left = 25 + random.nextInt(60); left > 0 && !isDone(); left--) {
        double nextX = x + step * Math.cos(angle);
        double nextY = y + step * Math.sin(angle);
        canvas.stroke(x, y, nextX, nextY, thickness);
        x = nextX;
        y = nextY;
        angle += bend + 0.02 * random.nextGaussian();
      }
    }
  }

  /** Draws specks that are roughly round, from half to one and a half of a diameter across. */
  public void dust(double diameter) {
    while (!isDone()) {
      double x = random.nextInt(canvas.width);
      double y = random.nextInt(canvas.height);
      double across = Math.max(1, diameter * (0.5 + random.nextDouble()));
      for (int lobe = 0; lobe < 3; lobe++) {
        double dx = across * 0.5 * (random.nextDouble() - 0.5);
        double dy = across * 0.5 * (random.nextDouble() - 0.5);
        canvas.stroke(x, y, x + dx, y + dy, 0.75 * across);
      }
    }
  }

  /** Draws squares that keep apart, as far as the share leaves room for that. */
  public void squares(int side) {
    double pitch = Math.max(side, side * Math.sqrt(canvas.area() / (targetPixels + 1.0)) / 1.15);
    int columns = (int) Math.max(1, canvas.width / pitch);
    int rows = (int) Math.max(1, canvas.height / pitch);
    for (int cell : shuffled(columns * rows)) {
      if (!isDone()) {
        int x = place(cell % columns, canvas.width / (double) columns, side);
        int y = place(cell / columns, canvas.height / (double) rows, side);
        canvas.rectangle(x, y, side, side);
      }
    }
    while (!isDone()) {
      int x = random.nextInt(canvas.width) - side / 2;
      canvas.rectangle(x, random.nextInt(canvas.height) - side / 2, side, side);
    }
  }

  private int place(int cell, double pitch, int side) {
    int room = (int) pitch - side;
    return (int) (cell * pitch) + (room > 1 ? 1 + random.nextInt(room - 1) : 0);
  }

  /** Drops blocks of a grid at random. Single pixels meet the share exactly. */
  public void loss(int side) {
    int columns = (canvas.width + side - 1) / side;
    long blocks = (long) columns * ((canvas.height + side - 1) / side);
    long wanted = Math.max(1, Math.round((double) targetPixels * blocks / canvas.area()));
    for (long block = 0; block < blocks && targetPixels > 0; block++) {
      if (random.nextDouble() * (blocks - block) < wanted) {
        canvas.rectangle(
            (int) (block % columns) * side, (int) (block / columns) * side, side, side);
        wanted--;
      }
    }
  }

  /** Draws whole columns and rows. */
  public void lines(int thickness) {
    while (!isDone()) {
      if (canvas.height <= thickness || (canvas.width > thickness && random.nextBoolean())) {
        canvas.rectangle(random.nextInt(canvas.width), 0, thickness, canvas.height);
      } else {
        canvas.rectangle(0, random.nextInt(canvas.height), canvas.width, thickness);
      }
    }
  }

  /** Writes lines of text, evenly spread. They never overlap, so they cover a third at most. */
  public void text(String text, double height) {
    String capitals = StrokeFont.check(text) + " ";
    MaskCanvas trial = new MaskCanvas(canvas.width, (int) Math.min(2 * height, canvas.height));
    write(trial, capitals, 0, Math.min(height, trial.height) / 4, height);
    double needed = targetPixels / (double) Math.max(1, trial.count());
    long lines = Math.max(1, Math.round(Math.min(needed, canvas.height / (1.4 * height))));
    double pitch = canvas.height / (double) lines;
    for (int line = 0; line < lines; line++) {
      double top = Math.max(0, (line + 0.5) * pitch - height / 2);
      write(canvas, capitals, random.nextInt(capitals.length()), top, height);
    }
  }

  private static void write(MaskCanvas canvas, String text, int first, double top, double height) {
    double unit = height / StrokeFont.HEIGHT;
    double thickness = Math.max(1, Math.round(height / 7));
    // A stroke of even thickness lies between pixel centres, so that upright strokes are equally
    // thick.
    double centring = thickness % 2 == 0 ? 0.5 : 0;
    for (int i = 0; i * StrokeFont.ADVANCE * unit < canvas.width; i++) {
      double left = Math.floor((i * StrokeFont.ADVANCE + 1) * unit) + centring;
      char character = text.charAt((first + i) % text.length());
      StrokeFont.draw(canvas, character, left, Math.floor(top) + centring, unit, thickness);
    }
  }

  private List<Integer> shuffled(int count) {
    List<Integer> order = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      order.add(i);
    }
    Collections.shuffle(order, random);
    return order;
  }

  /** Adds what was drawn to one plane of a mask. */
  public void addTo(RunLengthMask.Builder mask, int plane) {
    canvas.addTo(mask, plane);
  }
}
