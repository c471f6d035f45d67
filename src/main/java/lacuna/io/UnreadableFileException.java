package lacuna.io;

import java.io.IOException;

/** Why a file is refused. The message completes a sentence that starts with the file's name. */
public final class UnreadableFileException extends IOException {
  private static final long serialVersionUID = 1L;

  public UnreadableFileException(String predicate) {
    super(predicate);
  }

  public static UnreadableFileException truncated(String detail) {
    return new UnreadableFileException("is truncated: " + detail + ". Copy or save it again.");
  }

  public static UnreadableFileException corrupt(String detail) {
    return new UnreadableFileException("is corrupt: " + detail + ". Copy or save it again.");
  }

  public static UnreadableFileException unsupported(String feature) {
    return new UnreadableFileException(
        feature + ", which Lacuna does not read. Open it in Fiji and save it as TIFF.");
  }
}
