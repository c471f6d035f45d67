package lacuna.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import lacuna.ops.BadInputException;

/**
 * All output files and Zarr folders of one command. Each path is checked before the work starts
 * (see {@link #claim}), and each output is written under a temporary name. They get their final
 * names only when all of them are complete.
 */
public final class AtomicOutputs implements AutoCloseable {
  private final List<Path> inputs;
  private final boolean overwrite;
  private final List<Path> claimed = new ArrayList<>();
  private final Map<Path, PendingOutput> pending = new LinkedHashMap<>();

  public AtomicOutputs(List<Path> inputs, boolean overwrite) {
    this.inputs = inputs;
    this.overwrite = overwrite;
  }

  /** Refuses a path that is an input or lies in one, is taken, or cannot be written. */
  public void claim(Path path) {
    requireApart(path);
    for (Path other : claimed) {
      if (real(other).equals(real(path))) {
        throw new BadInputException(path + " is given for two outputs. Give each its own name.");
      }
    }
    if (Files.exists(path) && FileNames.hasExtension(path, "zarr")) {
      if (!ImageFormats.isStore(path)) {
        throw new BadInputException(
            path + " exists and is not a Zarr, so it is never replaced. Choose another output.");
      }
    } else if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException(path + " is not a regular file. Name a file to write.");
    }
    requireWritable(path);
    claimed.add(path);
  }

  /** Refuses an output that is an input, lies in one or holds one, by whatever link. */
  public void requireApart(Path output) {
    for (Path input : inputs) {
      if (overlap(input, output)) {
        throw new BadInputException(
            "The output " + output + " would write over the input " + input + ". Choose another.");
      }
    }
  }

  /** Returns whether a path that exists is an input, lies in one or holds one. */
  public boolean isInput(Path path) {
    return Files.exists(path) && inputs.stream().anyMatch(input -> overlap(input, path));
  }

  private static boolean overlap(Path input, Path output) {
    return Files.exists(input)
        && (real(output).startsWith(real(input))
            || real(input).startsWith(real(output))
            || isSame(input, output));
  }

  /** Returns whether outputs that exist may be replaced. */
  public boolean overwrites() {
    return overwrite;
  }

  /** Refuses a path that may not be replaced, or whose folder is missing or cannot be written. */
  private void requireWritable(Path path) {
    if (Files.exists(path) && !overwrite) {
      throw new BadInputException(
          path + " exists. Add --overwrite (in ImageJ, overwrite) to replace it.");
    }
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw new BadInputException("There is no folder " + folder + ". Create it first.");
    }
    if (!Files.isWritable(folder)) {
      throw new BadInputException("The folder " + folder + " is read-only. Choose another.");
    }
  }

  static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException e) {
      return false;
    }
  }

  /** Resolves links as far as a path exists. */
  private static Path real(Path path) {
    Path absolute = path.toAbsolutePath();
    try {
      return absolute.toRealPath();
    } catch (IOException e) {
      Path parent = absolute.getParent();
      return parent == null ? absolute : real(parent).resolve(absolute.getFileName()).normalize();
    }
  }

  /** Takes charge of an output that the caller writes. */
  public void add(Path path, PendingOutput output) {
    pending.put(path, output);
  }

  /** Writes a file under its temporary name. */
  public void write(Path path, AtomicFile.Content content) {
    try {
      AtomicFile file = new AtomicFile(path);
      add(path, file);
      file.deleteOnExit();
      file.write(content);
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(path, e);
    }
  }

  /** Gives every output its name. */
  public void commit() {
    end(true);
  }

  /** Removes what was not committed. */
  @Override
  public void close() {
    end(false);
  }

  private void end(boolean keep) {
    for (Path path : new ArrayList<>(pending.keySet())) {
      try (PendingOutput output = Objects.requireNonNull(pending.remove(path))) {
        if (keep) {
          output.commit();
        }
      } catch (IOException e) {
        throw FileSystemErrors.cannotWrite(path, e);
      }
    }
  }
}
