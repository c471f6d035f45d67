package lacuna.imagej.dialog;

import ij.ImagePlus;
import ij.gui.MultiLineLabel;
import java.awt.BorderLayout;
import java.awt.Checkbox;
import java.awt.Color;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Panel;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.imagej.LacunaCommand;
import lacuna.imagej.preview.LivePreview;
import lacuna.job.mask.ImageViews;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A command's dialog, built from its declarations. What it shows is what runs: a row that is hidden
 * or greyed keeps its default. It is not modal, so the user can zoom and select while it is open.
 */
public final class CommandDialog {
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
  private final Map<String, ImagePlus> chosen;
  private final MultiLineLabel found;
  private final MultiLineLabel status;
  private final @Nullable Checkbox more;
  private final @Nullable Checkbox previewBox;
  private final LivePreview preview;

  /** The option that holds another command's options, and the rows that stand in for it. */
  private @Nullable CommandOption nesting;

  private final List<DialogRow> nested = new ArrayList<>();
  private boolean canRun = true;

  /**
   * Makes a dialog.
   *
   * @param last the entries to start with, by their keys
   * @param chosen the images to start with, by their keys
   */
  public CommandDialog(
      Class<? extends LacunaCommand> type,
      @Nullable ImagePlus source,
      Map<String, String> last,
      Map<String, ImagePlus> chosen) {
    this.type = type;
    this.source = source;
    this.last = last;
    this.chosen = chosen;
    CommandInvocation blank = blank();
    dialog = new SideDialog(blank, source);
    dialog.setInsets(0, 5, 8);
    dialog.addMessage(LabelText.wrap(blank.description(), COLUMNS));
    // The advanced rows open to the right, so that the dialog fits a laptop's screen.
    Panel columns = new Panel(new GridBagLayout());
    GridBagConstraints top = new GridBagConstraints();
    top.anchor = GridBagConstraints.NORTH;
    top.ipadx = 10;
    Panel first = column(blank, false);
    columns.add(first, top);
    columns.add(column(blank, true), top);
    dialog.addPanel(columns, GridBagConstraints.WEST, new Insets(0, 0, 0, 0));
    int placed = dialog.getComponentCount();
    more =
        blank.options().stream().anyMatch(CommandOption::isAdvanced) ? addBox(MORE, false) : null;
    boolean previews = blank.hasPreview() && source != null && source.getCanvas() != null;
    previewBox = previews ? addBox(PREVIEW, true) : null;
    found = addLabel("found", " ");
    status = addLabel("status", " \n ");
    // These go beneath the first column, since the second can be as high as the screen allows.
    DialogRow.move(
        Arrays.asList(dialog.getComponents()).subList(placed, dialog.getComponentCount()), first);
    preview = new LivePreview(source, new Feedback());
  }

  /** Returns the entries that a command's dialog had last. */
  public static Map<String, String> lastEntries(Class<? extends LacunaCommand> type) {
    return LAST.getOrDefault(type, Collections.emptyMap());
  }

  /** Returns a new dialog with all the entries of this one, which has closed. */
  public CommandDialog again() {
    Map<String, ImagePlus> images = new HashMap<>();
    for (DialogRow row : rows) {
      ImagePlus image = row.image();
      if (image != null) {
        images.put(row.option.key(), image);
      }
    }
    return new CommandDialog(type, source, entries(true), images);
  }

  private MultiLineLabel addLabel(String name, String text) {
    MultiLineLabel label = new MultiLineLabel(text);
    label.setName(name);
    Panel holder = new Panel(new BorderLayout());
    holder.add(label);
    dialog.addPanel(holder, GridBagConstraints.WEST, new Insets(0, 0, 0, 0));
    return label;
  }

  private Panel column(CommandInvocation blank, boolean advanced) {
    Panel column = new Panel(new GridBagLayout());
    for (CommandOption option : blank.rows()) {
      if (option.optionsOf().isPresent()) {
        nesting = option;
        CommandInvocation inner = CommandInvocation.of(option.optionsOf().get());
        for (CommandOption part : inner.rows()) {
          if (part.isAdvanced() == advanced
              && part.type() != CommandOption.Type.IMAGE
              && !part.isDestination()
              && !blank.takes(part.key())) {
            nested.add(addRow(inner, part, column));
          }
        }
      } else if (option.isAdvanced() == advanced) {
        addRow(blank, option, column);
      }
    }
    return column;
  }

  private DialogRow addRow(CommandInvocation blank, CommandOption option, Panel column) {
    List<ImagePlus> images = OpenImages.all();
    images.remove(source);
    // A mask image that is chosen already outranks the ROIs that happen to be in the manager.
    boolean decided = option.key().equals("from") && chosen.containsKey("mask");
    String text =
        last.getOrDefault(
            option.key(), decided ? option.defaultText() : blank.suggestedText(option));
    DialogRow row = new DialogRow(dialog, option, text, blank, images);
    if (chosen.containsKey(option.key())) {
      row.choose(chosen.get(option.key()));
    } else if (option.key().equals("mask") && source != null && source.getRoi() == null) {
      // Detect Defects has most likely just made it for this purpose.
      row.choose(ImageViews.title(source.getTitle(), "defects"));
    }
    row.moveTo(column);
    rows.add(row);
    return row;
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
  public @Nullable CommandInvocation ask() {
    dialog.addDialogListener((same, event) -> event == null || update());
    dialog.addWindowFocusListener(
        new WindowAdapter() {
          @Override
          public void windowGainedFocus(WindowEvent event) {
            // What was missing may have come meanwhile, in the ROI Manager or on the disk.
            if (!canRun) {
              preview.retry();
              update();
            }
          }
        });
    try {
      preview.watch(this::update, () -> dialog.windowClosing(null));
      update();
      dialog.showDialog();
      if (!dialog.wasOKed()) {
        return null;
      }
      LAST.put(type, entries(false));
      return preview.finish(state()).orElseGet(this::read);
    } finally {
      preview.close();
    }
  }

  private boolean previews() {
    return previewBox != null && previewBox.getState();
  }

  /** Returns a list that differs whenever the call or the wish for a preview does. */
  private List<String> state() {
    List<String> state = new ArrayList<>();
    rows.forEach(row -> state.add(row.entry()));
    state.add(Boolean.toString(previews()));
    return state;
  }

  /**
   * Arranges the rows, checks their text and restarts the preview. Returns whether OK may be hit.
   */
  private boolean update() {
    try {
      arrange();
      preview.request(read(), state(), previews());
    } catch (BadInputException e) {
      preview.clear();
      checked(String.valueOf(e.getMessage()), false);
    }
    dialog.fit();
    return canRun;
  }

  private void checked(String message, boolean runs) {
    canRun = runs;
    dialog.allowOk(runs);
    found.setText(runs && !message.isEmpty() ? LabelText.wrap(message, COLUMNS) : " ");
    found.invalidate();
    if (!runs) {
      say(message, true);
    }
    dialog.fit();
  }

  private void arrange() {
    CommandInvocation choices = blank();
    for (DialogRow row : rows) {
      if (!nested.contains(row)
          && (row.option.type() == CommandOption.Type.CHOICE || row.image() != null)) {
        row.write(choices);
      }
    }
    CommandInvocation inner =
        nesting != null && choices.shows(nesting) ? innerInvocation(nesting) : null;
    // Twice, since a row may stand above the check box that it needs.
    for (int pass = 0; pass < 2; pass++) {
      for (DialogRow row : rows) {
        CommandOption option = row.option;
        CommandInvocation owner = nested.contains(row) ? inner : choices;
        if (owner != null) {
          row.imply(owner.impliedText(option), owner.suggestedText(option));
        }
        row.present(
            owner != null
                && owner.shows(option)
                && (!owner.isMinor(option) || (more != null && more.getState())),
            option.needs().isEmpty()
                || rows.stream()
                    .anyMatch(box -> box.isTicked() && option.needs().contains(box.option.key())));
      }
    }
  }

  private CommandInvocation blank() {
    return source == null
        ? CommandInvocation.of(type)
        : CommandInvocation.of(type).setSource(source);
  }

  private CommandInvocation read() {
    CommandInvocation invocation = blank();
    rows.stream().filter(row -> !nested.contains(row)).forEach(row -> row.applyTo(invocation));
    if (nesting != null) {
      CommandInvocation inner = innerInvocation(nesting);
      nested.forEach(row -> row.applyTo(inner));
      invocation.setRow(nesting, inner.translateRows().macroOptions());
    }
    return invocation.translateRows();
  }

  private static CommandInvocation innerInvocation(CommandOption option) {
    return CommandInvocation.of(option.optionsOf().get());
  }

  private void say(String message, boolean isProblem) {
    String lines = LabelText.wrap(ControlNames.in(message, CommandInvocation.of(type)), COLUMNS);
    status.setForeground(isProblem ? new Color(170, 0, 0) : dialog.getForeground());
    status.setText(lines.contains("\n") ? lines : lines + " \n ");
    status.invalidate();
    dialog.fit();
  }

  /** Returns what the user has changed: all, or without what belongs to this image alone. */
  private Map<String, String> entries(boolean all) {
    Map<String, String> entries = new HashMap<>();
    for (DialogRow row : rows) {
      CommandOption.Type kind = row.option.type();
      boolean ofThisImage =
          source != null
              && ((kind == CommandOption.Type.TEXT && row.option.checklist().isEmpty())
                  || kind == CommandOption.Type.FILE
                  || row.option
                      .key()
                      .matches("planes|from|roichannels|between|lambda|overwrite|append"));
      if (kind != CommandOption.Type.IMAGE
          && (row.isChanged() || kind == CommandOption.Type.CHOICE)
          && (all || !ofThisImage)) {
        entries.put(row.option.key(), row.text());
      }
    }
    for (Checkbox box : new Checkbox[] {more, previewBox}) {
      if (box != null) {
        entries.put(box.getLabel(), Boolean.toString(box.getState()));
      }
    }
    return entries;
  }

  private final class Feedback implements LivePreview.Listener {
    @Override
    public void checked(String message, boolean runs) {
      CommandDialog.this.checked(message, runs);
    }

    @Override
    public void status(String message, boolean isProblem) {
      say(message, isProblem);
    }
  }
}
