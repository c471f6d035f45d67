package lacuna.imagej.image;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import lacuna.image.SampleType;
import org.jspecify.annotations.Nullable;

/**
 * Planes of a sample type that ImageJ lacks, such as int32 or float64. {@link ImagePlusPixels}
 * takes them as they are. To ImageJ they look like a virtual stack of rounded 32-bit floats.
 */
final class TypedStack extends VirtualStack {
  final SampleType type;
  final Object[] planes;
  private final @Nullable String[] labels;
  private @Nullable ImageProcessor shown;

  TypedStack(int width, int height, SampleType type, Object[] planes) {
    super(width, height);
    this.type = type;
    this.planes = planes;
    labels = new String[planes.length];
    setBitDepth(32);
  }

  /** Returns an image's stack if it is of this kind. */
  static @Nullable TypedStack of(ImagePlus image) {
    return image.hasImageStack() && image.getImageStack() instanceof TypedStack
        ? (TypedStack) image.getImageStack()
        : null;
  }

  @Override
  public int size() {
    return planes.length;
  }

  @Override
  public int getSize() {
    return planes.length;
  }

  @Override
  public ImageProcessor getProcessor(int n) {
    float[] values = new float[getWidth() * getHeight()];
    for (int i = 0; i < values.length; i++) {
      double value = type.get(planes[n - 1], i);
      // What is finite must stay so, or it would count as missing.
      values[i] =
          (float)
              (Double.isFinite(value)
                  ? Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value))
                  : value);
    }
    ImageProcessor plane = new FloatProcessor(getWidth(), getHeight(), values, getColorModel());
    if (shown != null) {
      plane.setMinAndMax(shown.getMin(), shown.getMax());
    }
    return plane;
  }

  @Override
  public void update(@Nullable ImageProcessor plane) {
    super.update(plane);
    shown = plane == null ? shown : plane;
  }

  @Override
  public @Nullable String getSliceLabel(int n) {
    return labels[n - 1];
  }

  @Override
  public void setSliceLabel(@Nullable String label, int n) {
    labels[n - 1] = label;
  }
}
