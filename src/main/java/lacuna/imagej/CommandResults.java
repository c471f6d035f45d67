package lacuna.imagej;

import ij.ImagePlus;
import ij.gui.Plot;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import lacuna.image.LazyImage;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.io.AtomicFile;
import lacuna.job.JobOutput;
import lacuna.job.JobResult;
import lacuna.job.search.DefectRepair;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.ops.DefectReport;
import lacuna.ops.Monitor;
import lacuna.ops.Report;
import org.jspecify.annotations.Nullable;

/**
 * What a command has made, by the names of its output fields. Nothing is shown or written yet, and
 * the pixels of an image are only computed when it is.
 */
public final class CommandResults {
  final Map<String, JobOutput> outputs = new LinkedHashMap<>();
  final Map<String, Plot> plots = new LinkedHashMap<>();
  final Map<Path, AtomicFile.Content> files = new LinkedHashMap<>();
  final List<String> messages = new ArrayList<>();
  private final Map<String, ResultsTable> tables = new LinkedHashMap<>();
  private final Map<String, ImagePlus> windows = new LinkedHashMap<>();
  double seconds;
  private @Nullable Roi selection;
  private @Nullable JobResult job;

  /** Whether the images become virtual stacks, and the place that they show at first. */
  private boolean virtual;

  private int[] shown = new int[3];

  /** Has the images open as a source is open: as virtual stacks or in memory, at its position. */
  public void resemble(InputImage source) {
    virtual = source.isVirtual();
    shown = source.shown();
  }

  /** Adds an image. The first is the main result. */
  public void add(String name, JobOutput image) {
    outputs.put(name, image);
  }

  /** Adds an image that exists only for ImageJ. */
  public void add(String name, ImagePlus image) {
    windows.put(name, image);
  }

  /** Adds a table, by its title in ImageJ. */
  public void add(String title, ResultsTable table) {
    tables.put(title, table);
  }

  public void add(String name, Plot plot) {
    plots.put(name, plot);
  }

  /** Adds a file that the user has named, such as the table of findings. */
  public void add(Path file, AtomicFile.Content content) {
    files.put(file, content);
  }

  public void setJob(JobResult result) {
    job = result;
  }

  /** Sets the source's new selection. One without points takes the selection away. */
  public void select(Roi roi) {
    selection = roi;
  }

  /** Computes the pixels of the images that are to be in memory, under a session's monitor. */
  void open(CommandSession session) {
    JobContext context =
        session.context().withMonitor(Monitors.of(fraction -> {}, session.monitor()::isCancelled));
    outputs.forEach(
        (name, output) ->
            windows.computeIfAbsent(
                name, key -> window(output.declared(context), virtual, context.monitor)));
  }

  /** Has an image open from the file to which it was written. */
  void reopen(String name, LazyImage stored, CommandSession session) {
    windows.put(name, window(stored, true, session.monitor()));
  }

  private ImagePlus window(LazyImage image, boolean lazily, Monitor monitor) {
    ImagePlus window =
        lazily
            ? ImagePlusImages.toVirtual(image)
            : ImagePlusImages.toImagePlus(Monitors.watch(image, monitor));
    window.deleteRoi();
    if (window.getStackSize() > 1 && !image.metadata.annotation) {
      window.setPositionWithoutUpdate(
          Math.min(window.getNChannels(), shown[0] + 1),
          Math.min(window.getNSlices(), shown[1] + 1),
          Math.min(window.getNFrames(), shown[2] + 1));
    }
    return window;
  }

  /** Returns ImageJ's images by their names. The first is the main result. */
  public Map<String, ImagePlus> images() {
    return Collections.unmodifiableMap(windows);
  }

  /** Returns the main result of a command that has one. */
  public ImagePlus image() {
    return windows.values().iterator().next();
  }

  /** Returns an image as the job gave it. */
  public JobOutput output(String name) {
    return Objects.requireNonNull(outputs.get(name), name);
  }

  /** Returns the tables by their titles. */
  public Map<String, ResultsTable> tables() {
    return Collections.unmodifiableMap(tables);
  }

  public List<Plot> plots() {
    return new ArrayList<>(plots.values());
  }

  public Optional<Roi> selection() {
    return Optional.ofNullable(selection);
  }

  /** Returns the outcome of the command's job, if it has run one. */
  public Optional<JobResult> job() {
    return Optional.ofNullable(job);
  }

  public Optional<Report> report() {
    return job().flatMap(JobResult::wholeReport);
  }

  public Optional<DefectReport> defects() {
    return job().flatMap(JobResult::repair).map(DefectRepair::report);
  }

  /** Returns the time that the command took, without the writing of its results. */
  public double seconds() {
    return seconds;
  }

  /** Returns the sentences that the user should see. */
  public List<String> messages() {
    return Collections.unmodifiableList(messages);
  }

  /** Returns the value for one of the command's output fields, or null if it has none. */
  @Nullable Object value(String name, Class<?> type) {
    Map<Class<?>, Supplier<Optional<?>>> single = new HashMap<>();
    single.put(Report.class, this::report);
    single.put(DefectReport.class, this::defects);
    single.put(Roi.class, this::selection);
    single.put(ResultsTable.class, () -> tables.values().stream().findFirst());
    single.put(Plot.class, () -> Optional.ofNullable(plots.get(name)));
    return single
        .getOrDefault(type, () -> Optional.ofNullable(windows.get(name)))
        .get()
        .orElse(null);
  }
}
