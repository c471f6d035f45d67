package lacuna.stripes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CosineTransformTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 15, 44, 512})
  void agreesWithItsDefinitionAndIsUndoneByItsInverse(int size) {
    Random random = new Random(size);
    float[][] row = new float[1][size];
    for (int i = 0; i < size; i++) {
      row[0][i] = (float) random.nextGaussian();
    }
    CosineTransform transform = new CosineTransform(size);
    float[][] modes = transform.forwardAcross(row);
    for (int k = 0; k < size; k++) {
      double sum = 0;
      for (int i = 0; i < size; i++) {
        sum += row[0][i] * Math.cos(Math.PI * k * (i + 0.5) / size);
      }
      assertEquals(sum * (k == 0 ? 1 : Math.sqrt(2)) / size, modes[0][k], 1e-4);
    }
    assertArrayEquals(row[0], transform.inverseAcross(modes)[0], 1e-3f);
  }
}
