package lacuna.engine;

import lacuna.core.RunLengthMask;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;

/**
 * Presents an image that no method can fill directly as one that every method can. The coded image
 * has one more axis, the last, which holds a few channels for each plane of the original.
 */
interface ChannelCoding {
  /** Returns the coded form of the image, or of another like it, such as the undamaged truth. */
  RandomAccessibleInterval<? extends RealType<?>> encode(
      RandomAccessibleInterval<? extends RealType<?>> image);

  /** Returns the coded form of an image that holds a weight for each pixel. */
  RandomAccessibleInterval<? extends RealType<?>> encodeWeights(
      RandomAccessibleInterval<? extends RealType<?>> weights);

  /** Returns the coded form of a set of the image's pixels. */
  RunLengthMask encode(RunLengthMask pixels);

  /** Adapts the options that speak of intensities to the coded image. */
  void adapt(FillRequest coded);

  /** Brings some pixels of the filled coded image back into the image. */
  void decode(RandomAccessibleInterval<? extends RealType<?>> coded, RunLengthMask pixels);

  /** Turns the coded image's expected errors at some of the image's pixels into the image's. */
  void decodeErrors(Img<FloatType> coded, Img<FloatType> errors, RunLengthMask pixels);
}
