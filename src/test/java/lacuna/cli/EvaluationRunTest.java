package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import ij.IJ;
import ij.io.FileSaver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The verb that tries the methods on a folder of a user's own images. */
class EvaluationRunTest {
  @TempDir Path folder;

  @Test
  void scoresEachImageAndMethodAndGoesOnPastABadFile() throws IOException {
    Path own = Files.createDirectory(folder.resolve("own"));
    for (String name : List.of("a.tif", "b.tif")) {
      new FileSaver(IJ.createImage(name, "8-bit noise", 48, 40, 1))
          .saveAsTiff(own.resolve(name).toString());
    }
    CommandLineRunner shell = new CommandLineRunner(folder);
    String call =
        "evaluate ~/own --kind dust --size 4 --methods harmonic,tv --overwrite --output ~/t.csv --report ~/r.json";
    shell.succeed(call);
    JsonNode rows = shell.json("r.json").get("table");
    assertEquals(6, rows.size());
    assertEquals("Mean of 2", rows.at("/4/Image").asText());
    assertEquals("harmonic", rows.at("/4/Method").asText());
    assertEquals(
        (rows.at("/0/RMSE_mask").asDouble() + rows.at("/2/RMSE_mask").asDouble()) / 2,
        rows.at("/4/RMSE_mask").asDouble(),
        1e-9);
    Files.writeString(own.resolve("0.tif"), "not an image");
    CommandLineRunner.Outcome outcome = shell.run(call.split(" "));
    assertEquals(2, outcome.status());
    assertTrue(outcome.err().contains("0.tif"), outcome.err());
    assertEquals(7, Files.readAllLines(folder.resolve("t.csv")).size());
  }
}
