package lacuna.job.plate;

import static lacuna.image.Xyczt.T;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import lacuna.core.RefusedInputException;
import lacuna.detect.Finding;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSource;
import lacuna.job.Job;
import lacuna.job.Refusals;
import lacuna.job.mask.ImageViews;
import lacuna.job.search.FoundDefects;
import lacuna.job.search.SearchSettings;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.job.task.StoredState;
import lacuna.ops.BadInputException;

/**
 * Examines a sample of a folder's images, sorts them by the camera that took them, and finds each
 * camera's fixed defects. A defect that is too faint to be found in one image is clear in many.
 * Repairing the same pixels in every image also treats all wells of a plate alike.
 *
 * <p>The survey is stored with the results, so that a resumed run repairs the same pixels even if
 * files have been added to the folder.
 */
public final class CameraSurvey implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String ENTRY = "cameras";

  /** So many images are opened at most, and so many of a group are surveyed. */
  private static final int MOST_OPENED = 200;

  private static final int MOST_IN_GROUP = 32;

  /** With fewer images than this, what recurs may be chance. */
  private static final int FEWEST = 4;

  /**
   * In a large group, so many images are repaired beforehand, so that the others need not learn.
   */
  private static final int TEACHERS = 3;

  private final String options;
  private final ArrayList<Camera> cameras = new ArrayList<>();

  private CameraSurvey(String options) {
    this.options = options;
  }

  /** Returns the survey of no camera. */
  public static CameraSurvey none() {
    return new CameraSurvey("");
  }

  /** Returns the survey that this release has left in a folder of results, if any. */
  public static Optional<CameraSurvey> stored(Path output) {
    return new StoredState(output).read(ENTRY, CameraSurvey.class);
  }

  /** Returns whether the survey was made for a batch with some options. */
  public boolean isFor(String batchOptions) {
    return options.equals(batchOptions);
  }

  public void store(Path output) {
    new StoredState(output).write(ENTRY, this);
  }

  /**
   * Surveys some files.
   *
   * @param plan gives the job that the batch runs on an image
   */
  public static CameraSurvey of(
      List<Path> files, String options, Function<LazyImage, Job> plan, JobContext context) {
    CameraSurvey survey = new CameraSurvey(options);
    Map<String, List<Supplier<LazyImage>>> groups = sample(files, context);
    int done = 0;
    for (Map.Entry<String, List<Supplier<LazyImage>>> group : groups.entrySet()) {
      JobContext share =
          context.part((double) done / groups.size(), (double) ++done / groups.size());
      try {
        Refusals.guard(() -> survey.add(group.getKey(), group.getValue(), plan, share));
      } catch (BadInputException e) {
        context.log.accept(
            "The images of "
                + group.getKey()
                + " could not be surveyed together. "
                + e.getMessage());
      }
    }
    return survey;
  }

  /**
   * Returns one slice and frame of some images of each group. Each is read when it is asked for.
   */
  private static Map<String, List<Supplier<LazyImage>>> sample(
      List<Path> files, JobContext context) {
    // In a shuffled order, the sample cannot fall in step with the wells, sites or channels.
    List<Path> shuffled = new ArrayList<>(files);
    Collections.shuffle(shuffled, new Random(0));
    int seriesPerFile = Math.max(1, MOST_IN_GROUP / files.size());
    Map<String, List<Supplier<LazyImage>>> groups = new TreeMap<>();
    Set<Path> seen = new HashSet<>();
    for (Path file : shuffled.subList(0, Math.min(MOST_OPENED, files.size()))) {
      Monitors.stopIfCancelled(context.monitor);
      try {
        ImageSource source = ImageFormats.open(file);
        int count =
            seen.contains(file.toAbsolutePath().normalize())
                ? 0
                : Math.min(
                    source.files.size() > 1 ? MOST_IN_GROUP : seriesPerFile, source.seriesCount());
        seen.addAll(source.files);
        for (int i = 0; i < count; i++) {
          int series = i * source.seriesCount() / count;
          LazyImage image = source.read(series);
          List<Supplier<LazyImage>> group =
              groups.computeIfAbsent(ImageGroups.of(file, image), key -> new ArrayList<>());
          // Reading it now keeps a damaged file out of the sample.
          if (group.size() < MOST_IN_GROUP
              && Job.isSmall(middle(image))
              && middle(image).inMemory().planeCount() > 0) {
            group.add(() -> middle(ImageFormats.open(file).read(series)));
          }
        }
      } catch (BadInputException | RefusedInputException e) {
        // The batch says what is wrong with the file when it comes to it.
      }
    }
    groups.values().removeIf(List::isEmpty);
    return groups;
  }

  private static LazyImage middle(LazyImage image) {
    LazyImage direct = ImageViews.directColour(image);
    return ImageViews.crop(
        direct, ImageViews.position(direct, image.slices() / 2, image.frames() / 2));
  }

  private boolean add(
      String group,
      List<Supplier<LazyImage>> images,
      Function<LazyImage, Job> plan,
      JobContext context) {
    Job job = plan.apply(images.get(0).get());
    SearchSettings settings = job.searchSettings();
    if (images.size() < FEWEST && !settings.hasDark()) {
      return false;
    }
    List<OutlierPattern> patterns =
        images.stream().map(image -> new OutlierPattern(image.get())).collect(Collectors.toList());
    // A dark frame is the user's word that there is one camera.
    for (List<Integer> own :
        OutlierPattern.byCamera(patterns, settings.hasDark() ? images.size() : FEWEST)) {
      LazyImage stack = stack(own.stream().map(images::get).collect(Collectors.toList()));
      List<Finding> flaws = FoundDefects.ofCamera(stack, settings, context);
      if (!flaws.isEmpty()) {
        Camera camera =
            new Camera(group, "lacuna-camera-" + (cameras.size() + 1) + ".tif", flaws, stack);
        cameras.add(camera);
        if (job.learns() && own.size() >= MOST_IN_GROUP / 2) {
          camera.learnFrom(
              () ->
                  own.stream()
                      .limit(TEACHERS)
                      .forEach(
                          i ->
                              plan.apply(images.get(i).get().inMemory())
                                  .withCamera(camera)
                                  .run(context.inMemory().part(1, 1))));
        }
      }
    }
    return true;
  }

  /** Returns a film with one image in each frame. */
  private static LazyImage stack(List<Supplier<LazyImage>> images) {
    LazyImage first = images.get(0).get();
    long[] size = Xyczt.with(first, T, 0, images.size()).dimensionsAsLongArray();
    return LazyImage.ofCells(
        first.type,
        LazyImage.planeGrid(size),
        first.metadata,
        plane ->
            images.get((int) plane.min(T)).get().read(Xyczt.with(plane, T, 0, 1)).movedTo(plane));
  }

  public List<Camera> cameras() {
    return Collections.unmodifiableList(cameras);
  }

  /** Returns whether any camera was found for the images of a group. */
  public boolean covers(String group) {
    return cameras.stream().anyMatch(camera -> camera.group.equals(group));
  }

  /**
   * Returns the camera whose defects a file's image shows best, unless it clearly has none of them.
   */
  public Optional<Camera> cameraOf(Path file, LazyImage image) {
    String group = ImageGroups.of(file, image);
    Camera best = null;
    double most = Double.NEGATIVE_INFINITY;
    for (Camera camera : cameras) {
      double evidence =
          camera.group.equals(group)
              ? camera.evidence(ImageViews.directColour(image)).orElse(Double.NaN)
              : Double.NaN;
      if (evidence > most) {
        most = evidence;
        best = camera;
      }
    }
    return Optional.ofNullable(best);
  }
}
