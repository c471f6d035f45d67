package lacuna.blockwise;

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
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.ZarrArray;
import lacuna.io.zarr.ZarrMetadataWriter;
import lacuna.ops.Monitor;
import lacuna.ops.Version;

/** What work on one OME-Zarr image has in common: drafts, passes, pyramids and provenance. */
public final class BlockwiseJob {
  /** Settles what is global, by passes of its own, before a mask is written. */
  public interface Preparation {
    void run(PartialOutput draft, long stamp) throws IOException;
  }

  public final OmeZarr source;
  public final ZarrArray image;
  public final Consumer<String> log;

  /**
   * The most samples in a block. It is not taken from the heap, so all machines give one result.
   */
  public final long samples;

  private final TaskRunner engine;
  private final Monitor monitor;
  private final boolean overwrite;
  private final String call;

  /**
   * Creates a job.
   *
   * @param samples the most samples in a block, or 0 for the default
   * @param call the options to record as the way to repeat it
   */
  public BlockwiseJob(
      OmeZarr source,
      TaskRunner engine,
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
    PartialOutput.requireFree(output, overwrite);
    return PartialOutput.folderFor(output);
  }

  /** Starts an output, or resumes it if it was left by a job with the same description. */
  public PartialOutput open(Path output, String description) throws IOException {
    String all = Arrays.asList(Version.number(), samples, source.levels(), description).toString();
    PartialOutput draft = new PartialOutput(output, all, overwrite);
    if (draft.resumed) {
      log.accept("Resuming the unfinished " + PartialOutput.folderFor(output) + ".");
    }
    return draft;
  }

  public <R extends TilePass.Result<R>> R run(String name, TilePass<R> pass, PartialOutput draft)
      throws IOException {
    long tiles = pass.tiling().tiles.count();
    log.accept(name + ": " + tiles + (tiles == 1 ? " tile." : " tiles."));
    TaskJournal<R> journal =
        new TaskJournal<>(
            pass, draft.work, name.toLowerCase(Locale.ROOT).replace(' ', '-'), samples);
    engine.run(journal, monitor);
    return journal.total();
  }

  /**
   * Writes the full-resolution level, and carries its changes down the pyramid.
   *
   * @param sources the levels as they were
   * @param stamp that of all the input that has been read so far
   */
  public WriteTotals write(
      String name, WritingPass top, List<ZarrArray> sources, PartialOutput draft, long stamp)
      throws IOException {
    draft.markStarted();
    top.prepare(draft.work, stamp);
    WriteTotals result = run(name, top, draft);
    WriteTotals tally = result;
    WritingPass finer = top;
    for (int level = 1; level < sources.size(); level++) {
      ZarrArray target = sources.get(level).at(source.folder(draft.image, level));
      List<ZarrArray> pair = sources.subList(level - 1, level + 1);
      PyramidUpdatePass pass =
          new PyramidUpdatePass(
              pair,
              target,
              new PyramidReduction(source, level),
              finer,
              tally,
              samples,
              top instanceof MaskWritingPass);
      pass.prepare(draft.work, stamp);
      tally = run("Level " + level, pass, draft);
      finer = pass;
    }
    return result;
  }

  /** Writes a mask with the image's axes and pyramid, and returns the entries of a report. */
  public Map<String, Object> writeMask(
      String verb,
      BlockTiling tiling,
      BlockMaskSource marks,
      Preparation preparation,
      MaskWritingPass.Source mask,
      String description,
      Path output) {
    try (PartialOutput draft = open(output, description)) {
      ZarrMetadataWriter metadata = new ZarrMetadataWriter(source, draft.image, draft.work);
      List<ZarrArray> blanks = new ArrayList<>();
      for (int level = 0; level < source.levels().size(); level++) {
        blanks.add(metadata.maskArray(level).at(draft.work.resolve("blank")));
      }
      long stamp = run("Checking", new InputFingerprintPass(image, marks, tiling), draft).value;
      preparation.run(draft, stamp);
      WriteTotals tally =
          write(
              "Marking",
              new MaskWritingPass(metadata.maskArray(0), tiling, mask, samples),
              blanks,
              draft,
              stamp);
      Map<String, Object> entries = new LinkedHashMap<>();
      entries.put("marked_pixels", tally.marked);
      metadata.writeMap(blanks, provenance(verb, entries));
      draft.finish();
      return entries;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + output, e);
    }
  }

  public Map<String, Object> provenance(String verb, Map<String, Object> entries) {
    Map<String, Object> record = new LinkedHashMap<>();
    record.put("format", 1);
    record.put("version", Version.number());
    record.put("verb", verb);
    record.put("options", call);
    record.putAll(entries);
    return record;
  }
}
