package lacuna.detect.spots;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A random sensor, and the processing that follows it: photon noise, gain, read noise, filters,
 * clipping, rounding, compression and annotations. None of this is a defect.
 */
final class SimulatedCamera {
  /** The range to which values are clipped. */
  double low = Double.NEGATIVE_INFINITY;

  double high = Double.POSITIVE_INFINITY;

  /** Whether values are whole numbers. */
  boolean whole;

  /** Whether the image holds single photons, and little else. */
  final boolean photons;

  private final SimulatedRandom random;
  private final List<UnaryOperator<SquareImage>> stages = new ArrayList<>();

  /** The image of the first frame so far, to which each new stage is adjusted. */
  private SquareImage image;

  SimulatedCamera(SimulatedRandom random, SquareImage light, boolean diffraction) {
    this.random = random;
    image = light;
    photons = !diffraction && random.chance(0.11);
    if (diffraction) {
      double dose = 1000 * random.logUniform(0.1, 500);
      add(frame -> frame.map(value -> random.poisson(dose * value)));
      if (random.chance(0.25)) {
        amplify();
      }
      double gain = random.chance(0.7) ? 1 : random.logUniform(0.3, 10);
      add(frame -> frame.map(value -> gain * value));
      whole = gain == 1 || random.chance(0.6);
      low = 0;
    } else if (!photons && random.chance(0.02)) {
      // A computed image has no noise.
      double scale = random.logUniform(30, 3e4);
      whole = random.chance(0.5);
      add(frame -> frame.map(value -> scale * value));
    } else if (random.chance(0.14)) {
      // A detector that counts photons, behind optics.
      expose();
      whole = true;
      low = 0;
    } else {
      expose();
      if (random.chance(0.9)) {
        amplify();
      }
      process();
      store();
    }
    if (whole) {
      add(frame -> frame.map(this::stored));
    }
    if (!diffraction && random.chance(0.06)) {
      annotate();
    }
  }

  private void add(UnaryOperator<SquareImage> stage) {
    stages.add(stage);
    image = stage.apply(image);
  }

  SquareImage firstFrame() {
    return image;
  }

  SquareImage anotherFrame(SquareImage light) {
    SquareImage frame = light;
    for (UnaryOperator<SquareImage> stage : stages) {
      frame = stage.apply(frame);
    }
    return frame;
  }

  double stored(double value) {
    return Math.max(low, Math.min(high, whole ? Math.rint(value) : value));
  }

  private void expose() {
    if (photons) {
      double ground = random.logUniform(0.002, 1);
      double mean = image.quantile(0.3) / 2 + image.quantile(0.8) / 2 + ground;
      double dose = random.logUniform(0.0005 + 8.0 / (image.side * image.side), 1) / mean;
      add(frame -> frame.map(value -> random.poisson(dose * (value + ground))));
      return;
    }
    boolean absorbing = random.chance(0.3);
    double opacity = random.logUniform(0.05, 4);
    double ground = random.chance(0.1) ? random.logUniform(1, 1000) : random.logUniform(1e-3, 1);
    double dose = random.logUniform(4, 1e5) / (absorbing ? 1 : 1 + ground / 10);
    add(
        frame ->
            frame.map(
                value ->
                    random.poisson(
                        dose * (absorbing ? Math.exp(-opacity * value) : value + ground))));
  }

  /** Multiplies each photon by a random gain, and adds the noise of reading out. */
  private void amplify() {
    if (random.chance(photons ? 0.8 : 0.3)) {
      double shape = random.chance(0.4) ? random.logUniform(8, 2000) : random.logUniform(0.7, 8);
      add(frame -> frame.map(count -> random.gamma(count * shape) / shape));
    }
    if (random.chance(0.12)) {
      double speckle = random.logUniform(0.03, 0.5);
      add(frame -> frame.map(value -> value * random.logNormal(speckle)));
    }
    if (random.chance(0.2)) {
      // A scanning detector's response lasts into the next pixels, and an intensifier spreads it.
      double lag = random.uniform(0.05, 0.7);
      double spread = random.chance(0.4) ? random.uniform(0.3, 0.9) : 0;
      add(
          frame ->
              spread > 0
                  ? frame.blurred(spread, spread)
                  : SquareImage.of(
                      frame.side,
                      (x, y) ->
                          frame.at(x, y) + lag * (frame.at(x - 1, y) + lag * frame.at(x - 2, y))));
    }
    if (random.chance(0.8)) {
      // The read noise of a CMOS sensor differs from pixel to pixel.
      double noise = photons ? random.logUniform(0.005, 0.3) : random.logUniform(0.3, 20);
      double tail = random.chance(0.3) ? random.uniform(0.1, 0.45) : 0;
      double rowNoise = random.chance(0.2) ? noise * random.logUniform(0.1, 2) : 0;
      add(
          frame -> {
            SquareImage read =
                frame.map(
                    value ->
                        value + noise * random.normal() * (tail > 0 ? random.logNormal(tail) : 1));
            for (float[] row : read.rows) {
              float offset = (float) (rowNoise * random.normal());
              for (int x = 0; x < row.length; x++) {
                row[x] += offset;
              }
            }
            return read;
          });
    }
  }

  private void process() {
    double sigma = random.uniform(0.35, 1.3);
    double amount = random.logUniform(0.3, 3);
    double zoom = random.logUniform(1, 4);
    double turn = random.chance(0.5) ? 0 : random.uniform(0, 0.3);
    switch (random.choice(60, 18, 7, 7, 2, 6)) {
      case 1 -> add(frame -> frame.blurred(sigma, sigma));
      case 2 ->
          add(
              frame -> {
                SquareImage soft = frame.blurred(sigma / 1.5, sigma / 1.5);
                return soft.plus(amount, soft.plus(-1, soft.blurred(2 * sigma, 2 * sigma)));
              });
      case 3 ->
          add(
              frame ->
                  SquareImage.of(
                      frame.side,
                      (x, y) -> frame.interpolated((x + turn * y) / zoom, (y + turn * x) / zoom)));
      case 4 ->
          add(
              frame ->
                  SquareImage.of(
                      frame.side, (x, y) -> frame.at((int) (x / zoom), (int) (y / zoom))));
      case 5 -> {
        // A display's gamma or, above 1, the sharpening of peaks by deconvolution.
        double power = random.logUniform(0.4, 2.2);
        double scale = Math.max(1e-3, image.quantile(0.99));
        double smoothing = power > 1 ? sigma + 0.2 : 0;
        add(
            frame ->
                frame
                    .blurred(smoothing, smoothing)
                    .map(value -> scale * Math.pow(Math.max(0, value / scale), power)));
      }
      default -> {}
    }
  }

  private void store() {
    boolean subtracted = random.chance(0.18);
    double black = subtracted ? image.quantile(random.uniform(0.02, 0.97)) : image.quantile(0);
    if (random.chance(0.4)) {
      double white = image.quantile(random.chance(0.7) ? 1 : random.uniform(0.4, 0.998));
      double pedestal = subtracted || random.chance(0.4) ? 0 : random.logUniform(1, 150);
      double range = (random.chance(0.5) ? 1 : random.logUniform(0.08, 1)) * (255 - pedestal);
      double gain = range / Math.max(white - black, 0.5);
      low = 0;
      high = 255;
      whole = true;
      add(frame -> frame.map(value -> stored(pedestal + gain * (value - black))));
      if (random.chance(0.3)) {
        double coarseness = random.logUniform(0.5, 10);
        add(frame -> JpegLoss.of(frame, coarseness).map(this::stored));
      }
      if (random.chance(0.25)) {
        // The sum of three colours.
        double chroma = random.logUniform(0.2, 2);
        high = 3 * 255;
        add(
            frame ->
                frame.map(value -> 3 * value + (value % 255 > 0 ? chroma * random.normal() : 0)));
      }
      return;
    }
    double gain =
        random.chance(0.35) ? 1 : random.logUniform(photons ? 1 : 0.2, photons ? 300 : 30);
    double offset =
        subtracted ? -gain * black : random.chance(0.5) ? 0 : random.logUniform(10, 3000);
    whole = random.chance(0.8);
    low = subtracted || (whole && random.chance(0.8)) ? 0 : low;
    if (random.chance(0.1)) {
      high = Math.rint(1 + offset + gain * image.quantile(1) * random.logUniform(0.6, 5));
      high = Math.max(high, offset + gain * image.quantile(0.9) + 5);
    }
    add(frame -> frame.map(value -> stored(offset + gain * value)));
  }

  /** Pads a side, masks all but a disc, or writes a line of text with a scale bar. */
  private void annotate() {
    int side = image.side;
    double darkest = random.chance(0.5) ? Math.min(0, image.quantile(0)) : image.quantile(0);
    if (random.chance(0.4)) {
      double u = side * random.uniform(-0.5, 1.5);
      double radius = Math.abs(u - side / 2.0) + side * random.uniform(0.2, 0.6);
      add(
          frame ->
              SquareImage.of(
                  side,
                  (x, y) -> Math.hypot(x - u, y - side / 2.0) > radius ? darkest : frame.at(x, y)));
      return;
    }
    double ink = high < 1000 ? high : image.quantile(1);
    boolean boxed = random.chance(0.5);
    int size = 2 + random.below(5);
    int top = random.below(side - 2 * size);
    int left = random.below(side / 2);
    SquareImage text = text(side, left, top, size);
    SquareImage cover = random.chance(0.4) ? text.blurred(0.4, 0.4).stretched() : text;
    add(
        frame ->
            SquareImage.of(
                side,
                (x, y) -> {
                  boolean inBox = boxed && x > left - 5 && Math.abs(y - top - size) < 2 * size + 2;
                  double paper = inBox ? darkest : frame.at(x, y);
                  return stored(paper + Math.min(1, cover.at(x, y)) * (ink - paper));
                }));
  }

  /** Returns glyphs of a few strokes between the points of a 3 × 3 grid, and full stops. */
  private SquareImage text(int side, int left, int top, int size) {
    SquareImage text = new SquareImage(side);
    int end = left + (size + 3) * (3 + random.below(15));
    for (int x = left; x < end; x += size + 3) {
      int strokes = random.chance(0.25) ? 0 : 2 + random.below(4);
      text.add(x + size / 2, top + 2 * size, strokes == 0 && random.chance(0.6) ? 1 : 0);
      int from = random.below(9);
      for (; strokes > 0; strokes--) {
        int to = random.chance(0.4) ? random.below(9) : (from + 3 * (1 + random.below(2))) % 9;
        for (double t = 0; t <= 1; t += 0.0625) {
          text.add(
              x + (int) (size / 2.0 * (from % 3 + t * (to % 3 - from % 3))),
              top + (int) (size * (from / 3 + t * (to / 3 - from / 3))),
              1);
        }
        from = to;
      }
    }
    return text.map(count -> Math.min(1, count));
  }
}
