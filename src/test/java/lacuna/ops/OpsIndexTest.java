package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import lacuna.testing.ImageWithTruth;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

/** Each entry of {@code ops.yaml} names a method that runs, as the Ops engine would run it. */
class OpsIndexTest {
  private static final String NAMES =
      "activeSet adaptive auto biharmonic bscb chanShen curvature detectDefects doubleCross exemplar harmonic l1 removeStripes repairDefects tv";

  @Test
  void everyOpResolvesAndRunsWithAndWithoutOptions() throws Exception {
    Path classes =
        Path.of(Inpaint.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<Map<String, Map<String, Object>>> index =
        new Yaml().load(Files.readString(classes.resolve("ops.yaml")));
    Set<String> found = new TreeSet<>();
    for (Map<String, Map<String, Object>> entry : index) {
      String name = (String) ((List<?>) entry.get("op").get("names")).get(0);
      found.add(name.replace("inpaint.", ""));
      String source =
          URLDecoder.decode((String) entry.get("op").get("source"), StandardCharsets.UTF_8);
      run(
          source.replace("javaMethod:/", "").split("[(,)]"),
          name.endsWith("Defects") || name.endsWith("Stripes"));
    }
    assertEquals(NAMES, String.join(" ", found));
  }

  private static void run(String[] signature, boolean needsNoMask) throws Exception {
    int dot = signature[0].lastIndexOf('.');
    Class<?> owner = Class.forName(signature[0].substring(0, dot));
    List<Class<?>> types = new ArrayList<>();
    for (String type : Arrays.asList(signature).subList(1, signature.length)) {
      types.add(Class.forName(type));
    }
    ImageWithTruth problem =
        ImageWithTruth.of((x, y, z) -> 7, (x, y, z) -> x == 9 && y == 5, 32, 32);
    Object[] inputs = {
      problem.image(problem.damaged(900)), needsNoMask ? null : problem.maskImage(), null
    };
    for (int count = types.size() - 1; count <= types.size(); count++) {
      Object result =
          owner
              .getMethod(
                  signature[0].substring(dot + 1), types.subList(0, count).toArray(Class<?>[]::new))
              .invoke(null, Arrays.copyOf(inputs, count));
      assertTrue(result instanceof RandomAccessibleInterval, signature[0]);
      RealType<?> pixel = (RealType<?>) ((RandomAccessibleInterval<?>) result).getAt(9, 5);
      double unfilled = signature[0].endsWith("removeStripes") ? 900 : 7;
      assertEquals(
          signature[0].endsWith("detectDefects") ? 255 : unfilled,
          pixel.getRealDouble(),
          signature[0]);
    }
  }
}
