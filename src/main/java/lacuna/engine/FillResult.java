package lacuna.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lacuna.region.ConvergenceTrace;
import lacuna.solver.SolverOutcome;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.jspecify.annotations.Nullable;

/** What a fill did. The run and its method write it, and the public report then reads it. */
public final class FillResult {
  /** The parameters in force, by their keys. */
  public final Map<String, Object> parameters = new LinkedHashMap<>();

  /** Sentences that the user should see. */
  public final List<String> notes = new ArrayList<>();

  public long unknownPixels;
  public SolverOutcome outcome = SolverOutcome.NOTHING;
  public double seconds;

  /** The expected RMS error of the fill, or NaN if there is no estimate. */
  public double estimatedRmse = Double.NaN;

  /** The blend of estimators, in words. */
  public @Nullable String choice;

  /** The name of the quantity that {@link #traces} follow. */
  public String measure = "";

  public List<ConvergenceTrace> traces = Collections.emptyList();

  /** The expected RMS error of each pixel, if it was asked for. */
  public @Nullable Img<FloatType> uncertainty;
}
