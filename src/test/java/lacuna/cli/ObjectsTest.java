package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ij.IJ;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ObjectsTest {
  @Test
  void writesTheShareOfEachRectangle(@TempDir Path folder) throws IOException {
    CommandLineRunner shell = new CommandLineRunner(folder);
    IJ.save(IJ.createImage("in", "16-bit ramp", 40, 30, 1), folder.resolve("in.tif").toString());
    Files.writeString(folder.resolve("damage.txt"), "3 4 4 2\n");
    Files.writeString(folder.resolve("cells.txt"), "5 4 4 4\n20 20 2 2\n");
    shell.succeed("inpaint ~/in.tif --mask ~/damage.txt --method harmonic --output ~/out.fits");
    shell.succeed("objects ~/out.fits --labels ~/cells.txt --output ~/table.csv");
    assertEquals(
        List.of(
            "Label,object,pixels,filled_share,corrected_share",
            "out.fits,1,16,0.25,0",
            "out.fits,2,4,0,0"),
        Files.readAllLines(folder.resolve("table.csv")));
  }
}
