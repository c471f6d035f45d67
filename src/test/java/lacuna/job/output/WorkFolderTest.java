package lacuna.job.output;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lacuna.io.AtomicOutputs;
import lacuna.ops.BadInputException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store and a file that one command writes, where the store replaces an older one. */
class WorkFolderTest {
  private final AtomicOutputs outputs = new AtomicOutputs(List.of(), true);

  @TempDir Path folder;
  private Path image;
  private WorkFolder work;

  @BeforeEach
  void writeBoth() throws IOException {
    Path store = Files.createDirectory(folder.resolve("out.zarr"));
    Files.writeString(store.resolve(".zarray"), "old");
    work = new WorkFolder(store, true);
    work.start("job", null, true, message -> {});
    outputs.add(store, work);
    image = Files.createDirectory(work.stage(store));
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
  void aSecondRunIsRefusedUntilTheFirstHasEnded() throws IOException {
    Path store = folder.resolve("out.zarr");
    assertTrue(
        assertThrows(BadInputException.class, () -> new WorkFolder(store, true))
            .getMessage()
            .contains("Another run"));
    outputs.close();
    new WorkFolder(store, true).close();
    assertEquals(List.of("out.zarr"), names());
  }

  @Test
  void theOlderStoreStaysIfTheCommitFails() throws IOException {
    Files.writeString(work.stage(Path.of("mask.tif")), "mask");
    Files.createDirectories(folder.resolve("mask.tif/in-the-way"));
    assertThrows(UncheckedIOException.class, outputs::commit);
    outputs.close();
    assertEquals(List.of("mask.tif", "out.zarr"), names());
    assertEquals("old", Files.readString(folder.resolve("out.zarr/.zarray")));
  }

  private List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
