package lacuna.blockwise;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lacuna.ops.Report;

/**
 * What a pass that writes has done. A later release reads it from the journal of an unfinished run,
 * so the names of its fields in JSON must stay.
 */
public final class WriteTotals implements TilePass.Result<WriteTotals> {
  /** The tiles in which something may have changed. */
  List<Long> changed = new ArrayList<>();

  public long blocks;
  public long solved;

  @JsonProperty("cut")
  public long withOverlap;

  @JsonProperty("guided")
  public long withCoarseFill;

  long marked;

  /** Of a search: the defects that it took and that it left, by kind, and the pixels to correct. */
  public Map<String, Long> defects = new TreeMap<>();

  public Map<String, Long> left = new TreeMap<>();
  public long corrected;

  public int iterations;
  public boolean converged = true;
  public String choice = "";

  /** The first of each kind of note that a block's fill gave, by its text without the numbers. */
  public Map<String, String> notes = new TreeMap<>();

  private double squares;
  private long estimated;

  public void count(Report report) {
    long pixels = report.unknownPixels();
    iterations = Math.max(iterations, report.iterations());
    converged &= report.converged();
    choice = choice.isEmpty() ? report.choice().orElse("") : choice;
    if (pixels > 0 && report.converged()) {
      report
          .notes()
          .forEach(note -> notes.putIfAbsent(note.replaceAll("-?\\d[-+.e\\d]*", ""), note));
    }
    if (report.estimatedRmse().isPresent()) {
      squares += pixels * Math.pow(report.estimatedRmse().getAsDouble(), 2);
      estimated += pixels;
    }
  }

  /** Returns the expected RMS error over all blocks, or NaN if there is no estimate. */
  public double estimatedRmse() {
    return Math.sqrt(squares / estimated);
  }

  @Override
  public void add(WriteTotals later) {
    changed.addAll(later.changed);
    blocks += later.blocks;
    solved += later.solved;
    withOverlap += later.withOverlap;
    withCoarseFill += later.withCoarseFill;
    marked += later.marked;
    later.defects.forEach((kind, count) -> defects.merge(kind, count, Long::sum));
    later.left.forEach((kind, count) -> left.merge(kind, count, Long::sum));
    corrected += later.corrected;
    iterations = Math.max(iterations, later.iterations);
    converged &= later.converged;
    choice = choice.isEmpty() ? later.choice : choice;
    later.notes.forEach(notes::putIfAbsent);
    squares += later.squares;
    estimated += later.estimated;
  }
}
