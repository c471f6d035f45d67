package lacuna.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import lacuna.core.HeapGuard;
import lacuna.core.InsufficientMemoryException;
import lacuna.core.RefusedInputException;
import lacuna.ops.BadInputException;

/**
 * Thrown by a reader that cannot read a file exactly. The message is a sentence without its
 * subject, such as "is truncated: ...". {@link #refusing} puts the file's name in front of it.
 */
public final class UnreadableFileException extends IOException {
  private static final long serialVersionUID = 1L;

  public UnreadableFileException(String predicate) {
    super(predicate);
  }

  /** Reads from a file. */
  public interface Reading<T> {
    T get() throws IOException;
  }

  /**
   * Reads from a file, and words any failure for the user. Decoders throw all kinds of exception at
   * data that makes no sense.
   */
  public static <T> T refusing(Path file, Reading<T> reading) {
    String name = file.toString();
    try {
      try {
        return reading.get();
      } catch (UncheckedIOException e) {
        throw Objects.requireNonNull(e.getCause());
      }
    } catch (ClosedByInterruptException e) {
      throw new CancellationException();
    } catch (InsufficientMemoryException e) {
      throw new BadInputException(name + " is too large. " + e.getMessage(), e);
    } catch (OutOfMemoryError e) {
      throw new BadInputException(name + " is too large. " + HeapGuard.exhausted(), e);
    } catch (UnreadableFileException e) {
      throw new BadInputException(name + " " + e.getMessage(), e);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + name + ": " + FileSystemErrors.cause(e), e);
    } catch (BadInputException | CancellationException e) {
      throw e;
    } catch (RefusedInputException e) {
      throw new BadInputException("Cannot read " + name + ". " + e.getMessage(), e);
    } catch (RuntimeException e) {
      throw new BadInputException(
          name + " " + corrupt("its contents do not decode").getMessage(), e);
    }
  }

  /** Reads where no checked exception can pass. {@link #refusing} words the failure later. */
  public static <T> T unchecked(Reading<T> reading) {
    try {
      return reading.get();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads from a file that the named one refers to, so that a refusal says which is at fault. */
  public static <T> T inOther(Path other, Reading<T> reading) throws IOException {
    try {
      return reading.get();
    } catch (UnreadableFileException e) {
      throw new UnreadableFileException(
          "needs " + FileNames.name(other) + ", which " + e.getMessage());
    } catch (UncheckedIOException e) {
      return inOther(
          other,
          () -> {
            throw Objects.requireNonNull(e.getCause());
          });
    }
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
