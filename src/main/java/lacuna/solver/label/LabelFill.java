package lacuna.solver.label;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lacuna.core.IntensityRange;
import lacuna.core.NoKnownPixelsException;
import lacuna.core.PixelBox;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.solver.ChannelVolume;
import lacuna.solver.DerivedVolume;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverSettings;
import lacuna.solver.biharmonic.BiharmonicSolver;
import lacuna.solver.candidate.VolumeSolver;
import lacuna.solver.grid.SparseLattice;

/**
 * Gives each missing pixel the likeliest of the labels on its hole's rim.
 *
 * <p>Each label's indicator function, which is 1 at its pixels and 0 at others, is interpolated
 * into the holes, and the label with the highest value wins. That is the random walker of Grady
 * (2006, doi:10.1109/TPAMI.2006.233), here with biharmonic interpolation, which continues
 * boundaries in their direction. With several channels, a label is the combination of their values.
 */
public final class LabelFill {
  /** A label is a candidate in a hole if it lies within this many steps along the axes. */
  private static final int RIM = 2;

  private final MaskedVolume volume;
  private final RunLengthMask missing;
  private final SparseLattice slots;

  /** The highest indicator value at each missing pixel so far, and the label that has it. */
  private final double[] scores;

  private final Label[] winners;

  private LabelFill(MaskedVolume volume) {
    this.volume = volume;
    missing = volume.missingInAnyChannel();
    slots = new SparseLattice(missing);
    scores = new double[slots.cells()];
    winners = new Label[slots.cells()];
  }

  /**
   * Fills a volume.
   *
   * @param doubts receives for each filled pixel how far its label's indicator falls short of 1
   */
  public static void fill(
      MaskedVolume volume, MaskedVolume.Access doubts, VolumeSolver solver, RunContext run) {
    LabelFill fill = new LabelFill(volume);
    List<Label> labels = fill.findLabels();
    for (int k = 0; k < labels.size(); k++) {
      fill.interpolate(labels.get(k), solver, RunContext.quiet(run.pool()));
      run.progress((k + 1.0) / labels.size());
    }
    fill.write(doubts);
  }

  /** Returns whether objects mostly keep their label from one plane of a volume to the next. */
  public static boolean labelsPersist(MaskedVolume volume) {
    RunLengthMask missing = volume.missing(0);
    MaskedVolume.Access access = volume.access();
    double[][] lines = new double[2][missing.size(0)];
    long balance = 0;
    for (int row = missing.size(1); row < missing.rows(); row += 3) {
      for (int k = 0; k < 2; k++) {
        access.read(0, row - k * missing.size(1), 0, lines[k].length, lines[k]);
        missing.blank(row - k * missing.size(1), 0, lines[k].length, lines[k]);
      }
      for (int x = 0; x < lines[0].length; x++) {
        if (lines[0][x] > 0 && lines[1][x] > 0) {
          balance += lines[0][x] == lines[1][x] ? 1 : -1;
        }
      }
    }
    return balance >= 0;
  }

  /** Finds the labels around each hole. A hole with only one is settled at once. */
  private List<Label> findLabels() {
    Map<List<Double>, Label> labels = new LinkedHashMap<>();
    StencilShape reach = StencilShape.diamond(missing.dimensions(), RIM);
    MaskedVolume.Access access = volume.access();
    double[][] lines = new double[volume.channels()][missing.size(0)];
    for (RunLengthMask hole : StencilShape.components(missing)) {
      RunLengthMask around = reach.dilate(hole);
      RunLengthMask rim = around.minus(around.intersect(missing));
      Map<Label, RunLengthMask.Builder> touching = new LinkedHashMap<>();
      for (int i = 0; i < rim.count(); i++) {
        for (int c = 0; c < lines.length; c++) {
          access.read(c, rim.row(i), rim.start(i), rim.length(i), lines[c]);
        }
        for (int x = 0; x < rim.length(i); x++) {
          List<Double> colour = new ArrayList<>();
          for (double[] line : lines) {
            colour.add(line[x]);
          }
          touching
              .computeIfAbsent(
                  labels.computeIfAbsent(colour, Label::new),
                  label -> new RunLengthMask.Builder(missing.size()))
              .add(rim.row(i), rim.start(i) + x, rim.start(i) + x + 1);
        }
      }
      touching.keySet().stream()
          .findFirst()
          .ifPresent(label -> presume(hole, label, touching.size() == 1 ? 1 : 0));
      if (touching.size() > 1) {
        int depth = depth(hole);
        // A label competes only near its own part of the rim, which keeps the work for it local.
        touching.forEach(
            (label, pixels) ->
                label.reach.add(
                    PixelBox.around(pixels.build())
                        .grow(axis -> 2 * depth + RIM, hole.size())
                        .crop(hole)));
      }
    }
    return new ArrayList<>(labels.values());
  }

  private void presume(RunLengthMask hole, Label label, double score) {
    for (int i = 0; i < hole.count(); i++) {
      int first = slots.cell(hole.row(i), hole.start(i));
      Arrays.fill(winners, first, first + hole.length(i), label);
      Arrays.fill(scores, first, first + hole.length(i), score);
    }
  }

  /** Returns about the greatest distance along an axis from a hole's pixel to a known one. */
  private static int depth(RunLengthMask hole) {
    int limit = Arrays.stream(hole.size()).max().orElse(1);
    int deepest = 1;
    for (int i = 0; i < hole.count(); i++) {
      int depth = 1;
      while (depth < limit
          && hole.encloses(hole.row(i), hole.start(i) + hole.length(i) / 2, depth)) {
        depth++;
      }
      deepest = Math.max(deepest, depth);
    }
    return deepest;
  }

  private void interpolate(Label label, VolumeSolver solver, RunContext run) {
    RunLengthMask pixels = label.reach.build();
    if (!pixels.isEmpty()) {
      solver.solve(
          new Indicator(label, pixels), new BiharmonicSolver(SolverSettings.defaults()), run);
    }
  }

  private void write(MaskedVolume.Access doubts) {
    MaskedVolume.Access access = volume.access();
    double[] values = new double[missing.size(0)];
    double[] shortfalls = new double[missing.size(0)];
    for (int c = 0; c < volume.channels(); c++) {
      RunLengthMask wanted = volume.wanted(c);
      for (int i = 0; i < wanted.count(); i++) {
        int first = slots.cell(wanted.row(i), wanted.start(i));
        for (int x = 0; x < wanted.length(i); x++) {
          if (winners[first + x] == null) {
            throw new NoKnownPixelsException(
                "No pixel is known in all channels, so there is no label to fill with. Use channels=separate.");
          }
          values[x] = winners[first + x].colour.get(c);
          shortfalls[x] = Math.max(0, 1 - scores[first + x]);
        }
        access.write(c, wanted.row(i), wanted.start(i), wanted.length(i), values);
        doubts.write(c, wanted.row(i), wanted.start(i), wanted.length(i), shortfalls);
      }
    }
  }

  /** A value for each channel, and the missing pixels that may take it. */
  private final class Label {
    final List<Double> colour;
    final RunLengthMask.Builder reach = new RunLengthMask.Builder(missing.size());

    Label(List<Double> colour) {
      this.colour = colour;
    }
  }

  /**
   * A label's indicator function as a volume. What a solver writes competes with the other labels.
   */
  private final class Indicator extends DerivedVolume {
    private final Label label;

    Indicator(Label label, RunLengthMask pixels) {
      super(new ChannelVolume(volume, 0), c -> pixels, c -> pixels);
      this.label = label;
    }

    @Override
    public IntensityRange bounds() {
      return new IntensityRange(-Float.MAX_VALUE, Float.MAX_VALUE);
    }

    @Override
    public Access access() {
      Access image = volume.access();
      double[] line = new double[missing.size(0)];
      return new Access() {
        @Override
        public void read(int channel, int row, int x, int length, double[] target) {
          Arrays.fill(target, 0, length, 1);
          for (int c = 0; c < label.colour.size(); c++) {
            image.read(c, row, x, length, line);
            missing.blank(row, x, length, line);
            double own = label.colour.get(c);
            for (int i = 0; i < length; i++) {
              target[i] = line[i] == own ? target[i] : 0;
            }
          }
        }

        @Override
        public void write(int channel, int row, int x, int length, double[] source) {
          for (int i = 0, slot = slots.cell(row, x); i < length; i++, slot++) {
            if (source[i] > scores[slot]) {
              scores[slot] = source[i];
              winners[slot] = label;
            }
          }
        }
      };
    }
  }
}
