package lacuna.imagej.brush;

import ij.CommandListener;
import ij.CompositeImage;
import ij.Executer;
import ij.IJ;
import ij.ImagePlus;
import ij.Undo;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Rectangle;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Consumer;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.ImagePlusMetadata;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.provenance.FillProvenance;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import lacuna.ops.Report;
import org.jspecify.annotations.Nullable;

/**
 * A copy of an image that is healed stroke by stroke, with the mask of all that was painted and the
 * means to undo it. A stroke reads and writes only its own surroundings.
 */
public final class HealedImage {
  private static final String PROPERTY = "Lacuna healing";

  /** The oldest strokes can no longer be undone once their patches hold more samples than this. */
  private static final long UNDO_SAMPLES = 1 << 23;

  static {
    Executer.addCommandListener(new UndoListener());
  }

  private final ImagePlus image;
  private final long[] dimensions;
  private final Runnable restoreFirstRecord;
  private final Deque<Step> steps = new ArrayDeque<>();
  private Mask painted;
  private String macro = "";
  private StrokeModels models = new StrokeModels();

  /** Fills the pixels of a mask in place, and may add to the models. */
  public interface StrokeFill {
    Report apply(ImagePlusPixels pixels, Mask mask, StrokeModels models);
  }

  private HealedImage(ImagePlus image) {
    this.image = image;
    HyperstackAxes shape = HyperstackAxes.of(image);
    dimensions = shape.dimensions();
    painted = Mask.builder(shape.dimensions(1, shape.slices, shape.frames)).build();
    restoreFirstRecord = FillProvenance.restorer(image);
  }

  /** Returns the healing that an image is the copy of, or starts one on a new copy of the image. */
  public static HealedImage of(ImagePlus image, Monitor monitor) {
    HealedImage healing = find(image);
    if (healing == null) {
      ImagePlus copy =
          ImagePlusPixels.copyOf(image, false, monitor)
              .toImage(ImagePlusMetadata.title(image, "healed"));
      healing = new HealedImage(copy);
      copy.setProperty(PROPERTY, healing);
    }
    return healing;
  }

  /** A copy that was since cropped or converted is a new source. */
  private static @Nullable HealedImage find(@Nullable ImagePlus image) {
    Object found = image == null ? null : image.getProperty(PROPERTY);
    return found instanceof HealedImage
            && ((HealedImage) found).image.equals(image)
            && Arrays.equals(
                ((HealedImage) found).dimensions,
                HyperstackAxes.of(((HealedImage) found).image).dimensions())
        ? (HealedImage) found
        : null;
  }

  public ImagePlus image() {
    return image;
  }

  /**
   * Fills a stroke in all channels. If that fails, nothing has changed.
   *
   * @param stroke one plane's pixels, at least one
   * @param slice counted from 1, as is the frame
   * @param margin how many pixels around the stroke the fill sees
   * @param call the macro statement that repeats the stroke
   */
  public synchronized void heal(
      Mask stroke,
      int slice,
      int frame,
      int margin,
      StrokeFill fill,
      String call,
      Consumer<String> log) {
    Rectangle box = surroundings(stroke, margin);
    Mask.Builder local = Mask.builder(box.width, box.height);
    Mask.Builder placed = Mask.builder(painted.dimensions());
    int plane = (frame - 1) * image.getNSlices() + slice - 1;
    stroke.forEachRun(
        (first, y, x, length) -> {
          local.add(0, y - box.y, x - box.x, length);
          placed.add(plane, y, x, length);
        });
    UndoPatch before = new UndoPatch(image, box, plane * image.getNChannels());
    ImagePlusPixels pixels = ImagePlusPixels.copyOf(before.asImage(image), false, Monitor.NONE);
    StrokeModels learned = models.copy();
    Report report = fill.apply(pixels, local.build(), learned);
    UndoPatch after = before.replacedBy(pixels.toImage(""));

    steps.push(new Step(before, after, painted, macro, models, FillProvenance.restorer(image)));
    while (steps.size() > 1
        && steps.stream().mapToLong(step -> step.after.samples()).sum() > UNDO_SAMPLES) {
      steps.removeLast();
    }
    models = learned;
    painted = painted.union(placed.build());
    macro = macro.isEmpty() ? call : macro + " " + call;
    boolean copied = FillProvenance.hasCopiedTexture(image);
    restoreFirstRecord.run();
    if (copied) {
      FillProvenance.declareCopiedTexture(image);
    }
    FillProvenance.declare(image, report, painted, painted.count(), macro, log);
    show(after);
  }

  private Rectangle surroundings(Mask stroke, int margin) {
    Rectangle box = new Rectangle(0, 0, -1, -1);
    stroke.forEachRun((plane, y, x, length) -> box.add(new Rectangle(x, y, length, 1)));
    box.grow(margin, margin);
    return box.intersection(new Rectangle(image.getWidth(), image.getHeight()));
  }

  private void show(UndoPatch patch) {
    patch.writeTo(image);
    // ImageJ's own Undo must not bring back pixels from before this stroke.
    Undo.reset();
    image.getProcessor().setSnapshotPixels(null);
    image.changes = true;
    if (image.isComposite()) {
      ((CompositeImage) image).updateAllChannelsAndDraw();
    } else {
      image.updateAndDraw();
    }
  }

  /** Takes back the last stroke, unless something else has changed the image since. */
  private synchronized boolean undo() {
    Step step = steps.peek();
    if (step == null
        || image.getProcessor().getSnapshotPixels() != null
        || !step.after.isIn(image)) {
      return false;
    }
    steps.pop();
    painted = step.painted;
    macro = step.macro;
    // The macro lacks this stroke, and must still repeat the later ones exactly.
    models = step.models;
    step.restoreRecord.run();
    show(step.before);
    IJ.showStatus("The last stroke was undone.");
    return true;
  }

  /** One stroke, and how things stood before it. */
  private static final class Step {
    final UndoPatch before;
    final UndoPatch after;
    final Mask painted;
    final String macro;
    final StrokeModels models;
    final Runnable restoreRecord;

    Step(
        UndoPatch before,
        UndoPatch after,
        Mask painted,
        String macro,
        StrokeModels models,
        Runnable restoreRecord) {
      this.before = before;
      this.after = after;
      this.painted = painted;
      this.macro = macro;
      this.models = models;
      this.restoreRecord = restoreRecord;
    }
  }

  /**
   * ImageJ's Undo copies a whole plane, goes back one step only, and would not restore the mask.
   */
  private static final class UndoListener implements CommandListener {
    @Override
    public @Nullable String commandExecuting(String command) {
      HealedImage healing = command.equals("Undo") ? find(WindowManager.getCurrentImage()) : null;
      if (healing == null || !healing.undo()) {
        return command;
      }
      if (Recorder.record && !IJ.isMacro()) {
        Recorder.record("run", command);
      }
      return null;
    }
  }
}
