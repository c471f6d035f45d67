package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import lacuna.cli.CommandLineRunner;
import lacuna.cli.Python;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** MRC, FITS, OME-TIFF, GeoTIFF, PNG and OME-Zarr, against the Python libraries that labs use. */
class ForeignFormatsTest {
  @Test
  void bothWays(@TempDir Path folder) throws Exception {
    Python.assume(
        "import importlib.util as u; assert all(map(u.find_spec, 'astropy mrcfile PIL tifffile zarr'.split()))");
    CommandLineRunner shell = new CommandLineRunner(folder);
    List<String> runs = Python.run("formats.py", "write", folder).lines().toList();
    runs.forEach(run -> shell.succeed("inpaint --method harmonic " + run));
    assertEquals(String.valueOf(runs.size()), Python.run("formats.py", "check", folder));
  }
}
