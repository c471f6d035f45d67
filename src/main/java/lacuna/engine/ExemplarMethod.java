package lacuna.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import lacuna.core.EmptySourceException;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;
import lacuna.solver.MaskedVolume;
import lacuna.solver.auto.OutlierRejection;
import lacuna.solver.exemplar.ExemplarFill;

/** {@code exemplar}: fills each volume with texture that is copied from its known pixels. */
final class ExemplarMethod implements InpaintingMethod {
  @Override
  public boolean accepts(MethodCapability option) {
    return option == MethodCapability.SOURCE;
  }

  @Override
  public boolean copiesTexture() {
    return true;
  }

  @Override
  public boolean keepsCounts() {
    return false;
  }

  @Override
  public void fill(
      List<ImageVolume> volumes,
      FillRequest request,
      FillResult result,
      ErrorMap errors,
      RunContext run) {
    List<ExemplarFill> fills = new ArrayList<>();
    for (ImageVolume volume : volumes) {
      if (!volume.wantedInAnyChannel().isEmpty()) {
        MaskedVolume data = OutlierRejection.of(volume.balanced());
        // All planes have one seed, so that those which are alike are filled alike.
        fills.add(new ExemplarFill(data, allowed(volume, data, request), request.seed));
      }
    }
    if (fills.size() >= 2 * run.pool().threads()) {
      AtomicInteger done = new AtomicInteger();
      run.pool()
          .each(
              fills.size(),
              (i, worker) -> {
                fills.get(i).fill(RunContext.quiet(run.pool().solo()));
                run.progress((double) done.incrementAndGet() / fills.size());
              });
    } else {
      for (int i = 0; i < fills.size(); i++) {
        fills.get(i).fill(run.part((double) i / fills.size(), (i + 1.0) / fills.size()));
      }
    }
    if (!fills.isEmpty()) {
      result.notes.add(
          "The texture was copied from other parts of the image. It looks real but is not: do not"
              + " count or measure objects in it, and declare it in any figure.");
    }
  }

  /** Returns the pixels that may be copied, or refuses a volume that has none. */
  private static RunLengthMask allowed(ImageVolume volume, MaskedVolume data, FillRequest request) {
    RunLengthMask allowed = data.missingInAnyChannel().complement();
    if (allowed.isEmpty()) {
      throw new RefusedInputException(
          "No pixel is known in all channels, so there is nothing to copy. Use channels=separate.");
    }
    for (int c = 0; request.source != null && c < volume.channels(); c++) {
      allowed = allowed.intersect(volume.select(request.source, request.sourceDimensions, c));
      if (allowed.isEmpty()) {
        throw new EmptySourceException(
            "The source holds no known pixel in "
                + volume.describe(c)
                + ". Mark an undamaged area as the source, or leave it out.");
      }
    }
    return allowed;
  }
}
