package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.IJ;
import ij.io.FileSaver;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.io.ImageFormats;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The built jars and the update site. */
class JarsIT {
  @TempDir Path folder;

  private static List<String> entries(String jar) throws IOException {
    try (ZipFile zip = new ZipFile("target/" + jar)) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }

  private CommandLineRunner.Outcome java(String option, String line)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(option, "-jar", Path.of("target/lacuna-cli.jar").toAbsolutePath().toString()));
    command.addAll(List.of(line.split(" ")));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("LC_ALL", "C");
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    return new CommandLineRunner.Outcome(process.waitFor(), out, err);
  }

  @Test
  void thePluginHoldsOnlyItsOwnClasses() throws IOException {
    List<String> entries = entries("Lacuna_.jar");
    assertTrue(entries.contains("lacuna/ops/Inpaint.class"));
    for (String entry : entries) {
      assertFalse(entry.startsWith("lacuna/cli") || entry.startsWith("lacuna/io/zarr"), entry);
      assertFalse(entry.endsWith(".class") && !entry.startsWith("lacuna/"), entry);
      // The updater's checksum of such a file has quirks that ours does not copy.
      assertFalse(entry.endsWith(".properties"), entry);
    }
  }

  @Test
  void theCommandLineHasNoSparkAndNoNetworkStores() throws IOException {
    assertEquals(
        List.of(),
        entries("lacuna-cli.jar").stream()
            .filter(entry -> entry.matches("(?i).*(spark|awssdk|okhttp|S3Store|HttpStore).*"))
            .toList());
  }

  @Test
  void theSitePublishesThePluginAndNoOtherJar() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("target/update-site"))) {
      List<Path> jars =
          files.filter(file -> file.getFileName().toString().contains(".jar")).toList();
      assertEquals(1, jars.size());
      assertTrue(jars.get(0).getFileName().toString().matches("Lacuna_\\.jar-\\d{14}"));
      assertEquals(-1, Files.mismatch(jars.get(0), Path.of("target/Lacuna_.jar")));
    }
  }

  @Test
  void theDemoRunsFromTheJarWithoutADisplay() throws Exception {
    CommandLineRunner.Outcome outcome =
        java("-Djava.awt.headless=true", "demo --width 64 --height 64");
    assertEquals(new CommandLineRunner.Outcome(0, outcome.out(), ""), outcome);
    assertEquals(List.of("lacuna-demo.png"), new CommandLineRunner(folder).names());
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aNameThatTheLocaleCannotHoldIsRefusedWithTheLocale() throws Exception {
    assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")));
    Path raw = Files.createDirectory(folder.resolve("räw"));
    new FileSaver(IJ.createImage("", 8, 8, 3, 8)).saveAsTiff(raw + "/é.tif");
    CommandLineRunner.Outcome outcome =
        java("-Xmx64m", "inpaint räw --slices 2 --method harmonic --output clëan");
    assertEquals(2, outcome.status(), outcome.err());
    assertTrue(outcome.err().matches("lacuna: .*locale.*LC_ALL.*\\R"), outcome.err());
    assertEquals(List.of("räw"), new CommandLineRunner(folder).names());
  }

  @Test
  void aStackLargerThanTheHeapIsFilled() throws Exception {
    short[] sound = new short[1024 * 1024];
    Arrays.fill(sound, (short) 100);
    short[] damaged = sound.clone();
    Arrays.fill(damaged, 5 * 1024 + 7, 5 * 1024 + 17, (short) 0);
    long[] size = {1024, 1024, 1, 70, 1};
    LazyImage stack =
        LazyImage.ofPlanes(SampleType.UINT16, size, new ImageMetadata(), n -> damaged);
    Path input = folder.resolve("in.tif");
    ImageFormats.forOutput(input).sink(stack, input, part -> true, note -> {}).writeAll();
    Files.writeString(folder.resolve("mask.txt"), "7 5 10 1\n");
    CommandLineRunner.Outcome outcome =
        java("-Xmx128m", "inpaint in.tif --mask mask.txt --method biharmonic --output out.fits");
    assertEquals(0, outcome.status(), outcome.err());
    assertArrayEquals(sound, (short[]) ImageFormats.read(folder.resolve("out.fits")).plane(69));
  }

  @Test
  void aBlockTooLargeForTheHeapIsRefusedInOneLine() throws Exception {
    new FileSaver(IJ.createImage("", 2048, 2048, 5, 16)).saveAsTiff(folder + "/in.tif");
    CommandLineRunner.Outcome outcome =
        java("-Xmx32m", "inpaint in.tif --slices 2 --output out.tif");
    assertEquals(2, outcome.status(), outcome.err());
    assertTrue(outcome.err().matches("lacuna: .* MB .*java -Xmx\\d+g -jar.*\\R"), outcome.err());
    assertEquals(List.of("in.tif"), new CommandLineRunner(folder).names());
  }
}
