package lacuna.ops;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The release of Lacuna that is running. */
public final class Version {
  private static final String NUMBER = read();

  private Version() {}

  /** Returns the release number, such as {@code 1.0.0}. */
  public static String number() {
    return NUMBER;
  }

  private static String read() {
    try (BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(
                Objects.requireNonNull(Version.class.getResourceAsStream("version.txt")),
                StandardCharsets.UTF_8))) {
      return Objects.requireNonNull(reader.readLine());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
