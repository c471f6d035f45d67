package lacuna.detect;

import java.util.List;
import lacuna.core.PlaneFunction;
import lacuna.core.RunContext;

/** Finds hot and dead pixels and small clusters of them. */
final class SpotDetector implements DefectDetector {
  /** The factor by which the threshold falls for a pixel at full scale in every channel. */
  private static final double AT_FULL_SCALE = 4;

  /** The same for a pixel at zero, or at full scale in only some channels, as real ones can be. */
  private static final double AT_A_LIMIT = 2;

  @Override
  public int margin(DefectCriteria criteria) {
    return OutlierClusterScan.PASSES * (criteria.largestCluster + OutlierClusterScan.REACH);
  }

  @Override
  public void search(SearchedImage image, DefectFindings findings, RunContext run) {
    image.eachBand(margin(image.criteria), findings, run, colours -> search(colours, image, run));
  }

  private static void search(List<SearchBand> colours, SearchedImage image, RunContext run) {
    boolean[][] white = fullScaleInAll(colours, image.limits.high());
    for (SearchBand band : colours) {
      PlaneFunction suspicion =
          (x, y) ->
              white[y][x] ? AT_FULL_SCALE : image.isAtLimit(band.values[y][x]) ? AT_A_LIMIT : 1;
      new OutlierClusterScan(band, image.criteria, band.quantum(image.step), suspicion)
          .find(run.pool());
    }
  }

  private static boolean[][] fullScaleInAll(List<SearchBand> colours, double fullScale) {
    boolean[][] all = new boolean[colours.get(0).height][colours.get(0).width];
    for (int k = 0; k < colours.size(); k++) {
      for (int y = 0; y < all.length; y++) {
        double[] row = colours.get(k).values[y];
        for (int x = 0; x < row.length; x++) {
          all[y][x] = (k == 0 || all[y][x]) && row[x] == fullScale;
        }
      }
    }
    return all;
  }
}
