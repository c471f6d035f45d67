package lacuna.imagej.brush;

import static lacuna.image.Xyczt.C;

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
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.imagej.InputImage;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.imagej.record.WindowRecords;
import lacuna.job.Job;
import lacuna.job.JobFacts;
import lacuna.job.JobOutput;
import lacuna.job.JobResult;
import lacuna.job.MethodsParagraph;
import lacuna.job.fill.ModelCache;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * A copy of an image that is healed stroke by stroke, with the mask of all that was painted and the
 * means to undo it. A stroke is a job on its own surroundings. All strokes share one entry of the
 * record, whose macro repeats them.
 */
public final class HealedImage {
  private static final String PROPERTY = "Lacuna healing";

  /** The oldest strokes can no longer be undone once their patches hold more samples than this. */
  private static final long UNDO_SAMPLES = 1 << 23;

  static {
    Executer.addCommandListener(new UndoListener());
  }

  private final ImagePlus image;
  private final String shape;

  /** The copy's metadata and its record before the first stroke. */
  private final ImageMetadata original;

  private final JobRecord earlier;
  private final Deque<Step> steps = new ArrayDeque<>();
  private State state;

  private HealedImage(ImagePlus image, LazyImage source, Consumer<String> log) {
    this.image = image;
    shape = shape(image);
    original = source.metadata;
    earlier = RecordReader.toContinue(source, log);
    state =
        new State(
            Mask.builder(Xyczt.with(source, C, 0, 1).dimensionsAsLongArray()).build(),
            Collections.emptyMap(),
            null,
            Collections.emptyMap(),
            original);
  }

  private static String shape(ImagePlus image) {
    return Arrays.toString(image.getDimensions()) + image.getType();
  }

  /** Returns the healing that an image is the copy of, or starts one on a new copy of the image. */
  public static HealedImage of(InputImage source, JobContext context) {
    HealedImage healing = find(source.window);
    if (healing == null) {
      LazyImage titled = ImageViews.titled(source.image, "healed");
      ImagePlus copy =
          source.isVirtual()
              ? ImagePlusImages.toVirtual(titled)
              : ImagePlusImages.toImagePlus(Monitors.watch(titled, context.monitor));
      copy.deleteRoi();
      copy.setPositionWithoutUpdate(
          source.shown()[0] + 1, source.shown()[1] + 1, source.shown()[2] + 1);
      healing = new HealedImage(copy, source.image, context.log);
      copy.setProperty(PROPERTY, healing);
    }
    return healing;
  }

  /** A copy that was since cropped, converted or flipped is a new source. */
  private static @Nullable HealedImage find(@Nullable ImagePlus image) {
    Object found = image == null ? null : image.getProperty(PROPERTY);
    HealedImage healing = found instanceof HealedImage ? (HealedImage) found : null;
    return healing != null
            && healing.image.equals(image)
            && healing.shape.equals(shape(healing.image))
            && healing.isInPlace()
        ? healing
        : null;
  }

  private boolean isInPlace() {
    return state.entries.isEmpty() || RecordReader.isInPlace(ImagePlusImages.of(image));
  }

  public ImagePlus image() {
    return image;
  }

  /**
   * Fills a stroke in all channels. If that fails, nothing has changed.
   *
   * @param stroke one plane's pixels, at least one
   * @param slice counted from 0, as is the frame
   * @param margin how many pixels around the stroke the fill sees
   * @param brush text that is the same for strokes that can share what they learn
   * @param job makes the job that fills the stroke's surroundings, given what may be reused
   */
  public synchronized void heal(
      Mask stroke,
      int slice,
      int frame,
      int margin,
      String brush,
      BiFunction<LazyImage, ModelCache, Job> job,
      JobContext context) {
    LazyImage whole = ImagePlusImages.of(image);
    Rectangle box = surroundings(stroke, margin);
    Interval part =
        Intervals.createMinSize(
            box.x, box.y, 0, slice, frame, box.width, box.height, whole.channels(), 1, 1);
    Map<String, ModelCache> models = new HashMap<>(state.models);
    ModelCache learned =
        models.compute(brush, (key, before) -> before == null ? new ModelCache() : before.copy());
    LazyMask local =
        LazyMask.of(stroke.crop(Intervals.createMinSize(box.x, box.y, box.width, box.height)));
    JobResult result = job.apply(ImageViews.crop(whole, part), learned).marking(local).run(context);

    UndoPatch before =
        new UndoPatch(image, box, (frame * image.getNSlices() + slice) * image.getNChannels());
    UndoPatch after = before.replacedBy(ImagePlusImages.toImagePlus(result.image()));
    steps.push(new Step(before, after, state));
    while (steps.size() > 1
        && steps.stream().mapToLong(step -> step.after.samples()).sum() > UNDO_SAMPLES) {
      steps.removeLast();
    }
    after.writeTo(image);

    Mask.Builder placed = Mask.builder(state.painted.dimensions());
    stroke.forEachRun(
        (only, y, x, length) -> placed.add(frame * image.getNSlices() + slice, y, x, length));
    Mask painted = state.painted.union(placed.build());
    Map<String, String> entries = JobFacts.forRecord(result);
    entries.put("filled", Long.toString(painted.count()));
    entries.put(
        "macro", (state.entries.getOrDefault("macro", "") + " " + entries.get("macro")).trim());
    MethodsParagraph latest = MethodsParagraph.of(result);
    MethodsParagraph paragraph =
        (state.paragraph == null ? latest : state.paragraph.plus(latest))
            .inOneImage(whole, painted.count())
            .with("The pixels to fill were painted by hand.");
    entries.put(JobRecord.METHODS, paragraph.text());
    if (state.entries.containsKey("texture")) {
      entries.put("texture", state.entries.get("texture"));
    }
    JobRecord record = earlier.followedBy(entries, LazyMask.of(painted), LazyMask.none(whole));
    LazyImage declared =
        new JobOutput(ImagePlusImages.of(image).with(original), record, any -> true)
            .declared(context.withMonitor(Monitor.NONE));
    show(new State(painted, entries, paragraph, models, declared.metadata));
  }

  private Rectangle surroundings(Mask stroke, int margin) {
    Rectangle box = new Rectangle(0, 0, -1, -1);
    stroke.forEachRun((plane, y, x, length) -> box.add(new Rectangle(x, y, length, 1)));
    box.grow(margin, margin);
    return box.intersection(new Rectangle(image.getWidth(), image.getHeight()));
  }

  /** Gives the copy the record of a state, and redraws it. */
  private void show(State next) {
    WindowRecords.store(next.metadata, image);
    state = next;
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
    step.before.writeTo(image);
    // The models go back too: the macro lacks this stroke, and must still repeat later ones
    // exactly.
    show(step.state);
    IJ.showStatus("The last stroke was undone.");
    return true;
  }

  /** How things stand after some strokes, apart from the pixels. */
  private static final class State {
    final Mask painted;
    final Map<String, String> entries;
    final @Nullable MethodsParagraph paragraph;
    final Map<String, ModelCache> models;
    final ImageMetadata metadata;

    State(
        Mask painted,
        Map<String, String> entries,
        @Nullable MethodsParagraph paragraph,
        Map<String, ModelCache> models,
        ImageMetadata metadata) {
      this.painted = painted;
      this.entries = entries;
      this.paragraph = paragraph;
      this.models = models;
      this.metadata = metadata;
    }
  }

  /** One stroke, and how things stood before it. */
  private static final class Step {
    final UndoPatch before;
    final UndoPatch after;
    final State state;

    Step(UndoPatch before, UndoPatch after, State state) {
      this.before = before;
      this.after = after;
      this.state = state;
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
