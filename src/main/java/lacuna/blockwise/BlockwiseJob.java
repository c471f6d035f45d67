package lacuna.blockwise;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.detect.DefectKind;
import lacuna.imagej.MessageNumbers;
import lacuna.io.FileSystemErrors;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.ZarrArray;
import lacuna.io.zarr.ZarrMetadataWriter;
import lacuna.ops.Monitor;
import lacuna.ops.Version;

/**
 * What work on one OME-Zarr image has in common: unfinished outputs, passes, pyramids and
 * provenance.
 */
public final class BlockwiseJob {
  /** Computes whole-image statistics, by passes of its own, before a mask is written. */
  public interface Preparation {
    void run(PartialOutput partial, long fingerprint) throws IOException;
  }

  public final OmeZarr source;
  public final ZarrArray image;
  public final Consumer<String> log;

  /**
   * The most samples in a block. It is not taken from the heap, so all machines give one result.
   */
  public final long samples;

  /** The most threads for what this process does outside the tasks, such as learning. */
  public final int threads;

  private final TaskRunner runner;
  private final Monitor monitor;
  private final boolean overwrite;
  private final String call;

  /** What the provenance says of the verb of which this job is a step. */
  private final Map<String, Object> outer = new LinkedHashMap<>();

  /**
   * Creates a job.
   *
   * @param samples the most samples in a block, or 0 for the default
   * @param call the options to record as the way to repeat it
   */
  public BlockwiseJob(
      OmeZarr source,
      TaskRunner runner,
      int threads,
      Monitor monitor,
      Consumer<String> log,
      boolean overwrite,
      long samples,
      String call) {
    this.source = source;
    this.runner = runner;
    this.threads = threads;
    this.monitor = monitor;
    this.log = log;
    this.overwrite = overwrite;
    this.call = call;
    image = source.levels().get(0);
    this.samples = samples > 0 ? samples : image.type().bytes() <= 2 ? 1 << 23 : 1 << 22;
  }

  /** Starts an output, or resumes it if it was left by a job with the same description. */
  public PartialOutput open(Path output, String description) throws IOException {
    PartialOutput partial =
        new PartialOutput(output, samples + ", " + source.levels() + ", " + description, overwrite);
    Path folder = PartialOutput.folderFor(output);
    partial.begunBy.ifPresent(
        release -> {
          log.accept("Resuming the unfinished " + folder + ".");
          if (!release.equals(Version.number())) {
            log.accept(
                ("Lacuna " + release + " began it, and its finished tiles are kept. To have ")
                    + (Version.number() + " do them all, delete that folder and run again."));
          }
        });
    return partial;
  }

  public <R extends TilePass.Result<R>> R run(String name, TilePass<R> pass, PartialOutput partial)
      throws IOException {
    return runTasks(name, pass, partial).total();
  }

  /** The name is also that of the journal's files, so later releases must keep it. */
  private <R extends TilePass.Result<R>> TaskJournal<R> runTasks(
      String name, TilePass<R> pass, PartialOutput partial) {
    long tiles = pass.tiling().tiles.count();
    log.accept(name + ": " + tiles + (tiles == 1 ? " tile." : " tiles."));
    TaskJournal<R> journal =
        new TaskJournal<>(
            pass, partial.work, name.toLowerCase(Locale.ROOT).replace(' ', '-'), samples);
    runner.run(journal, monitor);
    return journal;
  }

  /**
   * Writes the full-resolution level, and carries its changes down the pyramid.
   *
   * @param sources the levels as they were
   * @param targets the levels to write
   * @param fingerprint that of all the input that has been read so far
   */
  public WriteTotals write(
      String name,
      WritingPass top,
      List<ZarrArray> sources,
      List<ZarrArray> targets,
      PartialOutput partial,
      long fingerprint)
      throws IOException {
    partial.markStarted();
    top.prepare(partial.work, fingerprint);
    TaskJournal<WriteTotals> journal = runTasks(name, top, partial);
    partial.keptTiles.putAll(journal.tilesOfOtherReleases());
    WriteTotals result = journal.total();
    WriteTotals totals = result;
    WritingPass finer = top;
    for (int level = 1; level < sources.size(); level++) {
      PyramidUpdatePass pass =
          new PyramidUpdatePass(
              sources.subList(level - 1, level + 1),
              targets.get(level),
              new PyramidReduction(source, level),
              finer,
              totals,
              samples,
              top.reducesByMaximum());
      pass.prepare(partial.work, fingerprint);
      totals = run("Level " + level, pass, partial);
      finer = pass;
    }
    return result;
  }

  /** Returns an array for each level of the pyramid. */
  public List<ZarrArray> levels(IntFunction<ZarrArray> array) {
    return IntStream.range(0, source.levels().size()).mapToObj(array).collect(Collectors.toList());
  }

  /** Writes a mask with the image's axes and pyramid, and returns the entries of a report. */
  public Map<String, Object> writeMask(
      String verb,
      BlockTiling tiling,
      BlockMaskSource maskSource,
      Preparation preparation,
      MaskWritingPass.MaskSupplier mask,
      String description,
      Path output) {
    try (PartialOutput partial = open(output, description)) {
      ZarrMetadataWriter metadata = new ZarrMetadataWriter(source, partial.image, partial.work);
      List<ZarrArray> levels = levels(metadata::maskArray);
      long fingerprint = fingerprint(maskSource, tiling, partial);
      preparation.run(partial, fingerprint);
      WriteTotals totals = mark(levels, tiling, mask, partial, fingerprint);
      Map<String, Object> entries = new LinkedHashMap<>();
      entries.put("marked_pixels", totals.marked);
      declareDefects(totals, entries);
      declareKeptTiles(partial, entries);
      metadata.writeMap(levels, provenance(verb, entries));
      partial.commit();
      return entries;
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(output, e);
    }
  }

  /** Returns a number that changes with the files of the image and of a mask. */
  public long fingerprint(BlockMaskSource maskSource, BlockTiling tiling, PartialOutput partial)
      throws IOException {
    return run("Checking", new InputFingerprintPass(image, maskSource, tiling), partial).value;
  }

  /** Writes the chunks of a mask, at full resolution and at any further levels. */
  public WriteTotals mark(
      List<ZarrArray> levels,
      BlockTiling tiling,
      MaskWritingPass.MaskSupplier mask,
      PartialOutput partial,
      long fingerprint)
      throws IOException {
    WritingPass pass = new MaskWritingPass(levels.get(0), tiling, mask, samples);
    return write("Marking", pass, empty(levels, partial), levels, partial, fingerprint);
  }

  /** Says in the log and in a report's entries which defects a search found, and which it left. */
  public void declareDefects(WriteTotals totals, Map<String, Object> entries) {
    if (!totals.defects.isEmpty()) {
      entries.put("defects", totals.defects);
      entries.put("left", totals.left);
      String words = DefectKind.inWords(totals.defects);
      log.accept("Defects: " + (words.isEmpty() ? "none" : words) + ".");
      totals.left.forEach((kind, count) -> log.accept(DefectKind.of(kind).leftAlone(count)));
    }
  }

  /** Returns this job on another image, as the last step of a verb that has entries of its own. */
  public BlockwiseJob asStepOf(String verb, Map<String, Object> entries, OmeZarr input) {
    BlockwiseJob step =
        new BlockwiseJob(input, runner, threads, monitor, log, overwrite, samples, call);
    step.outer.put("verb", verb);
    step.outer.putAll(entries);
    return step;
  }

  /** Writes a 32-bit map with the image's axes and pyramid, from an array with the same chunks. */
  public void writeMap(
      ZarrArray map, Map<String, Object> provenance, String description, Path output) {
    try (PartialOutput partial = open(output, description)) {
      ZarrMetadataWriter metadata = new ZarrMetadataWriter(source, partial.image, partial.work);
      List<ZarrArray> levels = levels(metadata::floatArray);
      WritingPass pass = new MapCopyPass(map, levels.get(0), samples);
      TilePass<InputFingerprintPass.Fingerprint> check =
          new InputFingerprintPass(map, new BlockMaskSource(map), pass.tiling());
      long fingerprint = run("Checking", check, partial).value;
      write("Copying", pass, empty(levels, partial), levels, partial, fingerprint);
      metadata.writeMap(levels, provenance);
      partial.commit();
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(output, e);
    }
  }

  /** Returns levels of zeros, which have no files. */
  private List<ZarrArray> empty(List<ZarrArray> like, PartialOutput partial) {
    return like.stream()
        .map(level -> level.at(partial.work.resolve("blank")))
        .collect(Collectors.toList());
  }

  /** Says in the log and in a report's entries which tiles are the work of other releases. */
  public void declareKeptTiles(PartialOutput partial, Map<String, Object> entries) {
    if (!partial.keptTiles.isEmpty()) {
      entries.put("tiles_of_other_releases", partial.keptTiles);
    }
    partial.keptTiles.forEach(
        (release, tiles) ->
            log.accept(
                ("Kept " + MessageNumbers.count(tiles, "tile") + " of Lacuna " + release)
                    + (", whose results may differ from those of " + Version.number() + ".")
                    + " The provenance says so. To redo them, run again with --overwrite."));
  }

  public Map<String, Object> provenance(String verb, Map<String, Object> entries) {
    Map<String, Object> record = new LinkedHashMap<>();
    record.put("format", 1);
    record.put("version", Version.number());
    record.put("verb", verb);
    record.put("options", call);
    record.putAll(outer);
    record.putAll(entries);
    return record;
  }
}
