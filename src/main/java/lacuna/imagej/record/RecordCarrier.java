package lacuna.imagej.record;

import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import ij.CommandListener;
import ij.Executer;
import ij.IJ;
import ij.ImageListener;
import ij.ImagePlus;
import ij.WindowManager;
import java.awt.Point;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.imagej.dialog.OpenImages;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.io.RecordProperties;
import lacuna.job.JobOutput;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.mask.LazyMask;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.job.task.JobContext;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import net.imglib2.Interval;
import org.jspecify.annotations.Nullable;

/**
 * Gives the images that ImageJ's Duplicate and Split Channels make their part of the original's
 * record. ImageJ tells only that a command starts and, some time later, that an image has opened.
 * So the new images are also looked for at the start of the next command, which a macro may reach
 * first.
 */
public final class RecordCarrier implements CommandListener, ImageListener {
  private static final RecordCarrier LISTENER = new RecordCarrier();
  private static final List<String> COLOURS = Arrays.asList(" (red)", " (green)", " (blue)");

  static {
    Executer.addCommandListener(LISTENER);
    ImagePlus.addImageListener(LISTENER);
  }

  /** The image that the last command was to copy or split, if it has a record. */
  private volatile @Nullable Original original;

  private RecordCarrier() {}

  /** Starts to listen, unless that has been done. Loading this class does it. */
  public static void install() {}

  @Override
  public synchronized String commandExecuting(String command) {
    carry();
    boolean splits = command.equals("Split Channels");
    // Split Channels itself runs Grays, before it shows its images.
    if (!command.equals("Grays")) {
      ImagePlus image =
          splits || command.equals("Duplicate...") ? WindowManager.getCurrentImage() : null;
      try {
        original = image == null || !mayHaveRecord(image) ? null : new Original(image, splits);
      } catch (RuntimeException e) {
        // ImageJ's command must still run. One that needs the record will say what is wrong with
        // it.
        original = null;
      }
    }
    return command;
  }

  private static boolean mayHaveRecord(ImagePlus image) {
    return image.getProp(RecordProperties.PREFIX + "format") != null;
  }

  @Override
  public void imageOpened(ImagePlus image) {
    // Finding a copy's planes in a virtual stack takes too long for the event thread.
    if (original != null) {
      new Thread(this::carry, "Lacuna record").start();
    }
  }

  @Override
  public void imageClosed(ImagePlus image) {}

  @Override
  public void imageUpdated(ImagePlus image) {}

  private synchronized void carry() {
    Original from = original;
    if (from == null) {
      return;
    }
    for (ImagePlus image : OpenImages.all()) {
      if (from.seen.add(image.getID())) {
        try {
          from.passTo(image);
        } catch (RuntimeException e) {
          IJ.log("\"" + image.getTitle() + "\" got no record of filled pixels. " + e.getMessage());
        }
      }
    }
  }

  /** An image as it was when the command started. */
  private static final class Original {
    final Set<Integer> seen =
        OpenImages.all().stream()
            .map(ImagePlus::getID)
            .collect(Collectors.toCollection(HashSet::new));

    private final LazyImage image;
    private final JobRecord record;
    private final boolean splits;
    private final Rectangle selection;
    private final int shownPlane;

    Original(ImagePlus window, boolean splits) {
      this.splits = splits;
      image = ImagePlusImages.of(window);
      record = RecordReader.read(image);
      Rectangle whole = new Rectangle(image.width(), image.height());
      selection = window.getRoi() == null ? whole : whole.intersection(window.getRoi().getBounds());
      shownPlane = (window.getCurrentSlice() - 1) * ImageShapes.colours(image);
    }

    void passTo(ImagePlus window) {
      LazyImage copy = ImagePlusImages.of(window);
      boolean whole = copy.width() == image.width() && copy.height() == image.height();
      if (!whole && (copy.width() != selection.width || copy.height() != selection.height)) {
        return;
      }
      Point corner = whole ? new Point() : selection.getLocation();
      int[] planes = splits ? planesOfChannel(copy) : planesEqualTo(copy, corner);
      if (planes.length == copy.planeCount()) {
        if (!splits && planes.length > 1) {
          requireAlikeMasks(copy, corner, planes);
        }
        ImageMetadata declared =
            new JobOutput(copy, record.moved(mask -> part(mask, copy, corner, planes)), any -> true)
                .declared(JobContext.inMemory(1, Monitor.NONE, message -> {}))
                .metadata;
        declared.info = image.metadata.info;
        WindowRecords.store(declared, window);
      }
    }

    /** Returns the planes of the channel that a title names. The original's pixels may be gone. */
    private int[] planesOfChannel(LazyImage copy) {
      String title = image.metadata.title;
      return IntStream.range(0, image.channels())
          .filter(
              c ->
                  copy.metadata.title.equals("C" + (c + 1) + "-" + title)
                      || (c < 3 && copy.metadata.title.equals(title + COLOURS.get(c))))
          .flatMap(
              c -> IntStream.range(0, image.planeCount()).filter(n -> n % image.channels() == c))
          .toArray();
    }

    /**
     * Returns the original's plane for each of a copy's, in rising order, as far as there is one.
     */
    private int[] planesEqualTo(LazyImage copy, Point corner) {
      if (copy.planeCount() == 1 && isEqual(copy, 0, corner, shownPlane)) {
        return new int[] {shownPlane};
      }
      if (copy.planeCount() == image.planeCount()) {
        return IntStream.range(0, isEqual(copy, 0, corner, 0) ? copy.planeCount() : 0).toArray();
      }
      int[] planes = new int[copy.planeCount()];
      int count = 0;
      for (int n = 0; n < image.planeCount() && count < planes.length; n++) {
        if (isEqual(copy, count, corner, n)) {
          planes[count++] = n;
        }
      }
      return Arrays.copyOf(planes, count);
    }

    /** Refuses a copy that equals later planes of the original too, whose masks are others. */
    private void requireAlikeMasks(LazyImage copy, Point corner, int[] earliest) {
      int own = image.planeCount();
      for (int n = earliest.length - 1; n >= 0; n--) {
        do {
          own--;
        } while (own > earliest[n] && !isEqual(copy, n, corner, own));
        Interval first = place(Xyczt.plane(copy, n), corner, earliest[n]);
        Interval last = place(Xyczt.plane(copy, n), corner, own);
        if (Stream.of(record.filled, record.corrected)
            .anyMatch(mask -> !mask.in(first).equals(mask.in(last)))) {
          throw new BadInputException(
              "Its planes cannot be told apart. Duplicate the mask from Show Filled Pixels too.");
        }
      }
    }

    private boolean isEqual(LazyImage copy, int plane, Point corner, int own) {
      Interval part = Xyczt.plane(copy, plane);
      return Objects.deepEquals(copy.read(part).array, image.read(place(part, corner, own)).array);
    }

    /** Returns where a part of one of the copy's planes lies in the original. */
    private Interval place(Interval part, Point corner, int plane) {
      return Xyczt.with(
          Xyczt.with(
              Xyczt.plane(image, plane), X, corner.x + part.min(X), corner.x + part.max(X) + 1),
          Y,
          corner.y + part.min(Y),
          corner.y + part.max(Y) + 1);
    }

    private LazyMask part(LazyMask mask, LazyImage copy, Point corner, int[] planes) {
      return new LazyMask(
          copy.dimensionsAsLongArray(),
          part -> {
            Mask.Builder pixels = Mask.builder(part.dimensionsAsLongArray());
            for (int n = 0; n < Xyczt.planeCount(part); n++) {
              Interval plane = Xyczt.plane(part, n);
              Interval own = place(plane, corner, planes[Xyczt.planeNumber(copy, plane)]);
              IntervalMasks.add(mask.in(own), plane, pixels, part);
            }
            return pixels.build();
          });
    }
  }
}
