package lacuna.engine;

import java.util.Objects;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.region.ErrorMap;
import lacuna.region.MaskedImage;
import lacuna.region.PlaneGeometry;
import lacuna.region.RowAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/**
 * Fills a colour mosaic or an image of phases, by filling the form that a {@link ChannelCoding}
 * gives it.
 */
final class CodedFill {
  private final FillRequest request;
  private final MaskedImage image;
  private final long[] dimensions;
  private final ChannelCoding coding;
  private final RandomAccessibleInterval<? extends RealType<?>> coded;
  private final RunLengthMask wanted;

  /** The pixels that the fill changes. */
  private final RunLengthMask changed;

  /** The fill of the coded image. */
  final FillRun run;

  CodedFill(
      FillPlan plan, RandomAccessibleInterval<? extends RealType<?>> pixels, MaskedImage image) {
    request = plan.request;
    if (request.bayer && request.period > 0) {
      throw new RefusedInputException(
          "A colour mosaic does not wrap around. Give bayer or period, not both.");
    }
    this.image = image;
    dimensions = pixels.dimensionsAsLongArray();
    if (dimensions.length < 2) {
      throw new RefusedInputException(
          "bayer and period need an image with two axes or more. Use Views.addDimension.");
    }
    coding =
        request.bayer
            ? new MosaicCoding(pixels)
            : new PhaseCoding(image, RowAccess.of(pixels), request);
    coded = coding.encode(pixels);
    long[] codedDimensions = coded.dimensionsAsLongArray();
    wanted = image.wholeMask();

    FillRequest inner = request.copy();
    // The image's own channels become unrelated images, and the new axis is the channel axis.
    inner.layout = image.letters().replace('C', '-') + 'C';
    inner.vectorial = true;
    inner.labels = new boolean[] {false};
    inner.uncertainty = plan.method.accepts(MethodCapability.UNCERTAINTY);
    RunLengthMask data = RunLengthMask.all(wanted.size());
    if (request.ignored != null) {
      data =
          data.minus(PlaneGeometry.expand(request.ignored, request.ignoredDimensions, dimensions));
    }
    changed = plan.method.denoises() ? data.union(wanted) : wanted;
    inner.ignored = coding.encode(data).complement();
    inner.ignoredDimensions = codedDimensions;
    if (request.source != null) {
      inner.source =
          coding.encode(PlaneGeometry.expand(request.source, request.sourceDimensions, dimensions));
      inner.sourceDimensions = codedDimensions;
    }
    inner.lambdaImage =
        request.lambdaImage == null ? null : coding.encodeWeights(request.lambdaImage);
    inner.truth = request.truth == null ? null : coding.encode(request.truth);
    coding.adapt(inner);
    run = new FillRun(new FillPlan(plan.key, inner), coded, coding.encode(wanted), codedDimensions);
  }

  FillResult fill(RunContext context) {
    FillResult result = run.fill(context);
    coding.decode(coded, changed);
    result.parameters.put("channels", "separate");
    if (request.bayer) {
      result.parameters.put("bayer", true);
    } else {
      result.parameters.put("period", request.period);
    }
    if (result.uncertainty != null) {
      ErrorMap errors = new ErrorMap(image, true);
      coding.decodeErrors(result.uncertainty, Objects.requireNonNull(errors.image()), wanted);
      result.sumErrors(image, errors, channel -> true);
      result.uncertainty = request.uncertainty ? errors.image() : null;
    }
    return result;
  }
}
