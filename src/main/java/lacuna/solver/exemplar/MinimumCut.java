package lacuna.solver.exemplar;

import java.util.Arrays;

/**
 * The minimum s-t cut of a small graph, by Dinic's algorithm (1970). It is reused after a reset.
 */
final class MinimumCut {
  private final int source;
  private final int sink;
  private final int[] first;
  private final int[] current;
  private final int[] level;
  private final int[] queue;
  private final int[] next;
  private final int[] head;
  private final float[] capacity;
  private final float[] preference;
  private int edges;

  /** Makes room for some nodes, and for some edges between them. */
  MinimumCut(int nodes, int mostEdges) {
    source = nodes;
    sink = nodes + 1;
    first = new int[nodes + 2];
    current = new int[nodes + 2];
    level = new int[nodes + 2];
    queue = new int[nodes + 2];
    preference = new float[nodes];
    next = new int[2 * (mostEdges + nodes)];
    head = new int[next.length];
    capacity = new float[next.length];
    reset();
  }

  void reset() {
    Arrays.fill(first, -1);
    Arrays.fill(preference, 0);
    edges = 0;
  }

  /** Adds a cost, which may be negative, for a node's being on the sink's side. */
  void addCost(int node, float cost) {
    preference[node] += cost;
  }

  /** Adds a cost for a alone being on the source's side, and one for b alone. */
  void connect(int a, int b, float forward, float backward) {
    addEdge(a, b, forward);
    addEdge(b, a, backward);
  }

  private void addEdge(int from, int to, float limit) {
    head[edges] = to;
    capacity[edges] = limit;
    next[edges] = first[from];
    first[from] = edges++;
  }

  void solve() {
    for (int node = 0; node < preference.length; node++) {
      if (preference[node] > 0) {
        connect(source, node, preference[node], 0);
      } else if (preference[node] < 0) {
        connect(node, sink, -preference[node], 0);
      }
    }
    while (findLevels()) {
      System.arraycopy(first, 0, current, 0, first.length);
      push(source, Float.POSITIVE_INFINITY);
    }
  }

  /** Returns, after {@link #solve}, whether a node must be on the source's side. */
  boolean isWithSource(int node) {
    return level[node] >= 0;
  }

  private boolean findLevels() {
    Arrays.fill(level, -1);
    level[source] = 0;
    queue[0] = source;
    for (int done = 0, count = 1; done < count && level[sink] < 0; done++) {
      for (int edge = first[queue[done]]; edge >= 0; edge = next[edge]) {
        if (capacity[edge] > 0 && level[head[edge]] < 0) {
          level[head[edge]] = level[queue[done]] + 1;
          queue[count++] = head[edge];
        }
      }
    }
    return level[sink] >= 0;
  }

  /** Sends up to some flow from a node to the sink along rising levels, and returns how much. */
  private float push(int node, float limit) {
    if (node == sink) {
      return limit;
    }
    float sent = 0;
    for (; current[node] >= 0; current[node] = next[current[node]]) {
      int edge = current[node];
      if (capacity[edge] > 0 && level[head[edge]] == level[node] + 1) {
        float flow = push(head[edge], Math.min(limit - sent, capacity[edge]));
        capacity[edge] -= flow;
        capacity[edge ^ 1] += flow;
        sent += flow;
        if (sent >= limit) {
          return limit;
        }
      }
    }
    return sent;
  }
}
