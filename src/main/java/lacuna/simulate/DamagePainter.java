package lacuna.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import lacuna.core.RunLengthMask;

/** Draws one plane's simulated damage, until it covers a share of the plane. */
public final class DamagePainter {
  private final MaskCanvas sheet;
  private final Random random;
  private final long goal;

  public DamagePainter(int width, int height, double share, long seed) {
    sheet = new MaskCanvas(width, height);
    random = new Random(seed);
    goal = Math.min(Math.max(1, Math.round(share * sheet.area())), sheet.area() - 1);
  }

  private boolean isDone() {
    return sheet.count() >= goal;
  }

  /** Draws gently curved lines, from two thirds to four thirds of a width thick. */
  public void scratches(double width) {
    double step = Math.max(4, width);
    while (!isDone()) {
      double x = random.nextDouble() * sheet.width - 0.5;
      double y = random.nextDouble() * sheet.height - 0.5;
      double angle = random.nextDouble() * 2 * Math.PI;
      double bend = 0.012 * random.nextGaussian();
      double pen = Math.max(1, width * (2 + 2 * random.nextDouble()) / 3);
      for (int left = 25 + random.nextInt(60); left > 0 && !isDone(); left--) {
        double nextX = x + step * Math.cos(angle);
        double nextY = y + step * Math.sin(angle);
        sheet.stroke(x, y, nextX, nextY, pen);
        x = nextX;
        y = nextY;
        angle += bend + 0.02 * random.nextGaussian();
      }
    }
  }

  /** Draws specks that are roughly round, from half to one and a half of a diameter across. */
  public void dust(double diameter) {
    while (!isDone()) {
      double x = random.nextInt(sheet.width);
      double y = random.nextInt(sheet.height);
      double across = Math.max(1, diameter * (0.5 + random.nextDouble()));
      for (int lobe = 0; lobe < 3; lobe++) {
        double dx = across * 0.5 * (random.nextDouble() - 0.5);
        double dy = across * 0.5 * (random.nextDouble() - 0.5);
        sheet.stroke(x, y, x + dx, y + dy, 0.75 * across);
      }
    }
  }

  /** Draws squares that keep apart, as far as the share leaves room for that. */
  public void squares(int side) {
    double pitch = Math.max(side, side * Math.sqrt(sheet.area() / (goal + 1.0)) / 1.15);
    int columns = (int) Math.max(1, sheet.width / pitch);
    int rows = (int) Math.max(1, sheet.height / pitch);
    for (int cell : shuffled(columns * rows)) {
      if (!isDone()) {
        int x = place(cell % columns, sheet.width / (double) columns, side);
        int y = place(cell / columns, sheet.height / (double) rows, side);
        sheet.rectangle(x, y, side, side);
      }
    }
    while (!isDone()) {
      int x = random.nextInt(sheet.width) - side / 2;
      sheet.rectangle(x, random.nextInt(sheet.height) - side / 2, side, side);
    }
  }

  private int place(int cell, double pitch, int side) {
    int room = (int) pitch - side;
    return (int) (cell * pitch) + (room > 1 ? 1 + random.nextInt(room - 1) : 0);
  }

  /** Drops blocks of a grid at random. Single pixels meet the share exactly. */
  public void loss(int side) {
    int columns = (sheet.width + side - 1) / side;
    long blocks = (long) columns * ((sheet.height + side - 1) / side);
    long wanted = Math.max(1, Math.round((double) goal * blocks / sheet.area()));
    for (long block = 0; block < blocks && goal > 0; block++) {
      if (random.nextDouble() * (blocks - block) < wanted) {
        sheet.rectangle((int) (block % columns) * side, (int) (block / columns) * side, side, side);
        wanted--;
      }
    }
  }

  /** Draws whole columns and rows. */
  public void lines(int thickness) {
    while (!isDone()) {
      if (sheet.height <= thickness || (sheet.width > thickness && random.nextBoolean())) {
        sheet.rectangle(random.nextInt(sheet.width), 0, thickness, sheet.height);
      } else {
        sheet.rectangle(0, random.nextInt(sheet.height), sheet.width, thickness);
      }
    }
  }

  /** Writes lines of text, evenly spread. They never overlap, so they cover a third at most. */
  public void text(String text, double height) {
    String capitals = StrokeFont.check(text) + " ";
    MaskCanvas trial = new MaskCanvas(sheet.width, (int) Math.min(2 * height, sheet.height));
    write(trial, capitals, 0, Math.min(height, trial.height) / 4, height);
    double needed = goal / (double) Math.max(1, trial.count());
    long lines = Math.max(1, Math.round(Math.min(needed, sheet.height / (1.4 * height))));
    double pitch = sheet.height / (double) lines;
    for (int line = 0; line < lines; line++) {
      double top = Math.max(0, (line + 0.5) * pitch - height / 2);
      write(sheet, capitals, random.nextInt(capitals.length()), top, height);
    }
  }

  private static void write(MaskCanvas sheet, String text, int first, double top, double height) {
    double unit = height / StrokeFont.HEIGHT;
    double pen = Math.max(1, Math.round(height / 7));
    // A pen of even width lies between pixel centres, so that upright strokes are equally thick.
    double centring = pen % 2 == 0 ? 0.5 : 0;
    for (int i = 0; i * StrokeFont.ADVANCE * unit < sheet.width; i++) {
      double left = Math.floor((i * StrokeFont.ADVANCE + 1) * unit) + centring;
      char character = text.charAt((first + i) % text.length());
      StrokeFont.draw(sheet, character, left, Math.floor(top) + centring, unit, pen);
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
    sheet.addTo(mask, plane);
  }
}
