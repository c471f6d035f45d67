package lacuna.testing;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** What a release's own jar listed and wrote, as {@code src/build/pin-release.py} recorded it. */
public record PinnedRelease(String version) {
  private static final Path RELEASES = Path.of("src/test/resources/lacuna/releases");

  /** The time of the input's files when the unfinished runs began. */
  private static final FileTime MODIFIED = FileTime.fromMillis(1_000_000_000_000L);

  public static List<PinnedRelease> all() throws IOException {
    try (Stream<Path> folders = Files.list(RELEASES)) {
      return folders
          .sorted()
          .map(path -> new PinnedRelease(path.getFileName().toString()))
          .toList();
    }
  }

  public List<String> lines(String name) throws IOException {
    return Files.readAllLines(RELEASES.resolve(version).resolve(name));
  }

  /** Returns whether the changelog says that a key is gone, and how to do without it. */
  public static boolean isRemoved(String key) {
    return assertDoesNotThrow(() -> Files.readString(Path.of("CHANGELOG.md")))
        .contains("The key `" + key + "` is gone. **Upgrade:**");
  }

  /** Puts the inputs, results and unfinished runs into a folder, as if they had been made there. */
  public void unpack(Path folder) throws IOException {
    try (ZipFile zip = new ZipFile(RELEASES.resolve(version).resolve("stored.zip").toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        Path file = folder.resolve(entry.getName());
        byte[] bytes = zip.getInputStream(entry).readAllBytes();
        if (file.endsWith("job.txt")) {
          bytes =
              new String(bytes, StandardCharsets.UTF_8)
                  .replace("${folder}", folder.toString())
                  .replace("${lower}", folder.toString().toLowerCase(Locale.ROOT))
                  .getBytes(StandardCharsets.UTF_8);
        }
        Files.createDirectories(file.getParent());
        Files.setLastModifiedTime(Files.write(file, bytes), MODIFIED);
      }
    }
  }
}
