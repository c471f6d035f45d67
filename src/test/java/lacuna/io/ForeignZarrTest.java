package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import lacuna.cli.CommandLineRunner;
import lacuna.cli.Python;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Python writes stores of every type and codec, Lacuna fills them, and Python checks them. */
class ForeignZarrTest {
  @Test
  void bothWays(@TempDir Path folder) throws Exception {
    Python.assume("import zarr");
    Python.run("zarrs.py", "write", folder);
    CommandLineRunner shell = new CommandLineRunner(folder);
    List<String> stores = shell.names().stream().filter(name -> name.endsWith(".zarr")).toList();
    for (String store : stores) {
      shell.succeed(
          "inpaint ~/@.zarr --mask ~/@.mask --method harmonic --showmask --block 16384 --output ~/@.out.zarr"
              .replace("@", store.replace(".zarr", "")));
      shell.succeed(
          "inpaint ~/@.zarr --mask ~/@.mask --method harmonic --float --block 16384 --output ~/@.float.zarr"
              .replace("@", store.replace(".zarr", "")));
    }
    assertEquals("18", Python.run("zarrs.py", "check", folder));
  }
}
