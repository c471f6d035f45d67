package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lacuna.ops.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bio-Formats is not on Maven Central, so these tests run without it. */
class BioFormatsTest {
  @TempDir Path folder;

  @Test
  void withoutItTheRefusalNamesTheFormatAndTheRemedy() throws IOException {
    for (Path file :
        List.of(
            Files.writeString(folder.resolve("a.czi"), "whatever it holds"),
            Files.writeString(folder.resolve("b.dat"), "ZISRAWFILE"))) {
      String message =
          assertThrows(BadInputException.class, () -> ImageFormats.read(file)).getMessage();
      assertTrue(message.contains("Zeiss CZI") && message.contains("bfconvert"), message);
    }
  }
}
