package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import ij.ImagePlus;
import ij.io.Opener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lacuna.commands.ShowFilled;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandSession;
import lacuna.io.ImageFormats;
import lacuna.ops.Monitor;
import lacuna.ops.Version;
import lacuna.testing.PinnedRelease;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the command line to the flags and reports of every release, opens what each stored, and
 * resumes each one's folder run. Additions pass. New fills need not equal the old ones.
 */
@ParameterizedClass
@MethodSource("lacuna.testing.PinnedRelease#all")
class PinnedReleaseTest {
  private static final String FOLDER_RUN = "inpaint ~/images --mask ~/mask.tif --output ~/half";

  @TempDir Path folder;
  private final PinnedRelease release;
  private CommandLineRunner shell;

  PinnedReleaseTest(PinnedRelease release) {
    this.release = release;
  }

  @BeforeEach
  void unpack() throws IOException {
    release.unpack(folder);
    shell = new CommandLineRunner(folder);
  }

  private ImagePlus open(String name) {
    return new Opener().openImage(folder.resolve(name).toString());
  }

  /** Returns the last column of the folder run's summary. */
  private List<String> versions() throws IOException {
    return Files.readAllLines(folder.resolve("half/lacuna-summary.csv")).stream()
        .skip(1)
        .map(line -> line.replaceAll(".*\"(\\d+\\.\\d+\\.\\d+[^\"]*)\".*", "$1"))
        .toList();
  }

  @Test
  void keepsEveryFlag() throws IOException {
    Map<String, String> usages = new HashMap<>();
    for (String line : release.lines("flags.txt")) {
      String[] words = line.split(" ");
      String usage = usages.computeIfAbsent(words[0], verb -> shell.succeed(verb + " --help"));
      assertTrue(
          PinnedRelease.isRemoved(words[1].substring(2))
              || usage.lines().anyMatch(row -> row.matches(" {2,6}(-., )?" + words[1] + "\\b.*")),
          line);
    }
    assertTrue(usages.containsKey("inpaint"));
  }

  @Test
  void keepsEveryKeyOfTheReports() throws IOException {
    Files.createDirectory(folder.resolve("out"));
    for (String line : release.lines("reports.txt")) {
      List<String> fields = List.of(line.split("\t"));
      shell.succeed(fields.get(0) + " --report ~/report.json");
      JsonNode report = shell.json("report.json");
      assertEquals(
          List.of(),
          fields.stream().skip(1).filter(key -> report.at(key).isMissingNode()).toList(),
          fields.get(0));
      Files.delete(folder.resolve("report.json"));
    }
  }

  @Test
  void readsAResultsProvenanceAndAddsToIt() {
    ImagePlus filled =
        CommandInvocation.of(ShowFilled.class)
            .setSource(open("result.tif"))
            .run(CommandSession.detached(Monitor.NONE, 1))
            .image();
    assertArrayEquals(
        (byte[]) open("mask.tif").getProcessor().getPixels(),
        (byte[]) filled.getProcessor().getPixels());

    shell.succeed("inpaint ~/result.tif --mask ~/mask.tif --method harmonic --output ~/again.tif");
    String history = open("again.tif").getInfoProperty();
    assertTrue(history.startsWith(open("result.tif").getInfoProperty()), history);
    assertTrue(history.contains("Lacuna.version = " + release.version()), history);
    assertEquals(Version.number(), open("again.tif").getProp("Lacuna.version"));
  }

  @Test
  void addsToAZarrResultsProvenance() throws IOException {
    shell.succeed("inpaint ~/result.zarr --mask ~/mask.zarr --method harmonic --output ~/b.zarr");
    JsonNode history = shell.json("b.zarr/.zattrs").get("lacuna");
    assertEquals(shell.json("result.zarr/.zattrs").at("/lacuna/0"), history.get(0));
    assertEquals(Version.number(), history.at("/1/version").asText());
    // Those releases kept no mask in a Zarr, and the new record must not pass for the whole story.
    assertTrue(history.get(1).has("incomplete"), history.toString());
  }

  @Test
  void resumesAFolderRunAndSaysWhichReleaseFilledWhat() throws IOException {
    byte[] finished = Files.readAllBytes(folder.resolve("half/b.tif"));
    String log = shell.succeed(FOLDER_RUN + " --resume");
    assertArrayEquals(finished, Files.readAllBytes(folder.resolve("half/b.tif")));
    String now = Version.number();
    assertEquals(now, open("half/d.tif").getProp("Lacuna.version"));
    assertEquals(List.of(release.version(), release.version(), now, now), versions());
    assertEquals(
        !now.equals(release.version()), log.contains("2 results of Lacuna " + release.version()));

    assertFalse(shell.succeed(FOLDER_RUN + " --overwrite").contains("Kept"));
    assertEquals(List.of(now, now, now, now), versions());
  }

  private SampleBlock pixels(String name) {
    LazyImage image = ImageFormats.read(folder.resolve(name));
    return image.read(image);
  }

  @Test
  void startsAnUnfinishedRunOverAndSaysSo() {
    String log =
        shell.succeed("inpaint ~/in.zarr --mask ~/mask.zarr --block 4096 --output ~/half.zarr");
    assertTrue(log.contains("starts over"), log);
    assertFalse(Files.exists(folder.resolve("half.zarr.partial")));
    SampleBlock source = pixels("in.zarr");
    SampleBlock result = pixels("half.zarr");
    for (int i = 0; i < source.size(); i++) {
      // The holes are 0, and the scene is nowhere below 30.
      assertTrue(source.get(i) == 0 ? result.get(i) > 20 : result.get(i) == source.get(i));
    }
  }

  @Test
  void doesAgainWhatTheSummaryDoesNotVouchFor() throws IOException {
    Files.delete(folder.resolve("half/lacuna-summary.csv"));
    shell.succeed(FOLDER_RUN + " --resume");
    assertEquals(Collections.nCopies(4, Version.number()), versions());
  }
}
