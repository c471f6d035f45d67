package lacuna.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import lacuna.blockwise.PartialOutput;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileImage;
import lacuna.io.FileNames;
import lacuna.io.zarr.ZarrFormat;

/** The stores that a run in memory writes. None gets its name before all are whole. */
final class ZarrOutputs implements AutoCloseable {
  private final List<Path> inputs;
  private final boolean overwrite;
  private final Map<Path, PartialOutput> pending = new LinkedHashMap<>();

  ZarrOutputs(List<Path> inputs, boolean overwrite) {
    this.inputs = inputs;
    this.overwrite = overwrite;
  }

  static boolean isNamed(Path output) {
    return FileNames.hasExtension(output, "zarr");
  }

  /** Refuses a path that is an input or lies in one, is taken, or cannot be written. */
  void claim(Path output) {
    AtomicOutputs.requireApart(output, inputs);
    AtomicOutputs.requireApart(PartialOutput.folderFor(output), inputs);
    AtomicOutputs.requireFolderOf(output);
    PartialOutput.requireFree(output, overwrite);
  }

  void write(Path output, FileImage image, Map<String, Object> provenance) {
    try {
      PartialOutput partial = PartialOutput.start(output, overwrite);
      pending.put(output, partial);
      ZarrFormat.writeStore(image, provenance, partial.image, partial.work);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + output, e);
    }
  }

  void commit() {
    end(true);
  }

  /** Removes what was not committed. */
  @Override
  public void close() {
    end(false);
  }

  private void end(boolean keep) {
    for (Path output : new ArrayList<>(pending.keySet())) {
      try (PartialOutput partial = Objects.requireNonNull(pending.remove(output))) {
        if (keep) {
          partial.finish();
        } else {
          partial.discard();
        }
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot write " + output, e);
      }
    }
  }
}
