package lacuna.detect.lines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import lacuna.core.OrderStatistics;
import lacuna.core.PlaneFunction;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.detect.Correction;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectDetector;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;
import lacuna.detect.Finding;
import lacuna.detect.GreyLevels;
import lacuna.detect.PlaneOperations;
import lacuna.detect.WindowSource;

/**
 * Finds bad rows and columns, scan scars, and bars of one value. Columns are searched as the rows
 * of the transposed window. A line that one gain and offset explain is corrected, and others are
 * lost.
 */
public final class LineDetector implements DefectDetector {
  /**
   * A line in the mean of a stack is checked, and its response fitted, in so many of the planes.
   */
  private static final int CHECKED = 8;

  /** How far from the end of its tail a hit may reach. */
  private static final int HEAD = 3;

  @Override
  public void search(DefectWindow window) {
    DefectCriteria criteria = window.criteria;
    boolean lines = criteria.seeks(DefectKind.LINES);
    if ((criteria.fixed && !window.isMean()) || !(lines || criteria.seeks(DefectKind.GAPS))) {
      return;
    }
    GreyLevels levels = window.levels;
    float[][][] planes = {window.values, PlaneOperations.transposed(window.values)};
    BadLine[][] found = new BadLine[2][];
    for (int k = 0; k < 2; k++) {
      found[k] =
          new ConstantRunScan(planes[k], criteria.shortestLine, levels.step)
              .find()
              .toArray(new BadLine[0]);
    }
    if (found[0].length + found[1].length > 0) {
      float[] range = PlaneOperations.range(window.values);
      for (int k = 0; k < 2; k++) {
        for (BadLine line : found[k]) {
          line.mayBeSignal |= looksDrawn(line, planes[k], k == 1, range);
        }
      }
      report(window, found);
      planes[1] = PlaneOperations.transposed(window.values);
    }
    if (lines) {
      int period = window.period();
      window.pool.each(
          2,
          (k, worker) ->
              found[k] = offsetLines(planes[k], planes[1 - k], period, criteria, levels));
      report(window, found);
    }
  }

  /** In a colour mosaic, each row is compared with those of its own colours. */
  private static BadLine[] offsetLines(
      float[][] rows, float[][] across, int period, DefectCriteria criteria, GreyLevels levels) {
    if (period == 1) {
      return new OffsetLineScan(rows, across, criteria.shortestLine, levels)
          .find()
          .toArray(new BadLine[0]);
    }
    List<BadLine> lines = new ArrayList<>();
    for (int phase = 0; phase < period; phase++) {
      float[][] own = new float[(rows.length - phase + period - 1) / period][];
      for (int y = 0; y < own.length; y++) {
        own[y] = rows[period * y + phase];
      }
      for (BadLine part : offsetLines(own, PlaneOperations.transposed(own), 1, criteria, levels)) {
        for (int y = period * part.top + phase; y < period * part.end; y += period) {
          BadLine line = new BadLine(y, y + 1, part.from, part.to);
          line.ratio = part.ratio;
          line.height = part.height;
          lines.add(line);
        }
      }
    }
    return lines.toArray(new BadLine[0]);
  }

  /**
   * Returns whether a run of one value may be a scale bar or a drawing. It then touches no border,
   * and is white, or is a black bar, or lies on a ground that has no noise.
   */
  private static boolean looksDrawn(BadLine line, float[][] rows, boolean isColumn, float[] range) {
    float value = rows[line.top][line.from];
    float[] beside = rows[line.top > 0 ? line.top - 1 : line.end];
    boolean quiet =
        PlaneOperations.over(line.from + 1, line.to, x -> Math.abs(beside[x] - beside[x - 1]))
                .at(0.8)
            == 0;
    return line.from > 0
        && line.to < rows[0].length
        && (quiet
            || value == range[1]
            || (value == range[0] && !isColumn && line.end - line.top > 1));
  }

  private static void report(DefectWindow window, BadLine[][] found) {
    for (int k = 0; k < 2; k++) {
      for (BadLine line : found[k]) {
        window.pool.checkpoint();
        if (!window.isMean() || recurs(window, line, k == 1)) {
          report(window, line, k == 1);
        }
      }
    }
  }

  private static int[][] checkedPictures(DefectWindow window) {
    int[][] pictures = new int[Math.min(CHECKED, window.pictures.length)][];
    Arrays.setAll(pictures, k -> window.pictures[k * window.pictures.length / pictures.length]);
    return pictures;
  }

  /** Returns whether a line in the mean of a stack is in each plane, and matters there. */
  private static boolean recurs(DefectWindow window, BadLine line, boolean isColumn) {
    if (window.criteria.fixed) {
      return true;
    }
    for (int[] picture : checkedPictures(window)) {
      LineStrip strip = new LineStrip(window.source, picture, line, isColumn);
      OrderStatistics values = PlaneOperations.over(0, strip.length, i -> strip.at(i, line.top));
      double noise =
          PlaneOperations.over(0, strip.length, i -> Math.abs(strip.soundError(i, line.top)))
              .median();
      double height = strip.excesses().median() * Math.signum(line.height);
      if (line.isConstant()
          ? values.at(0.02) != values.at(0.98)
          : !(height > Math.max(noise, Math.abs(line.height) / 4))) {
        return false;
      }
    }
    return true;
  }

  private static void report(DefectWindow window, BadLine line, boolean isColumn) {
    DefectCriteria criteria = window.criteria;
    boolean whole =
        line.to - line.from >= (isColumn ? window.height : window.width) - 2 * BadLine.WIDEST;
    if (line.end - line.top > BadLine.WIDEST || !criteria.seeks(DefectKind.LINES)) {
      if (whole && criteria.seeks(DefectKind.GAPS)) {
        RunLengthMask bar = pixels(window, line, line.top, line.end, isColumn, i -> true);
        double score = criteria.score(DefectKind.GAPS, line.ratio, line.mayBeSignal);
        window.report(
            new Finding.Builder(
                DefectKind.GAPS, bar, score, "A bar of one value divides live data."));
      }
      return;
    }
    // Probes scan along rows, so a short stretch of a column may as well be a real line.
    boolean doubtful =
        line.mayBeSignal
            || (isColumn
                && !line.isConstant()
                && 3 * (line.to - line.from) < window.height
                && line.ratio < 2);
    double score = criteria.score(DefectKind.LINES, line.ratio, doubtful);
    String reason =
        (isColumn ? "The column " : "The row ")
            + (line.isConstant()
                ? "holds one value, while those beside it vary."
                : "is "
                    + (line.height > 0 ? "brighter" : "darker")
                    + " than those beside it, with sharp sides.");
    boolean corrects = criteria.corrects && !line.isConstant() && window.period() == 1;
    if (!whole && line.height > 0 && !doubtful && line.ratio >= 1) {
      reportHeads(window, line, isColumn, score);
    }
    LineStrip[][] strips = corrects ? strips(window, line, isColumn) : new LineStrip[0][];
    for (int y = line.top; y < line.end; y++) {
      RunLengthMask pixels = pixels(window, line, y, y + 1, isColumn, i -> true);
      Finding.Builder finding = new Finding.Builder(DefectKind.LINES, pixels, score, reason);
      LineResponse[] responses = responses(strips, y, window.source);
      if (responses.length > 0) {
        IntPredicate explained =
            i -> Arrays.stream(responses).allMatch(response -> response.explained[i]);
        finding.correcting(
            pixels(window, line, y, y + 1, isColumn, explained),
            Arrays.stream(responses).map(LineDetector::correction).toArray(Correction[]::new));
      }
      window.report(finding);
      // What is corrected or may be drawn would otherwise be taken for a track.
      if (line.ratio >= 1 && (line.isConstant() || !doubtful)) {
        window.erase(pixels);
      }
    }
  }

  /**
   * A sensor that is read out along a line drags a hit into a tail. The head goes with the tail.
   */
  private static void reportHeads(
      DefectWindow window, BadLine line, boolean isColumn, double score) {
    PlaneFunction value =
        (along, across) -> isColumn ? window.at(across, along) : window.at(along, across);
    RunLengthMask.Builder heads = window.mask();
    for (int end : new int[] {line.from, line.to - 1}) {
      for (int x = end - HEAD; x <= end + HEAD; x++) {
        int along = x;
        OrderStatistics beside =
            PlaneOperations.over(line.top - 3 * HEAD, line.end + 3 * HEAD, y -> value.at(along, y));
        double least =
            beside.median() + Math.max(2 * line.height, 8 * (beside.median() - beside.at(0.16)));
        for (int y = line.top - HEAD; y < line.end + HEAD; y++) {
          if (value.at(x, y) > least) {
            heads.add(isColumn ? x : y, isColumn ? y : x, (isColumn ? y : x) + 1);
          }
        }
      }
    }
    RunLengthMask tail = pixels(window, line, line.top, line.end, isColumn, i -> true);
    RunLengthMask head = PlaneOperations.seeded(heads.build(), StencilShape.disc(1).dilate(tail));
    if (!head.minus(tail).isEmpty() && window.criteria.seeks(DefectKind.TRACKS)) {
      window.report(
          new Finding.Builder(
              DefectKind.TRACKS, head, score, "It is a bright hit with a tail along its line."));
    }
  }

  private static Correction correction(LineResponse response) {
    double gain = response.gain;
    return new Correction((x, y) -> gain, response.offset);
  }

  /** Returns a line's strips, by colour and picture. */
  private static LineStrip[][] strips(DefectWindow window, BadLine line, boolean isColumn) {
    int[][] pictures = checkedPictures(window);
    LineStrip[][] strips = new LineStrip[pictures[0].length][pictures.length];
    for (int colour = 0; colour < strips.length; colour++) {
      for (int k = 0; k < pictures.length; k++) {
        strips[colour][k] =
            new LineStrip(window.source, new int[] {pictures[k][colour]}, line, isColumn);
      }
    }
    return strips;
  }

  /** Returns a row's response in each colour, or none if any colour has none. */
  private static LineResponse[] responses(LineStrip[][] strips, int y, WindowSource source) {
    LineResponse[] responses = new LineResponse[strips.length];
    for (int colour = 0; colour < strips.length; colour++) {
      LineResponse response = LineResponse.fit(strips[colour], y, source);
      if (response == null) {
        return new LineResponse[0];
      }
      responses[colour] = response;
    }
    return responses;
  }

  /** Returns some rows of a line, at those positions from its start that pass a test. */
  private static RunLengthMask pixels(
      DefectWindow window, BadLine line, int top, int end, boolean isColumn, IntPredicate test) {
    RunLengthMask.Builder mask = window.mask();
    for (int[] stretch : PlaneOperations.stretches(line.to - line.from, test)) {
      int from = line.from + stretch[0];
      int to = line.from + stretch[1];
      for (int y = isColumn ? from : top; y < (isColumn ? to : end); y++) {
        mask.add(y, isColumn ? top : from, isColumn ? end : to);
      }
    }
    return mask.build();
  }
}
