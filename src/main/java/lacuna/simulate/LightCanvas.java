package lacuna.simulate;

import java.util.function.DoubleBinaryOperator;

/** A plane on which light adds up. */
final class LightCanvas {
  final float[] light;
  private final int width;
  private final int height;

  LightCanvas(int width, int height) {
    this.width = width;
    this.height = height;
    light = new float[width * height];
  }

  /** Adds a function of x and y within a distance of a point. */
  void add(double centreX, double centreY, double radius, DoubleBinaryOperator shade) {
    for (int y = (int) Math.max(0, centreY - radius); y < height && y <= centreY + radius; y++) {
      double half = Math.sqrt(Math.max(0, radius * radius - (y - centreY) * (y - centreY)));
      for (int x = (int) Math.max(0, centreX - half); x < width && x <= centreX + half; x++) {
        light[y * width + x] += (float) shade.applyAsDouble(x, y);
      }
    }
  }

  /** Adds a point of light, shared among the four nearest pixels. */
  void spot(double x, double y, double amount) {
    int left = (int) Math.floor(x);
    int top = (int) Math.floor(y);
    for (int j = Math.max(0, top); j <= top + 1 && j < height; j++) {
      for (int i = Math.max(0, left); i <= left + 1 && i < width; i++) {
        light[j * width + i] += (float) (amount * (1 - Math.abs(x - i)) * (1 - Math.abs(y - j)));
      }
    }
  }

  /** Blurs as a lens would, with a binomial kernel whose σ is one pixel. */
  void defocus() {
    for (int pass = 0; pass < 2; pass++) {
      for (int y = 0; y < height; y++) {
        smooth(y * width, 1, width);
      }
      for (int x = 0; x < width; x++) {
        smooth(x, width, height);
      }
    }
  }

  private void smooth(int first, int stride, int count) {
    float before = light[first];
    for (int i = 0, at = first; i < count; i++, at += stride) {
      float own = light[at];
      light[at] = (before + 2 * own + (i + 1 < count ? light[at + stride] : own)) / 4;
      before = own;
    }
  }
}
