package lacuna.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Turns the exceptions of a file system, whose own messages are often just a path, into messages
 * that give the user the cause and the remedy.
 */
public final class FileSystemErrors {
  private FileSystemErrors() {}

  public static UncheckedIOException cannotWrite(Path output, IOException cause) {
    return new UncheckedIOException("Cannot write " + output, cause);
  }

  /** Returns what failed, and why. */
  public static String message(UncheckedIOException e) {
    return e.getMessage() + ": " + cause(Objects.requireNonNull(e.getCause()));
  }

  /** Returns the file that something failed on, if it is known, and why. */
  public static String message(IOException e) {
    return (e instanceof FileSystemException ? ((FileSystemException) e).getFile() + ": " : "")
        + cause(e);
  }

  /** Returns the cause and, where there is one, the remedy, to follow a colon. */
  public static String cause(Exception e) {
    if (e instanceof NoSuchFileException) {
      return "there is no such file. Check the path.";
    }
    if (e instanceof AccessDeniedException) {
      return "permission is denied. Check who may use it.";
    }
    String reason =
        e instanceof FileSystemException ? ((FileSystemException) e).getReason() : e.getMessage();

    // Java has no type for a full disk, so only the system's own words tell.
    if (reason != null && reason.matches("(?i).*(space|quota).*")) {
      return "the disk is full. Free some space and run the command again.";
    }
    return reason == null ? e.getClass().getSimpleName() + "." : reason.replaceFirst("\\.?$", ".");
  }
}
