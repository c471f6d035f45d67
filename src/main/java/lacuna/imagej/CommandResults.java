package lacuna.imagej;

import ij.ImagePlus;
import ij.gui.Plot;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lacuna.ops.DefectReport;
import lacuna.ops.Report;
import org.jspecify.annotations.Nullable;

/** The outputs that a command has set, in the order of their declaration. None is shown yet. */
public final class CommandResults {
  private final Map<String, ImagePlus> images = new LinkedHashMap<>();
  private final Map<String, ResultsTable> tables = new LinkedHashMap<>();
  private final List<Plot> plots = new ArrayList<>();
  private final List<String> messages;
  private @Nullable Roi selection;
  private @Nullable Report report;
  private @Nullable DefectReport defects;

  CommandResults(List<String> messages) {
    this.messages = new ArrayList<>(messages);
  }

  void add(String name, @Nullable String label, @Nullable Object value) {
    if (value instanceof ImagePlus) {
      images.put(name, (ImagePlus) value);
    } else if (value instanceof Report) {
      report = (Report) value;
    } else if (value instanceof DefectReport) {
      defects = (DefectReport) value;
    } else if (value instanceof ResultsTable) {
      tables.put(label == null || label.isEmpty() ? name : label, (ResultsTable) value);
    } else if (value instanceof Plot) {
      plots.add((Plot) value);
    } else if (value instanceof Roi) {
      selection = (Roi) value;
    }
  }

  /** Returns the images by the names of their fields. The first is the main result. */
  public Map<String, ImagePlus> images() {
    return Collections.unmodifiableMap(images);
  }

  /** Returns the main result of a command that has one. */
  public ImagePlus image() {
    return images.values().iterator().next();
  }

  /** Returns the tables by their labels, which are their titles in ImageJ. */
  public Map<String, ResultsTable> tables() {
    return Collections.unmodifiableMap(tables);
  }

  public List<Plot> plots() {
    return Collections.unmodifiableList(plots);
  }

  /** Returns the source's new selection. One without points takes the selection away. */
  public Optional<Roi> selection() {
    return Optional.ofNullable(selection);
  }

  public Optional<Report> report() {
    return Optional.ofNullable(report);
  }

  public Optional<DefectReport> defects() {
    return Optional.ofNullable(defects);
  }

  /** Returns the sentences that the user should see. */
  public List<String> messages() {
    return Collections.unmodifiableList(messages);
  }
}
