package lacuna.job.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.detect.DefectKind;
import lacuna.image.LazyImage;
import lacuna.io.AtomicFile;
import lacuna.io.ImageFormats;
import lacuna.job.MessageNumbers;
import lacuna.job.mask.ImageViews;
import lacuna.job.plate.Camera;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.ops.BadInputException;

/**
 * Writes {@code lacuna-report.html}, the report of a batch. It shows which files the user should
 * check and why, examples of the repairs, the maps of the cameras' defects, and the methods
 * paragraph. The page is self-contained: its pictures are embedded, and it has no scripts.
 */
final class BatchReport {
  static final String NAME = "lacuna-report.html";

  /** The pictures stop at so many characters, which keeps the page under 20 MB. */
  private static final int PICTURE_BUDGET = 10_000_000;

  /** Of the files that need no check, so many get pictures. */
  private static final int MOST_SOUND_WITH_PICTURES = 200;

  /** The table stops here, and a message at so many characters. The summary has them whole. */
  private static final int MOST_ROWS = 12_000;

  private static final int LONGEST_MESSAGE = 300;
  private static final int PLOT_WIDTH = 900;
  private static final int PLOT_HEIGHT = 160;

  private static final String HEAD =
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>Lacuna report</title>\n"
          + "<meta name=\"viewport\" content=\"width=device-width\">\n"
          + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
          + "<style>body{font:15px/1.45 sans-serif;margin:2em auto;padding:0 1em;max-width:76em;color:#222}"
          + "table{border-collapse:collapse;width:100%}th{text-align:left;position:sticky;top:0;background:#fff}"
          + "td,th{padding:.3em .6em;border-bottom:1px solid #ddd;vertical-align:top}td:first-child{overflow-wrap:anywhere}"
          + "img{image-rendering:pixelated;width:96px;margin-right:3px}.map img{width:256px}"
          + "figure{display:inline-block;margin:0 1em .3em 0;max-width:204px;vertical-align:top}.map figure{max-width:260px}"
          + "figcaption,small{font-size:12px;color:#555}b{color:#b00}svg{width:100%;max-width:980px;font-size:12px}"
          + "</style></head><body>\n";

  private final Map<Path, SummaryRow> rows;
  private final FolderListing listing;
  private final BatchOutputs outputs;
  private final FolderJob job;
  private final JobContext context;
  private final StringBuilder page = new StringBuilder(HEAD);
  private int pictureCharacters;

  BatchReport(
      Map<Path, SummaryRow> rows,
      FolderListing listing,
      BatchOutputs outputs,
      FolderJob job,
      JobContext context) {
    this.rows = rows;
    this.listing = listing;
    this.outputs = outputs;
    this.job = job;
    this.context = context;
  }

  /** Writes the page, which opens with a sentence on the whole batch. */
  void write(String totals, List<Camera> cameras, Optional<String> methods) throws IOException {
    Map<Boolean, List<Path>> needCheck =
        rows.keySet().stream()
            .filter(file -> !row(file).is(SummaryRow.PART))
            .collect(Collectors.partitioningBy(file -> !row(file).get("check").isEmpty()));
    List<Path> toCheck = Objects.requireNonNull(needCheck.get(true));
    List<Path> others = Objects.requireNonNull(needCheck.get(false));
    page.append("<h1>Lacuna report</h1>\n<p>")
        .append(escape(totals))
        .append("</p>\n<h2>Files to check</h2>\n");
    if (toCheck.isEmpty()) {
      page.append("<p>None.</p>\n");
    }
    addTable(toCheck, toCheck.size(), MOST_ROWS);
    addPlot();
    addCameras(cameras);
    methods.ifPresent(
        text -> page.append("<h2>Methods</h2>\n<p>").append(escape(text)).append("</p>\n"));
    page.append(others.isEmpty() ? "" : "<h2>The other files</h2>\n");
    addTable(others, MOST_SOUND_WITH_PICTURES, Math.max(0, MOST_ROWS - toCheck.size()));
    page.append("</body></html>\n");
    AtomicFile.write(
        outputs.folder.resolve(NAME), out -> out.write(page.toString().getBytes(UTF_8)));
  }

  private SummaryRow row(Path file) {
    return Objects.requireNonNull(rows.get(file));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("\\p{Cc}", " ");
  }

  private void addTable(List<Path> files, int withPictures, int most) {
    if (files.isEmpty()) {
      return;
    }
    page.append("<table><tr><th>File<th>Defects<th>Pixels ")
        .append(isDryRun() ? "found" : "filled<th>Corrected<th>Expected error")
        .append("<th>")
        .append(isDryRun() ? "The image, and what was found" : "Before and after")
        .append('\n');
    int pictured = 0;
    for (Path file : files.subList(0, Math.min(most, files.size()))) {
      Monitors.stopIfCancelled(context.monitor);
      SummaryRow row = row(file);
      page.append("<tr><td>").append(escape(listing.name(file)));
      if (!row.get("check").isEmpty()) {
        String message = row.is(SummaryRow.FAILED) ? row.get("message") : "";
        page.append("<br><b>")
            .append(escape(row.get("check")))
            .append("</b> <small>")
            .append(escape(message.substring(0, Math.min(LONGEST_MESSAGE, message.length()))))
            .append("</small>");
      }
      Map<String, Long> counts =
          Stream.of(DefectKind.values())
              .collect(Collectors.toMap(DefectKind::key, kind -> (long) row.number(kind.key())));
      page.append("<td>").append(DefectKind.inWords(counts));
      for (String column :
          isDryRun()
              ? Collections.singletonList("filled_pixels")
              : Arrays.asList("filled_pixels", "corrected_pixels", "estimated_rmse")) {
        page.append("<td>").append(escape(row.get(column)));
      }
      page.append("<td>");
      if (row.is(SummaryRow.DONE)
          && (row.hasPixels() || !row.get("check").isEmpty())
          && pictured++ < withPictures
          && pictureCharacters < PICTURE_BUDGET) {
        addPictures(file, row);
      }
      page.append('\n');
    }
    page.append("</table>\n");
    if (files.size() > most) {
      page.append("<p>")
          .append(BatchSummaryCsv.NAME)
          .append(" has the other ")
          .append(files.size() - most)
          .append(".</p>\n");
    }
  }

  private boolean isDryRun() {
    return job.kind() == FolderJob.Kind.DRY_RUN;
  }

  private LazyImage result(Path file) {
    return ImageFormats.read(outputs.result(file, outputs.firstSuffix(file).orElse("")));
  }

  private void addPictures(Path file, SummaryRow row) {
    try {
      LazyImage before = ImageViews.directColour(ImageFormats.open(file).read(0));
      if (!row.get("check").isEmpty()) {
        addFigure(Collections.singletonList(Thumbnails.ofField(before)), "The whole field");
      }
      LazyImage after = ImageViews.directColour(result(file));
      if (job.kind() == FolderJob.Kind.DESTRIPE && row.hasPixels()) {
        addFigure(
            Arrays.asList(Thumbnails.ofField(before), Thumbnails.ofField(after)),
            "With and without its stripes");
      }
      for (String column : new String[] {"largest", "least_certain"}) {
        RepairSite site = RepairSite.parse(row.get(column)).orElse(null);
        if (site != null
            && (column.equals("largest") || !row.get(column).equals(row.get("largest")))) {
          addFigure(
              Thumbnails.ofSite(site, before, after, !isDryRun()),
              (column.equals("largest") ? "Largest: " : "Least certain: ")
                  + site.what
                  + ", at "
                  + site.x
                  + ", "
                  + site.y);
        }
      }
    } catch (BadInputException | IndexOutOfBoundsException e) {
      page.append("<small>No pictures: the file or its result has changed.</small>");
    }
  }

  private void addFigure(List<String> pictures, String caption) {
    page.append("<figure>");
    for (String picture : pictures) {
      page.append("<img alt=\"\" src=\"").append(picture).append("\">");
      pictureCharacters += picture.length();
    }
    page.append("<figcaption>").append(escape(caption)).append("</figcaption></figure>");
  }

  /** Plots each file's defects in the order of the files, on a square-root scale. */
  private void addPlot() {
    boolean searched = rows.values().stream().anyMatch(row -> row.number("defects") >= 0);
    String column = searched ? "defects" : "filled_pixels";
    double highest =
        rows.values().stream()
            .mapToDouble(row -> row.number(column))
            .filter(Double::isFinite)
            .reduce(1, Math::max);
    page.append("<h2>")
        .append(searched ? "Defects" : "Filled pixels")
        .append(" by file</h2>\n<svg role=\"img\" viewBox=\"-70 -12 ")
        .append(PLOT_WIDTH + 80)
        .append(' ')
        .append(PLOT_HEIGHT + 42)
        .append("\">");
    for (long tick :
        new TreeSet<>(Arrays.asList(0L, Math.round(highest / 4), Math.round(highest)))) {
      page.append(
          String.format(
              Locale.ROOT,
              "<path stroke=\"#ccc\" d=\"M0 %1$.1fh%2$d\"/><text x=\"-8\" y=\"%1$.1f\" dy=\"4\" text-anchor=\"end\">%3$d</text>",
              height((double) tick, highest),
              PLOT_WIDTH,
              tick));
    }
    StringBuilder[] dots = {new StringBuilder(), new StringBuilder()};
    int index = 0;
    for (SummaryRow row : rows.values()) {
      double value = row.number(column);
      dots[row.get("check").isEmpty() ? 0 : 1].append(
          String.format(
              Locale.ROOT,
              "M%.1f %.1fh0",
              PLOT_WIDTH * (index++ + 0.5) / rows.size(),
              height(Double.isNaN(value) ? 0 : value, highest)));
    }
    page.append("<g stroke-linecap=\"round\"><path stroke=\"#467\" stroke-width=\"4\" d=\"")
        .append(dots[0])
        .append("\"/><path stroke=\"#c00\" stroke-width=\"8\" d=\"")
        .append(dots[1])
        .append("\"/></g><text x=\"0\" y=\"")
        .append(PLOT_HEIGHT + 24)
        .append(
            "\">The files in order of name. The large red dots are those to check.</text></svg>\n");
  }

  private static double height(double value, double highest) {
    return PLOT_HEIGHT * (1 - Math.sqrt(value / highest));
  }

  private void addCameras(List<Camera> cameras) {
    if (cameras.isEmpty()) {
      return;
    }
    page.append("<h2>Defects of the camera</h2>\n<div class=\"map\">");
    for (Camera camera : cameras) {
      long files =
          rows.values().stream().filter(row -> row.get("camera").equals(camera.mapName)).count();
      addFigure(
          Collections.singletonList(Thumbnails.ofMap(camera.map())),
          (camera.mapName
                  + ": "
                  + MessageNumbers.count(camera.flaws().size(), "defect")
                  + ", found in "
                  + camera.images
                  + " images of ")
              + (camera.group + " and applied to " + MessageNumbers.count(files, "file")));
    }
    page.append("</div>\n");
  }
}
