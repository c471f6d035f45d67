package lacuna.imagej.review;

import ij.ImageListener;
import ij.ImagePlus;
import ij.gui.Roi;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Insets;
import java.awt.Rectangle;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.BoxLayout;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JSlider;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import javax.swing.RowFilter;
import javax.swing.table.TableRowSorter;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.InputImage;
import lacuna.imagej.macro.MacroRecording;
import lacuna.imagej.mask.RoiMasks;
import lacuna.job.mask.ImageShapes;
import lacuna.job.search.AddedArea;
import lacuna.ops.Mask;
import org.jspecify.annotations.Nullable;

/** The list of a repair's findings, in which each can be seen, accepted and rejected. */
public final class ReviewWindow {
  private static final String ALL_KINDS = "all kinds";

  private final Review review;
  private final ReviewedResult result;
  private final MarkedCanvas canvas;
  private final FindingMarks marks;
  private final JFrame window;
  private final ReviewTableModel model;
  private final JTable table;
  private final TableRowSorter<ReviewTableModel> sorter;
  private final DetailView detail = new DetailView();
  private final JTextArea reason = text("reason", 2);
  private final JTextArea status = text("review status", 2);
  private final JComboBox<String> kinds = new JComboBox<>();
  private final JCheckBox everywhere = new JCheckBox("in all planes");

  private final MouseAdapter clicks =
      new MouseAdapter() {
        @Override
        public void mouseClicked(MouseEvent event) {
          Optional<ReviewItem> clicked = marks.at(event.getPoint());
          if (clicked.isPresent()) {
            choose(clicked.get());
            // Otherwise R would reach ImageJ, which repeats the last command.
            table.requestFocus();
          }
        }
      };

  private ReviewWindow(Review review, ReviewedResult result, MarkedCanvas canvas) {
    this.review = review;
    this.result = result;
    this.canvas = canvas;
    marks = new FindingMarks(review, canvas, this::chosen);
    window = ToolWindows.create("Review: " + result.result.getTitle());
    model = new ReviewTableModel(review, (item, tick) -> decide(Arrays.asList(item), tick));
    table = new JTable(model);
    sorter = new TableRowSorter<>(model);
  }

  /**
   * Does the slow part of opening the review of a repair, on the calling thread.
   *
   * @return opens the window, or brings it to the front, when it is run on the event thread
   */
  public static Runnable prepare(
      CommandInvocation call, CommandResults results, ImagePlus source, MarkedCanvas canvas) {
    Review review = new Review(results.job().get());
    ReviewedResult result = new ReviewedResult(call, results, source);
    AtomicReference<@Nullable ReviewWindow> made = new AtomicReference<>();
    return () -> {
      ReviewWindow window = made.get();
      if (window == null) {
        window = new ReviewWindow(review, result, canvas);
        window.build();
        made.set(window);
      }
      window.open();
    };
  }

  /** Returns a thread that works in order, and ends when it is idle. */
  static Executor worker() {
    return new ThreadPoolExecutor(
        0,
        1,
        50,
        TimeUnit.MILLISECONDS,
        new LinkedBlockingQueue<>(),
        work -> new Thread(work, "Lacuna review"));
  }

  private static JTextArea text(String name, int lines) {
    JTextArea text = new JTextArea(lines, 20);
    text.setName(name);
    text.setEditable(false);
    text.setFocusable(false);
    text.setOpaque(false);
    text.setLineWrap(true);
    text.setWrapStyleWord(true);
    text.setMargin(new Insets(2, 6, 2, 6));
    return text;
  }

  private static JPanel row(Component... parts) {
    JPanel row = new JPanel(new FlowLayout(FlowLayout.LEFT, 5, 2));
    Stream.of(parts).forEach(row::add);
    return row;
  }

  private static JPanel column(Component... parts) {
    JPanel column = new JPanel();
    column.setLayout(new BoxLayout(column, BoxLayout.Y_AXIS));
    Stream.of(parts).forEach(column::add);
    return column;
  }

  private void build() {
    table.setName("findings");
    table.setRowSorter(sorter);
    // The action and the kind are words, and the rest are short numbers.
    table.getColumnModel().getColumn(1).setPreferredWidth(110);
    table.getColumnModel().getColumn(2).setPreferredWidth(110);
    table.setPreferredScrollableViewportSize(
        new Dimension(Math.max(430, 60 * model.getColumnCount()), 10 * table.getRowHeight()));
    table.getSelectionModel().addListSelectionListener(event -> showChosen());
    bind(KeyEvent.VK_A, () -> decideAndStep(true));
    bind(KeyEvent.VK_R, () -> decideAndStep(false));
    kinds.setName("kinds");
    kinds.setFocusable(false);
    kinds.addItem(ALL_KINDS);
    review.kinds().forEach(kinds::addItem);
    kinds.addActionListener(event -> filter());
    everywhere.setName("everywhere");
    everywhere.setFocusable(false);
    everywhere.setVisible(review.image.planeCount() > ImageShapes.colours(review.image));
    JPanel steps =
        row(
            ToolWindows.button("Previous", "The up arrow does the same.", () -> step(-1)),
            ToolWindows.button("Next", "The down arrow does the same.", () -> step(1)),
            ToolWindows.button("Accept (A)", "Repairs the chosen rows.", () -> decideAndStep(true)),
            ToolWindows.button(
                "Reject (R)", "Leaves the chosen rows as measured.", () -> decideAndStep(false)));
    JPanel whole =
        row(
            new JLabel("List:"),
            kinds,
            ToolWindows.button(
                "Accept all", "Repairs all that are listed.", () -> decideListed(true)),
            ToolWindows.button(
                "Reject all", "Leaves all that are listed.", () -> decideListed(false)),
            ToolWindows.button(
                "Reset", "Lets the scores decide again.", () -> change(review::forgetDecisions)));
    JPanel last = new JPanel(new BorderLayout());
    last.add(
        row(
            ToolWindows.button(
                "Add selection", "Also fills what you have selected in the result.", this::add),
            everywhere),
        BorderLayout.CENTER);
    last.add(
        row(ToolWindows.button("Done", "Closes the list. The decisions stay.", window::dispose)),
        BorderLayout.EAST);
    window.add(column(detail, reason, steps), BorderLayout.NORTH);
    window.add(new JScrollPane(table), BorderLayout.CENTER);
    window.add(column(whole, slider(), status, last), BorderLayout.SOUTH);
    watchClosing();
    say("");
    step(1);
  }

  private JPanel slider() {
    JSlider slider = new JSlider(0, 100, review.sensitivity());
    slider.setName("sensitivity");
    slider.setFocusable(false);
    slider.setToolTipText("Higher values repair findings that are less certain.");
    JLabel value = new JLabel(Integer.toString(slider.getValue()));
    slider.addChangeListener(
        event -> {
          if (slider.getValue() != review.sensitivity()) {
            value.setText(Integer.toString(slider.getValue()));
            change(() -> review.setSensitivity(slider.getValue()));
          }
        });
    return row(new JLabel("Sensitivity:"), slider, value);
  }

  private void bind(int key, Runnable action) {
    table.registerKeyboardAction(
        event -> action.run(), KeyStroke.getKeyStroke(key, 0), JComponent.WHEN_FOCUSED);
  }

  private void watchClosing() {
    window.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosed(WindowEvent event) {
            canvas.removePainter(marks);
            canvas.removeMouseListener(clicks);
            if (result.result.getWindow() != null) {
              result.finish(review);
            }
          }
        });
    ImagePlus.addImageListener(
        new ImageListener() {
          @Override
          public void imageClosed(ImagePlus image) {
            if (image.equals(result.result)) {
              ImagePlus.removeImageListener(this);
              result.cancel();
              window.dispose();
            }
          }

          @Override
          public void imageOpened(ImagePlus image) {}

          @Override
          public void imageUpdated(ImagePlus image) {}
        });
  }

  private void open() {
    if (!window.isVisible()) {
      canvas.addPainter(marks);
      canvas.addMouseListener(clicks);
      ToolWindows.show(window, result.result);
    }
    window.toFront();
    table.requestFocusInWindow();
  }

  private Optional<ReviewItem> chosen() {
    int row = table.getSelectedRow();
    return row < 0 ? Optional.empty() : Optional.of(itemAt(row));
  }

  private ReviewItem itemAt(int row) {
    return review.items.get(table.convertRowIndexToModel(row));
  }

  private void choose(ReviewItem item) {
    if (!listedKinds().contains(item.kind)) {
      kinds.setSelectedItem(ALL_KINDS);
    }
    select(table.convertRowIndexToView(review.items.indexOf(item)));
  }

  private void step(int rows) {
    if (table.getRowCount() > 0) {
      int from = table.getSelectionModel().getMaxSelectionIndex();
      select(Math.max(0, Math.min(table.getRowCount() - 1, from + rows)));
    }
  }

  private void select(int row) {
    table.changeSelection(row, 1, false, false);
  }

  /** Enlarges the chosen row, and takes the result's window to its plane and its place. */
  private void showChosen() {
    ReviewItem item = chosen().orElse(null);
    reason.setText(item == null ? "" : item.reason());
    detail.show(item, review.image, result.after());
    if (item != null && window.isVisible()) {
      if (!marks.isOnShow(item)) {
        result.result.setPosition(item.position[0], item.position[1], item.position[2]);
      }
      Rectangle view = new Rectangle(canvas.getSrcRect());
      if (!view.intersects(item.bounds)) {
        view.setLocation(
            Math.max(0, Math.min(review.image.width() - view.width, item.x - view.width / 2)),
            Math.max(0, Math.min(review.image.height() - view.height, item.y - view.height / 2)));
        canvas.setSourceRect(view);
      }
    }
    canvas.repaint();
  }

  private Set<String> listedKinds() {
    String kind = String.valueOf(kinds.getSelectedItem());
    return kind.equals(ALL_KINDS) ? review.kinds() : Collections.singleton(kind);
  }

  private void filter() {
    String kind = String.valueOf(kinds.getSelectedItem());
    sorter.setRowFilter(
        new RowFilter<ReviewTableModel, Integer>() {
          @Override
          public boolean include(Entry<? extends ReviewTableModel, ? extends Integer> row) {
            return kind.equals(ALL_KINDS)
                || kind.equals(review.items.get(row.getIdentifier()).kind);
          }
        });
    step(0);
  }

  private void decideAndStep(boolean taken) {
    decide(
        Arrays.stream(table.getSelectedRows()).mapToObj(this::itemAt).collect(Collectors.toList()),
        taken);
    step(1);
  }

  private void decide(List<ReviewItem> items, boolean taken) {
    change(() -> review.decide(items, taken));
  }

  private void decideListed(boolean taken) {
    change(() -> review.decideKinds(listedKinds(), taken));
  }

  private void add() {
    ImagePlus image = result.result;
    Roi selection = image.getRoi();
    Mask pixels = selection == null ? null : RoiMasks.footprint(selection, review.image);
    if (pixels == null || pixels.count() == 0) {
      say("First draw a selection around what was missed, in \"" + image.getTitle() + "\".");
      return;
    }
    int[] position = new int[3];
    if (everywhere.isVisible() && !everywhere.isSelected()) {
      Arrays.setAll(position, axis -> InputImage.shown(image)[axis] + 1);
      position[0] = marks.showsAllChannels() ? 0 : position[0];
    }
    if (!review.kinds().contains(ReviewItem.ADDED)) {
      kinds.addItem(ReviewItem.ADDED);
    }
    change(() -> review.add(AddedArea.of(pixels, position)));
    int row = review.items.size() - 1;
    model.fireTableRowsInserted(row, row);
    choose(review.items.get(row));
    image.deleteRoi();
    MacroRecording.add("run(\"Select None\");");
  }

  private void change(Runnable decision) {
    decision.run();
    table.repaint();
    canvas.repaint();
    status.setForeground(table.getForeground());
    status.setText(counts() + " Updating the result...");
    result.follow(
        review,
        problem -> {
          say(problem);
          detail.show(chosen().orElse(null), review.image, result.after());
        });
  }

  private String counts() {
    long taken = review.items.stream().filter(item -> item.taken).count();
    return taken
        + " repaired (cyan), "
        + (review.items.size() - taken)
        + " left (magenta, if likely).";
  }

  private void say(String problem) {
    status.setForeground(problem.isEmpty() ? table.getForeground() : new Color(170, 0, 0));
    status.setText(
        problem.isEmpty()
            ? counts() + " The result is up to date. The closest calls are listed first."
            : problem);
  }
}
