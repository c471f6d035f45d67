package lacuna.detect;

import lacuna.core.RunContext;

/** Finds dead, stuck and miscalibrated rows and columns, and scan scars. */
final class BadLineDetector implements DefectDetector {
  /** The most adjacent bad lines that are found. */
  static final int WIDEST = 4;

  @Override
  public int margin(DefectCriteria criteria) {
    return OffsetLineScan.LONG * criteria.shortestLine * 5 / 4 + WIDEST + 2;
  }

  @Override
  public void search(SearchedImage image, DefectFindings findings, RunContext run) {
    image.eachBand(
        margin(image.criteria),
        findings,
        run,
        colours -> colours.forEach(band -> search(band, image, run)));
  }

  private static void search(SearchBand band, SearchedImage image, RunContext run) {
    double quantum = band.quantum(image.step);
    SearchBand columns = band.transposed();
    for (SearchBand lines : new SearchBand[] {band, columns}) {
      new StuckLineScan(lines, image).find();
      lines.erase();
      new OffsetLineScan(lines, image.criteria, quantum).find(run.pool());
    }
    band.adopt(columns);
  }
}
