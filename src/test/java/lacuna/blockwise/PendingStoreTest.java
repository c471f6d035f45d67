package lacuna.blockwise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lacuna.io.AtomicOutputs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store and a file that one command writes, where the store replaces an older one. */
class PendingStoreTest {
  private final AtomicOutputs outputs = new AtomicOutputs(List.of(), true);

  @TempDir Path folder;
  private Path image;

  @BeforeEach
  void writeBoth() throws IOException {
    Path store = Files.createDirectory(folder.resolve("out.zarr"));
    Files.writeString(store.resolve(".zarray"), "old");
    PartialOutput partial = PartialOutput.start(store, true);
    outputs.add(store, partial);
    image = partial.image;
    Files.writeString(image.resolve(".zarray"), "new");
    outputs.write(folder.resolve("report.json"), out -> out.write('1'));
  }

  @Test
  void bothGetTheirNamesOnCommit() throws IOException {
    outputs.commit();
    outputs.close();
    assertEquals(List.of("out.zarr", "report.json"), names());
    assertEquals("new", Files.readString(folder.resolve("out.zarr/.zarray")));
  }

  @Test
  void aFailureBeforeTheCommitLeavesTheFolderAsItWas() throws IOException {
    assertThrows(
        UncheckedIOException.class,
        () -> outputs.write(folder.resolve("missing/mask.tif"), out -> out.write(0)));
    outputs.close();
    assertEquals(List.of("out.zarr"), names());
    assertEquals("old", Files.readString(folder.resolve("out.zarr/.zarray")));
  }

  @Test
  void theOlderStoreKeepsItsNameIfTheCommitFails() throws IOException {
    Files.delete(image.resolve(".zarray"));
    Files.delete(image);
    assertThrows(UncheckedIOException.class, outputs::commit);
    outputs.close();
    assertEquals(List.of("out.zarr", "out.zarr.partial"), names());
    assertEquals("old", Files.readString(folder.resolve("out.zarr/.zarray")));
  }

  private List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
