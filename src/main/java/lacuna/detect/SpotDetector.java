package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.PlaneFunction;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;

/**
 * Finds hot and dead pixels, small clusters of them, and gamma spots with their dimmer rims. Lone
 * outliers are judged by {@link OutlierClusterScan}, also in texture, and spots that have a rim by
 * {@link ParticleHitScan}.
 */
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
    image.eachBand(
        margin(image.criteria),
        findings,
        run,
        colours -> search(colours, image, findings.named, run));
  }

  private static void search(
      List<SearchBand> colours, SearchedImage image, boolean named, RunContext run) {
    boolean[][] white = fullScaleInAll(colours, image.limits.high());
    for (SearchBand band : colours) {
      PlaneFunction suspicion =
          (x, y) ->
              white[y][x] ? AT_FULL_SCALE : image.isAtLimit(band.values[y][x]) ? AT_A_LIMIT : 1;
      PeakCensus census = new PeakCensus(band, image, named);
      boolean asked = image.criteria.names(DefectKind.SPOTS);
      ParticleHitScan scan =
          new ParticleHitScan(band, census, image.criteria, asked, asked ? 0.85 : 1);
      List<ParticleHit> hits = scan.find(run.pool());
      List<ParticleHit> spots = new ArrayList<>();
      hits.stream().filter(hit -> isSpot(hit, band, image.criteria)).forEach(spots::add);
      for (List<int[]> cluster :
          new OutlierClusterScan(band, image.criteria, census.quantum, suspicion)
              .find(run.pool())) {
        int[] peak = cluster.get(0);
        boolean plain =
            band.values[peak[1]][peak[0]] == image.limits.high() || !scan.isBright(peak);
        if (scan.isBetweenHits(peak) && !image.isAtLimit(band.values[peak[1]][peak[0]])) {
          continue;
        }
        if (plain) {
          cluster.forEach(pixel -> band.found[pixel[1]][pixel[0]] = true);
        } else if (!scan.isTaken(peak)) {
          ParticleHit hit = scan.withRim(cluster);
          hits.add(hit);
          spots.add(hit);
        }
      }
      SignalEvidence evidence = new SignalEvidence(band, census, hits, tracksIn(band, image));
      spots.stream()
          .filter(evidence::isCandidate)
          .forEach(
              spot ->
                  spot.mark(
                      band,
                      named
                          || !(evidence.couldBeSignal(spot)
                              || touchesDoubtfulTrack(spot, band, image))));
    }
  }

  private static double tracksIn(SearchBand band, SearchedImage image) {
    DefectFindings tracks = image.earlier.get(DefectKind.TRACKS);
    if (tracks == null) {
      return 0;
    }
    RunLengthMask rows =
        PlaneOperations.rows(image, band.firstRow, band.firstRow + band.height).build();
    return DefectKind.TRACKS.detector.count(rows.intersect(tracks.lost.get(band.plane)));
  }

  private static boolean touchesDoubtfulTrack(
      ParticleHit spot, SearchBand band, SearchedImage image) {
    DefectFindings tracks = image.earlier.get(DefectKind.TRACKS);
    return tracks != null
        && spot.core.size() > 1
        && spot.pixels.stream()
            .anyMatch(
                pixel ->
                    tracks.doubtful.get(band.plane).contains(band.firstRow + pixel[1], pixel[0]));
  }

  private static boolean isSpot(ParticleHit hit, SearchBand band, DefectCriteria criteria) {
    double level = band.values[hit.peakY][hit.peakX] - 0.7 * hit.height;
    long size = hit.core.stream().filter(pixel -> band.values[pixel[1]][pixel[0]] > level).count();
    return size <= criteria.largestCluster && hit.isShort();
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
