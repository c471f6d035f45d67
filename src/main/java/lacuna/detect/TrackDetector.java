package lacuna.detect;

import java.util.List;
import lacuna.core.RunContext;

/**
 * Finds whole hits of cosmic rays and X-rays. Unless it is asked for by name, it leaves the short
 * ones to {@link SpotDetector}.
 */
final class TrackDetector implements DefectDetector {
  /** The rows around a band. A track that runs on beyond them is judged by the part in sight. */
  private static final int MARGIN = 48;

  @Override
  public int margin(DefectCriteria criteria) {
    return MARGIN;
  }

  @Override
  public void search(SearchedImage image, DefectFindings findings, RunContext run) {
    image.eachBand(
        MARGIN,
        findings,
        run,
        colours -> colours.forEach(band -> search(band, image, findings.named, run)));
  }

  private static void search(SearchBand band, SearchedImage image, boolean named, RunContext run) {
    PeakCensus census = new PeakCensus(band, image, named);
    List<ParticleHit> hits =
        new ParticleHitScan(band, census, image.criteria, named, 1).find(run.pool());
    SignalEvidence evidence = new SignalEvidence(band, census, hits, 0);
    boolean takesShortOnes = named && !image.criteria.names(DefectKind.SPOTS);
    for (ParticleHit hit : hits) {
      if ((takesShortOnes || hit.length() >= ParticleHit.SHORTEST_TRACK)
          && evidence.isCandidate(hit)) {
        hit.mark(
            band, named || !(evidence.couldBeSignal(hit) || isInAdjacentPlane(hit, band, image)));
      }
    }
  }

  /** Returns whether the slice or frame before or after has the same ridge, which a hit has not. */
  private static boolean isInAdjacentPlane(ParticleHit hit, SearchBand band, SearchedImage image) {
    for (int other : image.groups.adjacent(band.plane)) {
      int shared = 0;
      for (int[] pixel : hit.core) {
        int x = pixel[0];
        int y = band.firstRow + pixel[1];
        double own = contrast(image.stored, band.plane, x, y);
        shared += contrast(image.stored, other, x, y) > Math.max(0.3 * own, 4 * hit.noise) ? 1 : 0;
      }
      if (2 * shared > hit.core.size()) {
        return true;
      }
    }
    return false;
  }

  /** Returns how far a pixel lies above the median of the 5×5 around it. */
  private static double contrast(WindowSource image, int plane, int x, int y) {
    int left = Math.max(0, x - 2);
    int top = Math.max(0, y - 2);
    double[][] window =
        image.read(plane, left, top, Math.min(image.width, x + 3), Math.min(image.height, y + 3));
    return window[y - top][x - left] - PlaneOperations.statistics(window).median();
  }
}
