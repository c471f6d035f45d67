package lacuna.detect;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Says whether a sharp peak of a band could be signal all the same: a single count, a grain on a
 * powder ring, a Bragg spot, or one of many point sources. The peaks of a band are judged together.
 */
final class SignalEvidence {
  /** A longer track may be a ring or a fibre. */
  private static final int LONGEST_TRACK = 200;

  /** Two or three real spots that touch may be this long. */
  private static final int LONGEST_BLEND = 12;

  private final SearchBand band;
  private final PeakCensus census;
  private final Set<ParticleHit> onRidges = new HashSet<>();

  /**
   * The sorted heights of the peaks that look like real points, and of the short hits with a skirt.
   */
  private final double[] points;

  private final double[] spread;

  /** Whether the picture itself is made of sharp spots, or of grainy rings. */
  private final boolean spotty;

  private final boolean rings;

  /** Whether tracks are so many that they touch and line up by chance. */
  private final boolean shower;

  /** A lone pixel among sharp spots of signal is a defect only above this height. */
  private final double brightestSpot;

  /**
   * Weighs the hits of a band.
   *
   * @param removed the number of tracks that have been taken out of the band
   */
  SignalEvidence(SearchBand band, PeakCensus census, List<ParticleHit> hits, double removed) {
    this.band = band;
    this.census = census;
    points = census.points.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    long specks = hits.stream().filter(ParticleHit::isShort).count();
    spread =
        hits.stream()
            .filter(hit -> hit.isShort() && !isLone(hit))
            .mapToDouble(hit -> hit.height)
            .sorted()
            .toArray();
    boolean fewTracks = spread.length >= 5 * (removed + hits.size() - specks);
    // A detector that counts photons gives a cosmic ray one count, so its peaks are reflections.
    boolean reflections =
        census.tiles.poisson
            && spread.length >= Math.max(3, 0.15 * specks)
            && spread.length + points.length >= 5;
    boolean puncta =
        spread.length >= Math.max(20, Math.max(0.3 * specks, 0.0007 * band.width * band.height));
    spotty = census.isUndersampled() || (fewTracks && (reflections || puncta));
    brightestSpot = census.tiles.poisson ? Arrays.stream(spread).max().orElse(0) : 0;
    hits.stream().filter(this::isOnRidge).forEach(onRidges::add);
    long free =
        hits.stream()
            .filter(hit -> !hit.isShort() && !hit.attached && !onRidges.contains(hit))
            .count();
    shower = removed + free >= Math.max(10, 0.7 * (hits.size() - specks));
    rings =
        !shower
            && onRidges.size() >= Math.max(3, Math.min(0.4 * hits.size(), 10 + 0.1 * hits.size()));
  }

  private boolean isOnRidge(ParticleHit hit) {
    double noise =
        Math.max(census.quantum, Math.min(hit.noise, 1.5 * census.tiles.at(hit.peakX, hit.peakY)));
    return new RidgeContinuation(band, hit, noise).exists();
  }

  /** Returns whether a hit has no skirt to speak of, as hot pixels have none. */
  private boolean isLone(ParticleHit hit) {
    double skirt =
        new PeakProfile(band, hit.peakX, hit.peakY, 0).skirt()
            + new PeakProfile(band, hit.peakX, hit.peakY, 1).skirt();
    return skirt < Math.min(0.25, 0.04 + 2.5 * hit.noise / hit.height);
  }

  /** Returns whether real points of about a hit's height are common, beside such hits. */
  private boolean resemblesPointSources(ParticleHit hit) {
    boolean rimless = hit.pixels.size() == hit.core.size() && hit.height > 30 * hit.noise;
    return hit.isShort()
        && !rimless
        && !isLone(hit)
        && similar(points, hit.height) >= Math.max(2, 0.4 * similar(spread, hit.height));
  }

  private static int similar(double[] sorted, double height) {
    return rank(sorted, 3 * height) - rank(sorted, height / 3);
  }

  private static int rank(double[] sorted, double value) {
    int index = Arrays.binarySearch(sorted, value);
    return index < 0 ? -index - 1 : index;
  }

  /** Returns whether a hit is worth a word: one that is not sharp must not be one of many such. */
  boolean isCandidate(ParticleHit hit) {
    return hit.blur < ParticleHitScan.SHARP
        || !(resemblesPointSources(hit) || onRidges.contains(hit));
  }

  boolean couldBeSignal(ParticleHit hit) {
    boolean plainlyHot = isLone(hit) && hit.height > Math.max(30 * hit.noise, 3 * brightestSpot);
    return hit.height < 8 * census.countSize
        || hit.length() > LONGEST_TRACK
        || (!shower && (hit.attached || onRidges.contains(hit)))
        || (spotty && hit.length() < LONGEST_BLEND && !plainlyHot)
        || (rings && !plainlyHot)
        || resemblesPointSources(hit)
        || isDrawn(hit);
  }

  /** Returns whether a hit is a stroke of one value on a ground without noise, such as a label. */
  private boolean isDrawn(ParticleHit hit) {
    return hit.core.size() >= ParticleHit.SHORTEST_TRACK
        && hit.noise <= census.quantum
        && hit.core.stream()
            .allMatch(
                pixel -> band.values[pixel[1]][pixel[0]] == band.values[hit.peakY][hit.peakX]);
  }
}
