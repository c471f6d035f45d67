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
import lacuna.cluster.zarr.Metadata;
import lacuna.cluster.zarr.OmeZarr;
import lacuna.cluster.zarr.ZarrArray;
import lacuna.ops.Monitor;
import lacuna.ops.Version;

/** What work on one OME-Zarr image has in common: drafts, passes, pyramids and provenance. */
public final class Job {
  /** Settles what is global, by passes of its own, before a mask is written. */
  interface Preparation {
    void run(Draft draft, long stamp) throws IOException;
  }

  final OmeZarr source;
  final ZarrArray image;
  final Consumer<String> log;

  /**
   * The most samples in a block. It is not taken from the heap, so all machines give one result.
   */
  final long samples;

  private final Engine engine;
  private final Monitor monitor;
  private final boolean overwrite;
  private final String call;

  /**
   * Creates a job.
   *
   * @param samples the most samples in a block, or 0 for the default
   * @param call the options to record as the way to repeat it
   */
  public Job(
      OmeZarr source,
      Engine engine,
      Monitor monitor,
      Consumer<String> log,
      boolean overwrite,
      long samples,
      String call) {
    this.source = source;
    this.engine = engine;
    this.monitor = monitor;
    this.log = log;
    this.overwrite = overwrite;
    this.call = call;
    image = source.levels().get(0);
    this.samples = samples > 0 ? samples : image.type().bytes() <= 2 ? 1 << 23 : 1 << 22;
  }

  /** Refuses an output that may not be replaced, and returns the folder in which it is made. */
  public Path claim(Path output) {
    Draft.requireFree(output, overwrite);
    return Draft.folderFor(output);
  }

  /** Starts an output, or resumes it if it was left by a job with the same description. */
  Draft open(Path output, String description) throws IOException {
    String all = Arrays.asList(Version.number(), samples, source.levels(), description).toString();
    Draft draft = new Draft(output, all, overwrite);
    if (draft.resumed) {
      log.accept("Resuming the unfinished " + Draft.folderFor(output) + ".");
    }
    return draft;
  }

  <R extends Pass.Result<R>> R run(String name, Pass<R> pass, Draft draft) throws IOException {
    long tiles = pass.tiling().tiles.count();
    log.accept(name + ": " + tiles + (tiles == 1 ? " tile." : " tiles."));
    Journal<R> journal =
        new Journal<>(pass, draft.work, name.toLowerCase(Locale.ROOT).replace(' ', '-'), samples);
    engine.run(journal, monitor);
    return journal.total();
  }

  /**
   * Writes the full-resolution level, and carries its changes down the pyramid.
   *
   * @param sources the levels as they were
   * @param stamp that of all the input that has been read so far
   */
  Tally write(String name, Writing top, List<ZarrArray> sources, Draft draft, long stamp)
      throws IOException {
    draft.markStarted();
    top.prepare(draft.work, stamp);
    Tally result = run(name, top, draft);
    Tally tally = result;
    Writing finer = top;
    for (int level = 1; level < sources.size(); level++) {
      ZarrArray target = sources.get(level).at(source.folder(draft.image, level));
      List<ZarrArray> pair = sources.subList(level - 1, level + 1);
      Pyramid pass =
          new Pyramid(
              pair,
              target,
              new Reduction(source, level),
              finer,
              tally,
              samples,
              top instanceof Marking);
      pass.prepare(draft.work, stamp);
      tally = run("Level " + level, pass, draft);
      finer = pass;
    }
    return result;
  }

  /** Writes a mask with the image's axes and pyramid, and returns the entries of a report. */
  Map<String, Object> writeMask(
      String verb,
      Tiling tiling,
      Marks marks,
      Preparation preparation,
      Marking.Source mask,
      String description,
      Path output) {
    try (Draft draft = open(output, description)) {
      Metadata metadata = new Metadata(source, draft.image, draft.work);
      List<ZarrArray> blanks = new ArrayList<>();
      for (int level = 0; level < source.levels().size(); level++) {
        blanks.add(metadata.maskArray(level).at(draft.work.resolve("blank")));
      }
      long stamp = run("Checking", new Stamps(image, marks, tiling), draft).value;
      preparation.run(draft, stamp);
      Tally tally =
          write(
              "Marking",
              new Marking(metadata.maskArray(0), tiling, mask, samples),
              blanks,
              draft,
              stamp);
      Map<String, Object> entries = new LinkedHashMap<>();
      entries.put("marked_pixels", tally.marked);
      metadata.writeMask(provenance(verb, entries));
      draft.finish();
      return entries;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + output, e);
    }
  }

  Map<String, Object> provenance(String verb, Map<String, Object> entries) {
    Map<String, Object> record = new LinkedHashMap<>();
    record.put("format", 1);
    record.put("version", Version.number());
    record.put("verb", verb);
    record.put("options", call);
    record.putAll(entries);
    return record;
  }
}
