package lacuna.cli.files;

import java.io.IOException;

/** Why a file is refused. The message completes a sentence that starts with the file's name. */
final class Unreadable extends IOException {
  private static final long serialVersionUID = 1L;

  Unreadable(String predicate) {
    super(predicate);
  }

  static Unreadable truncated(String detail) {
    return new Unreadable("is truncated: " + detail + ". Copy or save it again.");
  }

  static Unreadable corrupt(String detail) {
    return new Unreadable("is corrupt: " + detail + ". Copy or save it again.");
  }

  static Unreadable unsupported(String feature) {
    return new Unreadable(
        feature + ", which Lacuna does not read. Open it in Fiji and save it as TIFF.");
  }
}
