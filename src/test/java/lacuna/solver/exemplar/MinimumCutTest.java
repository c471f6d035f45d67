package lacuna.solver.exemplar;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MinimumCutTest {
  private static final int NODES = 9;

  @Test
  void findsTheCheapestOfAllCuts() {
    Random random = new Random(1);
    MinimumCut cut = new MinimumCut(NODES, NODES * NODES);
    for (int trial = 0; trial < 50; trial++) {
      cut.reset();
      float[][] costs = new float[NODES][NODES];
      for (int a = 0; a < NODES; a++) {
        costs[a][a] = (float) (2 * random.nextGaussian());
        cut.addCost(a, costs[a][a]);
        for (int b = 0; b < a; b++) {
          costs[a][b] = Math.max(0, (float) random.nextGaussian());
          costs[b][a] = Math.max(0, (float) random.nextGaussian());
          cut.connect(a, b, costs[a][b], costs[b][a]);
        }
      }
      cut.solve();
      int found = IntStream.range(0, NODES).filter(cut::isWithSource).map(node -> 1 << node).sum();
      double least =
          IntStream.range(0, 1 << NODES).mapToDouble(set -> cost(costs, set)).min().orElseThrow();
      assertEquals(least, cost(costs, found), 1e-4);
    }
  }

  /** Returns the cost of having a set of nodes on the source's side. */
  private static double cost(float[][] costs, int set) {
    double sum = 0;
    for (int a = 0; a < NODES; a++) {
      for (int b = 0; b < NODES; b++) {
        boolean paid = (set >> b & 1) == 0 && (a == b || (set >> a & 1) == 1);
        sum += paid ? costs[a][b] : 0;
      }
    }
    return sum;
  }
}
