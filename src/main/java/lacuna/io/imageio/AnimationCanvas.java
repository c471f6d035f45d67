package lacuna.io.imageio;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import lacuna.core.HeapGuard;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.io.OpacityChannel;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;

/**
 * Composes the frames of a GIF or an APNG, each of which may change only a part of the one before.
 */
final class AnimationCanvas {
  /** What becomes of a frame's rectangle before the next frame. */
  enum Disposal {
    KEEP,
    CLEAR,
    RESTORE
  }

  private static final int ALPHA = 3;

  private final int width;
  private final int height;
  private final SampleType type;
  private final double opaque;
  private final List<Object[]> frames = new ArrayList<>();

  /** Red, green, blue and opacity. */
  private final Object[] canvas = new Object[4];

  private boolean grey = true;

  AnimationCanvas(int width, int height, SampleType type, int frameCount) {
    this.width = width;
    this.height = height;
    this.type = type;
    opaque = type == SampleType.UINT8 ? 255 : 65535;
    HeapGuard.require(((double) width * height * type.bytes() + 64) * 4 * (frameCount + 2.0));
    Arrays.setAll(canvas, band -> type.allocate(width * height));
  }

  /**
   * Draws the next frame.
   *
   * @param over whether the canvas shows through where the frame is transparent
   */
  void add(BufferedImage frame, int left, int top, boolean over, Disposal disposal)
      throws UnreadableFileException {
    if (left < 0
        || top < 0
        || frame.getWidth() > width - left
        || frame.getHeight() > height - top) {
      throw UnreadableFileException.corrupt("a frame of its animation lies outside the picture");
    }
    Raster raster =
        (frame.getColorModel() instanceof IndexColorModel
                ? BufferedImagePlanes.expand(frame)
                : frame)
            .getRaster();
    int bands = raster.getNumBands();
    Object[] shown = copy(canvas);
    double[] pixel = new double[bands];
    for (int y = 0; y < raster.getHeight(); y++) {
      for (int x = 0; x < raster.getWidth(); x++) {
        int at = (top + y) * width + left + x;
        draw(raster.getPixel(x, y, pixel), over, shown, at);
        for (int band = 0; disposal != Disposal.RESTORE && band <= ALPHA; band++) {
          type.set(canvas[band], at, disposal == Disposal.KEEP ? type.get(shown[band], at) : 0);
        }
      }
    }
    frames.add(shown);
  }

  /** Porter and Duff's "over", or a plain copy. */
  private void draw(double[] pixel, boolean over, Object[] shown, int at) {
    double front = pixel.length % 2 == 0 ? pixel[pixel.length - 1] : opaque;
    double back = over ? type.get(shown[ALPHA], at) * (1 - front / opaque) : 0;
    for (int band = 0; band < ALPHA; band++) {
      double value = pixel[pixel.length < 3 ? 0 : band];
      type.set(
          shown[band],
          at,
          back == 0 ? value : (front * value + back * type.get(shown[band], at)) / (front + back));
      grey &= type.get(shown[band], at) == type.get(shown[0], at);
    }
    type.set(shown[ALPHA], at, front + back);
  }

  private Object[] copy(Object[] planes) {
    return Arrays.stream(planes).map(plane -> type.copy(plane, 0, width * height)).toArray();
  }

  /** Returns the frames as they are shown: grey if all are, and with opacity if that varies. */
  LazyImage build(double secondsPerFrame) throws UnreadableFileException {
    ImageMetadata metadata = new ImageMetadata();
    metadata.colour = !grey;
    metadata.frameInterval = secondsPerFrame;
    int perPixel = grey ? 2 : 4;
    Object[] planes =
        frames.stream()
            .flatMap(bands -> grey ? Stream.of(bands[0], bands[ALPHA]) : Arrays.stream(bands))
            .toArray();
    long[] size = new StackExtent("CT", perPixel, frames.size()).size(width, height);
    return OpacityChannel.resolve(
            LazyImage.ofPlanes(type, size, metadata, planes), perPixel, opaque)
        .inMemory();
  }
}
