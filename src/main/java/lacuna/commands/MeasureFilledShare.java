package lacuna.commands;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import ij.gui.Roi;
import ij.measure.ResultsTable;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.RoiSet;
import lacuna.imagej.mask.RoiMasks;
import lacuna.imagej.menu.ResultDisplay;
import lacuna.job.MessageNumbers;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.record.JobRecord;
import lacuna.job.record.ObjectShare;
import lacuna.job.task.Monitors;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Measures how much of each object in a result was invented. */
@Plugin(
    type = Command.class,
    label = "Measure Filled Share...",
    description =
        "Measures the share of each ROI or label that Lacuna has filled, and the share that it has corrected.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class MeasureFilledShare extends RecordCommand {
  private static final String FILLED = "filled_share";
  private static final String CORRECTED = "corrected_share";

  @Parameter(
      label = "Label image",
      description =
          "An image in which each object has a value of its own, or manager, overlay or selection for ROIs. If left out, the first of those three that has any.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(mask = true)
  private @Nullable Object labels;

  @Parameter(
      label = "Add the shares to the rows of the Results table",
      description =
          "In ImageJ, adds the shares as columns to the last rows of the Results table, which must be those of the same objects, as after Analyze Particles.",
      required = false,
      persist = false)
  private boolean append;

  @Parameter(
      label = "Channel",
      description =
          "The channel that counts. With 0, a pixel counts that is filled in any channel.",
      min = "0",
      required = false,
      persist = false)
  @OptionDetails(unit = "0 for any")
  private int channel;

  @Parameter(
      label = "Mask of filled pixels",
      description = MASK_HELP,
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(mask = true, advanced = true)
  private @Nullable Object mask;

  @Parameter(type = ItemIO.OUTPUT, label = "Results")
  @Nullable ResultsTable table;

  @Override
  protected String help() {
    return "<p>Run it on Lacuna's result. To find the objects first, use Analyze Particles with"
        + " <b>Add to Manager</b> ticked. A share of 0.25 means that a quarter of the object's"
        + " pixels are estimates. Copy with NaN in Filled Pixels lets you measure without them.</p>";
  }

  @Override
  protected boolean shows(String key) {
    return !key.equals("channel") || mayBe(source -> ImageShapes.channels(source.image) > 1);
  }

  @Override
  protected @Nullable String suggested(String key) {
    boolean measured = key.equals("append") && hasSource() && session().results().size() > 0;
    return measured ? "true" : null;
  }

  @Override
  protected String checkInputs() {
    record(mask);
    RoiSet rois = rois();
    if (rois == null) {
      return "Objects: the labels.";
    } else if (append) {
      firstRow(measure(record(mask)).values());
    }
    return ("Objects: " + MessageNumbers.count(rois.rois.size(), "ROI") + " of the ")
        + (rois.place.equals("manager") ? "ROI Manager." : rois.place + ".");
  }

  /** Returns the ROIs to measure, or null if the objects are those of a label image. */
  private @Nullable RoiSet rois() {
    if (labels instanceof RoiSet) {
      RoiSet given = (RoiSet) labels;
      return given.rois.isEmpty() ? drawn(given.place, "the objects") : given;
    } else if (labels != null) {
      return null;
    } else if (!session().managerRois().isEmpty()) {
      return drawn("manager", "the objects");
    } else if (source().overlay() != null || source().selection() != null) {
      return drawn(source().overlay() != null ? "overlay" : "selection", "the objects");
    }
    throw new BadInputException(
        "There are no objects. Add ROIs to the ROI Manager, as Analyze Particles does with"
            + " \"Add to Manager\", or give a label image as labels.");
  }

  /** Returns the objects by their labels, or by their places in the list of ROIs. */
  private SortedMap<Double, ObjectShare> measure(JobRecord record) {
    LazyImage image = image();
    int colours = ImageShapes.colours(image);
    if (channel > ImageShapes.channels(image)) {
      throw new BadInputException(
          "channel must be at most " + ImageShapes.channels(image) + " for this image.");
    }
    Interval counted =
        channel == 0
            ? image
            : Xyczt.with(image, C, (channel - 1L) * colours, (long) channel * colours);
    RoiSet rois = rois();
    if (rois == null) {
      LazyImage given = input("labels", Objects.requireNonNull(labels)).image;
      LazyImage matched =
          given.channels() > 1 ? given : ImageShapes.match("label image", given, image);
      if (matched.channels() > 1) {
        throw new BadInputException("The label image has several channels or colours. Give one.");
      }
      return ObjectShare.ofLabels(record, counted, matched, session().monitor());
    }
    SortedMap<Double, ObjectShare> objects = new TreeMap<>();
    for (Roi roi : rois.rois) {
      Monitors.stopIfCancelled(session().monitor());
      objects.put((double) objects.size(), measure(roi, rois.drawn, record, counted));
    }
    return objects;
  }

  private ObjectShare measure(Roi roi, boolean drawn, JobRecord record, Interval counted) {
    ObjectShare share = new ObjectShare();
    LazyImage image = image();
    LazyMask shape = LazyMask.of(RoiMasks.footprint(roi, image));
    Mask footprint = (drawn && image.metadata.bottomUp ? shape.flipRows() : shape).plane(0, 0);
    Rectangle bounds = new Rectangle(0, 0, -1, -1);
    footprint.forEachRun((only, y, x, length) -> bounds.add(new Rectangle(x, y, length, 1)));
    Interval planes = RoiMasks.planesOf(roi, image).orElse(null);
    if (planes == null || bounds.isEmpty()) {
      return share;
    }
    Mask object =
        footprint.crop(Intervals.createMinSize(bounds.x, bounds.y, bounds.width, bounds.height));
    Interval box =
        Xyczt.with(
            Xyczt.with(counted, X, bounds.x, (long) bounds.x + bounds.width),
            Y,
            bounds.y,
            (long) bounds.y + bounds.height);
    for (long t = planes.min(T); t <= planes.max(T); t++) {
      for (long z = planes.min(Z); z <= planes.max(Z); z++) {
        share.add(record, ImageViews.position(box, (int) z, (int) t), object);
      }
    }
    return share;
  }

  @Override
  protected void execute(CommandResults made) {
    SortedMap<Double, ObjectShare> objects = measure(record(mask));
    if (append) {
      ResultsTable rows = session().results();
      int first = firstRow(objects.values());
      // Rows that are measured later have no share, and must not read as "nothing was filled".
      rows.setNaNEmptyCells(true);
      for (String heading : Arrays.asList(FILLED, CORRECTED)) {
        // ImageJ would put 0 in the earlier rows, which would read as "nothing was filled".
        boolean isNew = !rows.columnExists(heading);
        IntStream.range(0, isNew ? first : 0)
            .forEach(row -> rows.setValue(heading, row, Double.NaN));
      }
      setShares(objects.values(), rows, first);
      made.add("Results", rows);
    } else {
      made.add(ResultDisplay.SHARES, table(objects));
    }
    DoubleSummaryStatistics touched =
        objects.values().stream()
            .mapToDouble(ObjectShare::filledShare)
            .filter(share -> share > 0)
            .summaryStatistics();
    log(
        (touched.getCount() + " of " + MessageNumbers.count(objects.size(), "object"))
            + (" in \"" + image().metadata.title + "\" had filled pixels")
            + (touched.getCount() == 0
                ? "."
                : ", up to " + MessageNumbers.rounded(100 * touched.getMax()) + "% of one."));
  }

  private ResultsTable table(SortedMap<Double, ObjectShare> objects) {
    ResultsTable rows = new ResultsTable();
    RoiSet rois = rois();
    objects.forEach(
        (label, share) -> {
          rows.incrementCounter();
          rows.addLabel(image().metadata.title);
          String name = rois == null ? null : rois.rois.get(label.intValue()).getName();
          if (name != null) {
            rows.addValue("object", name);
          } else {
            rows.addValue("object", rois == null ? label : label + 1);
          }
          rows.addValue("pixels", (double) share.pixels());
        });
    setShares(objects.values(), rows, 0);
    return rows;
  }

  private static void setShares(Collection<ObjectShare> objects, ResultsTable rows, int first) {
    int row = first;
    for (ObjectShare share : objects) {
      rows.setValue(FILLED, row, share.filledShare());
      rows.setValue(CORRECTED, row++, share.correctedShare());
    }
  }

  /**
   * Returns the row of the Results table that has the first object, or refuses rows whose areas
   * show that they are of other objects. A particle's holes count in its ROI, but not in its area.
   */
  private int firstRow(Collection<ObjectShare> objects) {
    ResultsTable rows = session().results();
    int first = rows.size() - objects.size();
    boolean fits = first >= 0;
    if (fits && rows.columnExists("Area")) {
      double[] voxel = image().metadata.voxelSize;
      // A ROI that has no position was measured in one plane, and here counts in all.
      int planes = image().slices() * image().frames();
      int row = first;
      int equal = 0;
      for (ObjectShare share : objects) {
        double ratio = rows.getValue("Area", row++) / (voxel[0] * voxel[1] * share.pixels());
        fits &= !(ratio > 1.001);
        equal += ratio > 0.5 || Math.abs(ratio * planes - 1) < 0.001 ? 1 : 0;
      }
      fits &= 2 * equal >= objects.size();
    }
    if (!fits) {
      throw new BadInputException(
          ("append needs a row for each of the " + objects.size() + " objects at the end of the")
              + " Results table, with its area at this image's scale. Run Analyze Particles with"
              + " \"Clear results\" and \"Add to Manager\". Leave append out to get a table of its own.");
    }
    return first;
  }
}
