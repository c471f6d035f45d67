package lacuna.engine;

import java.util.Arrays;
import java.util.List;
import lacuna.core.RunContext;
import lacuna.region.AuxiliaryImage;
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;
import lacuna.region.PiecewiseSolve;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.biharmonic.BiharmonicSolver;

/**
 * Runs an {@link InpaintingSolver} as a method. Such a solver relates only neighbouring pixels, so
 * holes that do not touch can be solved separately and in parallel.
 */
final class PiecewiseMethod implements InpaintingMethod {
  private final InpaintingSolver solver;
  private final List<MethodCapability> options;

  PiecewiseMethod(InpaintingSolver solver, MethodCapability... options) {
    this.solver = solver;
    this.options = Arrays.asList(options);
  }

  @Override
  public void fill(
      List<ImageVolume> volumes,
      FillRequest request,
      FillResult result,
      ErrorMap errors,
      RunContext run) {
    long[] dimensions = volumes.get(0).imageDimensions();
    AuxiliaryImage lambda =
        request.lambdaImage != null && denoises()
            ? new AuxiliaryImage("lambda image", request.lambdaImage, dimensions)
            : null;
    AuxiliaryImage truth =
        request.truth == null ? null : new AuxiliaryImage("truth image", request.truth, dimensions);
    PiecewiseSolve pieces = new PiecewiseSolve(solver, run);
    for (ImageVolume unbalanced : volumes) {
      ImageVolume volume = unbalanced.balanced();
      pieces.add(
          volume,
          lambda == null ? null : () -> volume.access(lambda),
          request.history || truth != null,
          truth == null ? null : () -> volume.intensities(truth));
    }
    result.outcome = pieces.solve();
    result.measure = solver.measure();
    result.traces = pieces.traces();
  }

  @Override
  public boolean accepts(MethodCapability option) {
    return options.contains(option);
  }

  @Override
  public boolean continuesSlopes() {
    return solver instanceof BiharmonicSolver;
  }

  @Override
  public boolean denoises() {
    return solver.denoises();
  }

  @Override
  public boolean keepsCounts() {
    return solver.keepsCounts();
  }

  @Override
  public boolean isConvex() {
    return solver.isConvex();
  }

  @Override
  public boolean isPlanar() {
    return solver.isPlanar();
  }
}
