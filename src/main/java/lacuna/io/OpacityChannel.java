package lacuna.io;

import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;

/**
 * Handles the alpha channel of an image that is being read. If every pixel is opaque, the channel
 * is dropped. Otherwise it is kept as the last channel, and a note tells the user so.
 */
public final class OpacityChannel {
  private OpacityChannel() {}

  /**
   * Returns an image whose opacity is a channel only if it varies.
   *
   * @param perPixel the number of channels that the file stores as one pixel
   * @param opaque the value of the last of those where a pixel is opaque, or NaN if it is no
   *     opacity
   */
  public static LazyImage resolve(LazyImage image, int perPixel, double opaque) {
    ImageMetadata metadata = image.metadata;
    int groups = image.channels() / perPixel;
    metadata.transparent =
        !Double.isNaN(opaque)
            && !SampleScans.all(
                image.selectChannels(groups, c -> (c + 1) * perPixel - 1),
                value -> value == opaque);
    int kept = Double.isNaN(opaque) || metadata.transparent ? perPixel : perPixel - 1;
    metadata.rgb = metadata.colour && kept == 3;
    if (metadata.transparent) {
      metadata.notes.add("is partly transparent; its opacity is read as its last channel.");
    }
    return kept == perPixel
        ? image
        : image.selectChannels(groups * kept, c -> c / kept * perPixel + c % kept);
  }
}
