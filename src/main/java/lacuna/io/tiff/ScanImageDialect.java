package lacuna.io.tiff;

import ij.util.Tools;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.io.StackExtent;
import lacuna.io.TimeUnits;
import lacuna.io.UnreadableFileException;

/**
 * ScanImage's recordings, from version 3 on. Pages run through the channels, the frames of a slice,
 * the slices and the volumes.
 */
final class ScanImageDialect implements TiffDialect {
  @Override
  public List<TiffSeries> series(TiffFile file) throws IOException {
    String settings =
        file.first().text(TiffTag.SOFTWARE) + "\n" + file.first().text(TiffTag.DESCRIPTION);
    String saved = setting(settings, "channelSave", "channelsSave");
    long channels = saved.isEmpty() ? count(settings, "numberOfChannelsSave") : channelCount(saved);
    if (channels < 1) {
      return Collections.emptyList();
    }
    List<TiffDirectory> pages = file.fullSizeDirectories();
    if (pages.size() % channels != 0) {
      throw UnreadableFileException.truncated(
          "its " + pages.size() + " pages are not whole frames of " + channels + " channels");
    }
    long planes = pages.size() / channels;
    boolean fast = setting(settings, "hFastZ.enable", "fastZEnable").matches("true|1");
    boolean stacked = fast || !setting(settings, "hStackManager.enable").equals("false");
    long slices = fast ? count(settings, "numFramesPerVolumeWithFlyback", "numFramesPerVolume") : 0;
    slices =
        slices > 0
            ? slices
            : count(settings, "actualNumSlices", "numSlices", "stackNumSlices", "numberOfZSlices");
    long averaged =
        Math.max(
            1, count(settings, "logAverageFactor", "acqNumAveragedFrames", "numAvgFramesSave"));
    long repeats =
        Math.max(1, count(settings, "framesPerSlice", "acqNumFrames", "numberOfFrames") / averaged);
    // A stack that was stopped early still has whole slices.
    slices = Math.min(slices, planes / repeats);
    boolean volumes = stacked && slices > 1 && planes % (repeats * slices) == 0;
    StackExtent extent =
        volumes
            ? new StackExtent("CTZT", channels, repeats, slices, planes / repeats / slices)
            : new StackExtent("CT", channels, planes);
    TiffSeries series = TiffSeries.of(pages, extent);
    if (stacked && slices > 1 && !volumes) {
      series.annotations.add(
          metadata ->
              metadata.notes.add("ends within a volume, so its slices are read as frames."));
    }
    // The frames of a slow stack are not evenly spaced in time.
    String rate = setting(settings, volumes ? "scanVolumeRate" : "scanFrameRate", "frameRate");
    double seconds =
        volumes && (!fast || repeats > 1) ? 0 : (volumes ? 1 : averaged) / Tools.parseDouble(rate);
    series.measured(metadata -> TimeUnits.setInterval(metadata, seconds, "s"));
    return Collections.singletonList(series);
  }

  /** Counts the entries of a MATLAB list, such as {@code [1;2]}, {@code [1 3]} or {@code 1:4}. */
  private static long channelCount(String list) {
    Matcher entry = Pattern.compile("(\\d{1,4})(?::(\\d{1,4}))?").matcher(list);
    long count = 0;
    while (entry.find()) {
      count +=
          entry.group(2) == null
              ? 1
              : Long.parseLong(entry.group(2)) - Long.parseLong(entry.group(1)) + 1;
    }
    return count;
  }

  /** Returns the value of the first of some names, which different versions use, or nothing. */
  private static String setting(String settings, String... names) {
    for (String name : names) {
      Matcher line =
          Pattern.compile("(?m)^(?:SI|scanimage|state)\\.(?:[\\w.]{0,60}\\.)?" + name + " ?= ?(.*)")
              .matcher(settings);
      if (line.find()) {
        return line.group(1).trim();
      }
    }
    return "";
  }

  private static long count(String settings, String... names) {
    String value = setting(settings, names);
    return value.matches("\\d{1,9}") ? Long.parseLong(value) : 0;
  }
}
