package lacuna.blockwise;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import lacuna.core.CounterRandom;
import lacuna.io.AtomicFile;
import lacuna.io.FileNames;
import lacuna.io.zarr.ChunkGrid;
import lacuna.ops.Version;

/**
 * A pass as tasks that each leave a file when they are done. A task whose file is there, and was
 * made from the same input, is not done again: that is all there is to resuming.
 *
 * <p>The file is the JSON array [fingerprint, result, release]. Of another release's tasks only
 * those that wrote output are kept; statistics are computed again.
 */
final class TaskJournal<R extends TilePass.Result<R>> implements TaskRunner.Tasks {
  private static final long serialVersionUID = 1L;
  private static final int MOST_TASKS = 16384;

  /** The heap that a task takes for each sample of a block, as measured with a margin. */
  private static final int BYTES_PER_SAMPLE = 28;

  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setVisibility(PropertyAccessor.ALL, Visibility.NONE)
          .setVisibility(PropertyAccessor.FIELD, Visibility.ANY);

  private final TilePass<R> pass;
  private final String folder;
  private final String name;
  private final long samples;

  TaskJournal(TilePass<R> pass, Path folder, String name, long samples) {
    this.samples = samples;
    this.pass = pass;
    this.folder = FileNames.text(folder);
    this.name = name;
  }

  @Override
  public int count() {
    return (int) Math.min(MOST_TASKS, pass.tiling().tiles.count());
  }

  @Override
  public long bytes() {
    return BYTES_PER_SAMPLE * samples;
  }

  private long firstTile(int task) {
    return task * pass.tiling().tiles.count() / count();
  }

  private Path entry(int task) {
    return FileNames.path(folder).resolve(name + "-" + task + ".json");
  }

  @Override
  public void run(int index, int threads) {
    ChunkGrid tiles = pass.tiling().tiles;
    long fingerprint = 0;
    for (long tile = firstTile(index); tile < firstTile(index + 1); tile++) {
      fingerprint = CounterRandom.hash(fingerprint + pass.fingerprint(tiles.cell(tile)));
    }
    Path entry = entry(index);
    try {
      if (Files.exists(entry) && isReusable(MAPPER.readTree(entry.toFile()), fingerprint)) {
        return;
      }
      Files.deleteIfExists(entry);
      R result = pass.start();
      for (long tile = firstTile(index); tile < firstTile(index + 1); tile++) {
        pass.visit(tiles.cell(tile), threads, result);
      }
      AtomicFile.write(
          entry,
          FileNames.path(folder),
          MAPPER.writeValueAsBytes(new Object[] {fingerprint, result, Version.number()}));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write in " + FileNames.path(folder).getParent(), e);
    }
  }

  private boolean isReusable(JsonNode entry, long fingerprint) {
    return entry.path(0).asLong() == fingerprint
        && (pass instanceof WritingPass || release(entry).equals(Version.number()));
  }

  /** Release 1.0.0 did not name itself. */
  private static String release(JsonNode entry) {
    return entry.path(2).asText("1.0.0");
  }

  /** Returns how many tiles each other release has done, once all tasks have run. */
  Map<String, Long> tilesOfOtherReleases() throws IOException {
    Map<String, Long> tiles = new TreeMap<>();
    for (int task = 0; task < count(); task++) {
      String release = release(MAPPER.readTree(entry(task).toFile()));
      tiles.merge(release, firstTile(task + 1) - firstTile(task), Long::sum);
    }
    tiles.remove(Version.number());
    return tiles;
  }

  /** Returns the result of all tasks, added in order so that no task runner changes them. */
  R total() throws IOException {
    R total = pass.start();
    for (int task = 0; task < count(); task++) {
      R part = pass.start();
      total.add(
          MAPPER
              .readerForUpdating(part)
              .<R>readValue(MAPPER.readTree(entry(task).toFile()).path(1)));
    }
    return total;
  }
}
