package lacuna.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.Metadata;
import lacuna.cluster.zarr.OmeZarr;
import lacuna.cluster.zarr.ZarrArray;
import lacuna.ops.Axes;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import lacuna.ops.Version;
import org.jspecify.annotations.Nullable;

/** Work on one OME-Zarr image. Each method leaves its output whole, or unfinished and resumable. */
public final class Job {
  private final OmeZarr source;
  private final ZarrArray image;
  private final Engine engine;
  private final Monitor monitor;
  private final Consumer<String> log;
  private final boolean overwrite;
  private final long samples;

  /**
   * Creates a job.
   *
   * @param samples the most samples in a block, or 0 for the default. It is not taken from the
   *     heap, so that every machine gives the same result.
   */
  public Job(
      OmeZarr source,
      Engine engine,
      Monitor monitor,
      Consumer<String> log,
      boolean overwrite,
      long samples) {
    this.source = source;
    this.engine = engine;
    this.monitor = monitor;
    this.log = log;
    this.overwrite = overwrite;
    image = source.levels().get(0);
    this.samples = samples > 0 ? samples : image.type().bytes() <= 2 ? 1 << 23 : 1 << 22;
  }

  /** Refuses an output that may not be replaced, and returns the folder in which it is made. */
  public Path claim(Path output) {
    Draft.requireFree(output, overwrite);
    return Draft.folderFor(output);
  }

  /**
   * Fills the image, and returns the entries of a report.
   *
   * @param keys those of {@code Inpaint...}, with values that have been checked
   * @param call what to record as the way to repeat this
   * @param maskOutput where to write the mask of the filled pixels, if anywhere
   */
  public Map<String, Object> inpaint(
      Map<String, String> keys, Marks marks, String call, Path output, @Nullable Path maskOutput) {
    Recipe recipe = new Recipe(keys, source);
    Summary.parameters(recipe, image); // Refuses options that the method lacks, before any work.
    try (Draft draft = open(output, recipe + "\n" + marks)) {
      Survey.Findings found = run("Surveying", new Survey(image, marks, samples), draft);
      if (found.unknown == 0 && marks.isGuess()) {
        draft.discard();
        throw new BadInputException(
            "There is no mask, and no NaN pixel. Give --mask a Zarr image, or one 2D image.");
      }
      if (!found.hasKnownPixels()) {
        draft.discard();
        throw new BadInputException(
            "The mask covers the whole image, so there is nothing to fill it from. Mark only the"
                + " damage, or use --invert if the mask is reversed.");
      }
      recipe.axes = recipe.axes == Axes.AUTO ? found.axes() : recipe.axes;
      recipe.ranges = found.ranges(image.type());
      if (recipe.learns() && found.unknown > 0) {
        log.accept("Learning from the image.");
        recipe.model = Lesson.learn(image, marks, recipe, found.sample(), samples);
      }
      draft.markStarted();
      Fill fill = new Fill(image, image.at(source.folder(draft.image, 0)), marks, recipe, samples);
      List<ZarrArray> targets = new ArrayList<>();
      for (ZarrArray level : source.levels()) {
        targets.add(level.at(source.folder(draft.image, targets.size())));
      }
      fill.prepare(draft.work, found.stamp);
      Tally tally = run("Filling", fill, draft);
      marks.forget();
      pyramid(fill, tally, source.levels(), targets, draft, found.stamp);
      Map<String, Object> entries = Summary.of(recipe, image, found.unknown, tally, log);
      new Metadata(source, draft.image, draft.work).writeCopy(provenance("inpaint", call, entries));
      if (maskOutput != null) {
        Tiling tiling = new Tiling(image, samples, false, Box.X, Box.Y, Box.Z);
        writeMask(tiling, (block, threads) -> marks.in(block), marks, "inpaint", call, maskOutput);
      }
      draft.finish();
      return entries;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + output, e);
    }
  }

  private Map<String, Object> writeMask(
      Tiling tiling, Marking.Source mask, Marks marks, String verb, String call, Path output) {
    try (Draft draft = open(output, call + "\n" + marks)) {
      Metadata metadata = new Metadata(source, draft.image, draft.work);
      List<ZarrArray> targets = new ArrayList<>();
      List<ZarrArray> blanks = new ArrayList<>();
      for (int level = 0; level < source.levels().size(); level++) {
        targets.add(metadata.maskArray(level));
        blanks.add(targets.get(level).at(draft.work.resolve("blank")));
      }
      long stamp = run("Checking", new Stamps(image, marks, tiling), draft).value;
      draft.markStarted();
      Marking marking = new Marking(targets.get(0), tiling, mask);
      marking.prepare(draft.work, stamp);
      Tally tally = run("Marking", marking, draft);
      pyramid(marking, tally, blanks, targets, draft, stamp);
      Map<String, Object> entries = new LinkedHashMap<>();
      entries.put("marked_pixels", tally.marked);
      metadata.writeMask(provenance(verb, call, entries));
      draft.finish();
      return entries;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + output, e);
    }
  }

  private Draft open(Path output, String job) throws IOException {
    String all = Arrays.asList(Version.number(), samples, source.levels(), job).toString();
    Draft draft = new Draft(output, all, overwrite);
    if (draft.resumed) {
      log.accept("Resuming the unfinished " + Draft.folderFor(output) + ".");
    }
    return draft;
  }

  private <R extends Pass.Result<R>> R run(String name, Pass<R> pass, Draft draft)
      throws IOException {
    long tiles = pass.tiling().tiles.count();
    log.accept(name + ": " + tiles + (tiles == 1 ? " tile." : " tiles."));
    Journal<R> journal =
        new Journal<>(pass, draft.work, name.toLowerCase(Locale.ROOT).replace(' ', '-'));
    engine.run(journal, monitor);
    return journal.total();
  }

  private void pyramid(
      Writing top,
      Tally changes,
      List<ZarrArray> sources,
      List<ZarrArray> targets,
      Draft draft,
      long stamp)
      throws IOException {
    Writing finer = top;
    Tally tally = changes;
    for (int level = 1; level < targets.size(); level++) {
      Reduction reduction = new Reduction(source, level);
      List<ZarrArray> pair = sources.subList(level - 1, level + 1);
      Pyramid pass =
          new Pyramid(
              pair, targets.get(level), reduction, finer, tally, samples, top instanceof Marking);
      pass.prepare(draft.work, stamp);
      tally = run("Level " + level, pass, draft);
      sources.get(level - 1).forget();
      finer.target.forget();
      finer = pass;
    }
  }

  private static Map<String, Object> provenance(
      String verb, String call, Map<String, Object> entries) {
    Map<String, Object> record = new LinkedHashMap<>();
    record.put("format", 1);
    record.put("version", Version.number());
    record.put("verb", verb);
    record.put("options", call);
    record.putAll(entries);
    return record;
  }
}
