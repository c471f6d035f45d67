package lacuna.io;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Words the failures of a file system, whose exceptions often hold only a path. */
public final class FileSystemErrors {
  private FileSystemErrors() {}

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
    if (reason != null && reason.matches("(?i).*(space|quota).*")) {
      return "the disk is full. Free some space and run the command again.";
    }
    return reason == null ? e.getClass().getSimpleName() + "." : reason.replaceFirst("\\.?$", ".");
  }
}
