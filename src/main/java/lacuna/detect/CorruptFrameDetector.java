package lacuna.detect;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;

/** Finds frames, and bands of rows, that are garbled, torn or blank. */
final class CorruptFrameDetector implements DefectDetector {
  /** How many planes of the sequence serve as a reference for each. */
  private static final int NEARBY = 6;

  /** The rows of a narrower image have too few pixels to be told from chance. */
  private static final int NARROWEST = 32;

  @Override
  public void search(SearchedImage image, DefectFindings findings, RunContext run) {
    boolean stack = image.groups.size('Z') * image.groups.size('T') > 1;
    RowStatistics[] statistics = new RowStatistics[image.planes];
    run.pool()
        .each(
            image.planes,
            (plane, worker) ->
                statistics[plane] = new RowStatistics(image.stored, plane, stack, run.pool()));
    run.progress(0.7);
    double[] contrast = Arrays.stream(statistics).mapToDouble(rows -> rows.contrast).toArray();
    BlankFrameScan dropped = new BlankFrameScan(image.stored, image.groups, contrast);
    RunLengthMask whole = RunLengthMask.all(image.width, image.height);
    dropped.possible.stream()
        .forEach(plane -> findings.add(plane, whole, dropped.certain.get(plane)));
    if (Math.min(image.width, image.height) < NARROWEST) {
      return;
    }
    for (int[] all : image.groups.sequences()) {
      int[] sequence = Arrays.stream(all).filter(plane -> !dropped.possible.get(plane)).toArray();
      run.pool()
          .each(
              sequence.length,
              (k, worker) -> {
                int[] nearby = nearby(sequence, k);
                CorruptRowScan rows =
                    new CorruptRowScan(image, sequence[k], nearby, statistics, findings);
                rows.findGarbled();
                rows.findBlank();
                if (k > 0) {
                  rows.findStale(sequence[k - 1]);
                }
                new TornFrameScan(image, sequence[k], nearby, statistics).find(findings);
              });
    }
  }

  private static int[] nearby(int[] sequence, int index) {
    return IntStream.range(
            Math.max(0, index - NEARBY), Math.min(sequence.length, index + NEARBY + 1))
        .filter(k -> k != index)
        .boxed()
        .sorted(Comparator.comparingInt(k -> Math.abs(k - index)))
        .limit(NEARBY)
        .mapToInt(k -> sequence[k])
        .toArray();
  }
}
