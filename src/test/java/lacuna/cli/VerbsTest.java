package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import ij.IJ;
import ij.io.FileSaver;
import ij.io.Opener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The help of the verbs, and the verbs that test a method. */
class VerbsTest {
  @TempDir Path folder;

  @Test
  void explainsEveryVerbAndFlag() {
    CommandLineRunner shell = new CommandLineRunner(folder);
    assertTrue(shell.succeed("--version").startsWith("Lacuna "));
    for (CliVerb verb : CliVerb.values()) {
      assertTrue(shell.succeed("--help").contains(verb.summary));
      String usage = shell.succeed(verb.word() + " --help");
      VerbFlags.of(verb).names().forEach(flag -> assertTrue(usage.contains(flag + " "), flag));
    }
  }

  @Test
  void damagesFillsMeasuresAndCompares() throws IOException {
    CommandLineRunner shell = new CommandLineRunner(folder);
    new FileSaver(IJ.createImage("", "8-bit ramp", 64, 48, 1)).saveAsTiff(folder + "/truth.tif");
    shell.succeed("damage ~/truth.tif --kind loss --share 0.1 --seed 4 --output ~/bad.tif");
    shell.succeed("inpaint ~/bad.tif --mask ~/bad-mask.tif --method harmonic --output ~/=a,b.tif");

    String measure = "measure ~/=a,b.tif --truth ~/truth.tif --mask ~/bad-mask.tif";
    String table = shell.succeed(measure + " --output ~/e.csv --report ~/e.json");
    assertEquals(table, Files.readString(folder.resolve("e.csv")));
    assertTrue(table.matches("Label,RMSE,PSNR,MSSIM,.*\n\"'=a,b.tif\",0\\.\\d+,.*\n"), table);
    assertEquals(0.5, shell.json("e.json").at("/table/0/RMSE_mask").asDouble(-1), 0.5);
    Locale usual = Locale.getDefault();
    try {
      Locale.setDefault(Locale.GERMANY);
      assertEquals(table, shell.succeed(measure));
    } finally {
      Locale.setDefault(usual);
    }
    shell.succeed("measure ~/truth.tif --truth ~/truth.tif --report ~/same.json");
    assertTrue(shell.json("same.json").at("/table/0/PSNR").isNull());
    shell.refuse("measure ~/bad.tif", "no truth");

    shell.succeed(
        "compare ~/bad.tif --mask ~/bad-mask.tif --truth ~/truth.tif --methods tv,harmonic --output ~/all.tif --report ~/c.json");
    JsonNode rows = shell.json("c.json").get("table");
    assertEquals(List.of("tv", "harmonic"), rows.findValuesAsText("Method"));
    assertEquals(shell.json("e.json").at("/table/0/RMSE_mask"), rows.at("/1/RMSE_mask"));
    assertEquals(2, new Opener().openImage(folder + "/all.tif").getStackSize());
  }
}
