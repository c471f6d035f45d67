package lacuna.engine;

import java.util.Arrays;
import java.util.List;
import lacuna.core.RunContext;
import lacuna.region.AuxiliaryImage;
import lacuna.region.ImageVolume;
import lacuna.region.PiecewiseSolve;
import lacuna.solver.InpaintingSolver;

/** A method whose solver couples only neighbouring pixels, so that holes are solved apart. */
final class PiecewiseMethod implements InpaintingMethod {
  private final InpaintingSolver solver;
  private final List<MethodOption> options;

  PiecewiseMethod(InpaintingSolver solver, MethodOption... options) {
    this.solver = solver;
    this.options = Arrays.asList(options);
  }

  @Override
  public void fill(
      List<ImageVolume> volumes, FillRequest request, FillResult result, RunContext run) {
    long[] dimensions = volumes.get(0).imageDimensions();
    PiecewiseSolve<ImageVolume> pieces = new PiecewiseSolve<>(volumes, solver);
    if (request.lambdaImage != null && denoises()) {
      AuxiliaryImage lambda = new AuxiliaryImage("lambda image", request.lambdaImage, dimensions);
      pieces.applyWeights(volume -> volume.access(lambda));
    }
    if (request.truth != null) {
      AuxiliaryImage truth = new AuxiliaryImage("truth image", request.truth, dimensions);
      pieces.trace(volume -> volume.access(truth));
    } else if (request.history) {
      pieces.trace(null);
    }
    result.outcome = pieces.solve(run);
    result.measure = solver.measure();
    result.traces = pieces.traces();
  }

  @Override
  public boolean accepts(MethodOption option) {
    return options.contains(option);
  }

  @Override
  public boolean denoises() {
    return solver.denoises();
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
