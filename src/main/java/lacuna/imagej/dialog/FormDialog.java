package lacuna.imagej.dialog;

import static java.util.stream.Collectors.toList;

import ij.ImagePlus;
import ij.gui.MultiLineLabel;
import java.awt.Checkbox;
import java.awt.Color;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Panel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import lacuna.imagej.CommandForm;
import lacuna.imagej.CommandOption;
import lacuna.imagej.LacunaCommand;
import lacuna.imagej.image.ImageMetadata;
import lacuna.imagej.preview.LivePreview;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A command's dialog, built from its declarations. What it shows is what runs: a row that is hidden
 * or greyed keeps its default. It is not modal, so the user can zoom and select while it is open.
 */
public final class FormDialog {
  private static final int COLUMNS = 58;
  private static final String MORE = "More options";
  private static final String PREVIEW = "Preview";

  /** Each dialog's last entries, until ImageJ quits. Macros never see them. */
  private static final Map<Class<?>, Map<String, String>> LAST = new ConcurrentHashMap<>();

  private final Class<? extends LacunaCommand> type;
  private final @Nullable ImagePlus source;
  private final Map<String, String> last;
  private final SideDialog dialog;
  private final List<DialogRow> rows = new ArrayList<>();
  private final MultiLineLabel status;
  private final @Nullable Checkbox more;
  private final @Nullable Checkbox previewBox;
  private final @Nullable LivePreview preview;

  /** Makes a dialog that starts with the entries that it had last. */
  public FormDialog(Class<? extends LacunaCommand> type, @Nullable ImagePlus source) {
    this(type, source, LAST.getOrDefault(type, Collections.emptyMap()));
  }

  /** Makes a dialog that starts with some entries, by their keys. */
  public FormDialog(
      Class<? extends LacunaCommand> type, @Nullable ImagePlus source, Map<String, String> last) {
    this.type = type;
    this.source = source;
    this.last = last;
    CommandForm blank = CommandForm.of(type);
    dialog = new SideDialog(blank, source);
    dialog.setInsets(0, 5, 8);
    dialog.addMessage(LabelText.wrap(blank.description(), COLUMNS));
    // The advanced rows open to the right, so that the dialog fits a laptop's screen.
    Panel columns = new Panel(new GridBagLayout());
    GridBagConstraints top = new GridBagConstraints();
    top.anchor = GridBagConstraints.NORTH;
    top.ipadx = 10;
    columns.add(column(blank, false), top);
    columns.add(column(blank, true), top);
    dialog.addPanel(columns, GridBagConstraints.WEST, new Insets(0, 0, 0, 0));
    more =
        blank.options().stream().anyMatch(CommandOption::isAdvanced) ? addBox(MORE, false) : null;
    boolean previews = blank.hasPreview() && source != null && source.getCanvas() != null;
    previewBox = previews ? addBox(PREVIEW, true) : null;
    dialog.setInsets(4, 5, 0);
    dialog.addMessage(" \n ");
    status = (MultiLineLabel) dialog.getMessage();
    status.setName("status");
    preview = previews && source != null ? new LivePreview(source) : null;
  }

  private Panel column(CommandForm blank, boolean advanced) {
    Panel column = new Panel(new GridBagLayout());
    List<ImagePlus> images = OpenImages.all();
    images.remove(source);
    for (CommandOption option : blank.options()) {
      if (option.isAdvanced() == advanced) {
        String implied = blank.impliedText(option);
        DialogRow row =
            new DialogRow(
                dialog, option, last.getOrDefault(option.key(), implied), implied, images);
        if (option.key().equals("mask") && source != null && source.getRoi() == null) {
          // Detect Defects has most likely just made it for this purpose.
          row.choose(ImageMetadata.title(source, "defects"));
        }
        row.moveTo(column);
        rows.add(row);
      }
    }
    return column;
  }

  private Checkbox addBox(String label, boolean initial) {
    dialog.setInsets(label.equals(MORE) ? 10 : 2, 5, 0);
    dialog.addCheckbox(
        label, last.containsKey(label) ? Boolean.parseBoolean(last.get(label)) : initial);
    Checkbox box = (Checkbox) dialog.getCheckboxes().lastElement();
    box.setName(label);
    return box;
  }

  /** Shows the dialog and waits. Returns the call that the user has accepted, or null. */
  public @Nullable CommandForm ask() {
    dialog.addDialogListener((same, event) -> event == null || update());
    try {
      if (preview != null) {
        preview.watch(this::update, () -> dialog.windowClosing(null));
      }
      update();
      dialog.showDialog();
    } finally {
      if (preview != null) {
        preview.close();
      }
    }
    if (!dialog.wasOKed()) {
      return null;
    }
    remember();
    return read();
  }

  /**
   * Arranges the rows, checks their text and restarts the preview. Returns whether OK may be hit.
   */
  private boolean update() {
    boolean valid = true;
    try {
      arrange();
      CommandForm form = read();
      if (preview != null && previewBox != null && previewBox.getState()) {
        preview.request(form, rows.stream().map(DialogRow::entry).collect(toList()), this::say);
      } else {
        stopPreview("", false);
      }
    } catch (BadInputException e) {
      stopPreview(String.valueOf(e.getMessage()), true);
      valid = false;
    }
    dialog.fit();
    return valid;
  }

  private void stopPreview(String message, boolean isProblem) {
    if (preview != null) {
      preview.clear();
    }
    say(message, isProblem);
  }

  private void arrange() {
    CommandForm choices = blank();
    for (DialogRow row : rows) {
      if (row.option.type() == CommandOption.Type.CHOICE) {
        choices.set(row.option.key(), row.text());
      }
    }
    // Twice, since a row may stand above the check box that it needs.
    for (int pass = 0; pass < 2; pass++) {
      for (DialogRow row : rows) {
        CommandOption option = row.option;
        row.imply(choices.impliedText(option));
        row.present(
            choices.shows(option) && (!option.isAdvanced() || (more != null && more.getState())),
            option.needs().isEmpty()
                || rows.stream()
                    .anyMatch(box -> box.isTicked() && option.needs().contains(box.option.key())));
      }
    }
  }

  private CommandForm blank() {
    return source == null ? CommandForm.of(type) : CommandForm.of(type).setSource(source);
  }

  private CommandForm read() {
    CommandForm form = blank();
    rows.forEach(row -> row.applyTo(form));
    return form;
  }

  private void say(String message, boolean isProblem) {
    String lines = LabelText.wrap(message, COLUMNS);
    status.setForeground(isProblem ? new Color(170, 0, 0) : dialog.getForeground());
    status.setText(lines.contains("\n") ? lines : lines + " \n ");
    status.invalidate();
    dialog.fit();
  }

  /** Keeps what the user has changed, except what belongs to this image alone. */
  private void remember() {
    Map<String, String> entries = new HashMap<>();
    for (DialogRow row : rows) {
      CommandOption.Type kind = row.option.type();
      if (row.isChanged()
          && kind != CommandOption.Type.IMAGE
          && (kind != CommandOption.Type.TEXT || source == null)) {
        entries.put(row.option.key(), row.text());
      }
    }
    for (Checkbox box : new Checkbox[] {more, previewBox}) {
      if (box != null) {
        entries.put(box.getLabel(), Boolean.toString(box.getState()));
      }
    }
    LAST.put(type, entries);
  }
}
