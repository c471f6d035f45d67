package lacuna.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FftTest {
  @Test
  void agreesWithTheDefinition() {
    ArrayShape box = new ArrayShape(8, 1, 4, 2);
    double[] signal = new Random(1).doubles(box.count).toArray();
    double[] real = signal.clone();
    double[] imaginary = new double[box.count];
    new Fft(box).transform(real, imaginary);
    for (int k = 0; k < box.count; k++) {
      for (int i = 0; i < box.count; i++) {
        double turns = 0;
        for (int axis = 0; axis < 4; axis++) {
          turns += (double) box.coordinate(k, axis) * box.coordinate(i, axis) / box.size[axis];
        }
        real[k] -= signal[i] * Math.cos(2 * Math.PI * turns);
        imaginary[k] += signal[i] * Math.sin(2 * Math.PI * turns);
      }
      assertEquals(0, Math.hypot(real[k], imaginary[k]), 1e-10);
    }
  }
}
