package lacuna.imagej.dialog;

import ij.ImagePlus;
import ij.gui.GenericDialog;
import ij.util.Tools;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Component;
import java.awt.Container;
import java.awt.GridBagLayout;
import java.awt.Panel;
import java.awt.TextField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import org.jspecify.annotations.Nullable;

/** One option's components in a dialog. Numbers stay text, so that they are read as macros' are. */
final class DialogRow {
  private static final String NONE = "None";

  final CommandOption option;
  private final List<Component> components;
  private final Component input;
  private final List<ImagePlus> images;
  private final List<String> choices;
  private final List<Checkbox> listBoxes = new ArrayList<>();
  private String implied;
  private String suggested;
  private boolean counts = true;

  /** Adds a row that starts with some text, for a command whose options are at their defaults. */
  DialogRow(
      GenericDialog dialog,
      CommandOption option,
      String text,
      CommandInvocation blank,
      List<ImagePlus> images) {
    this.option = option;
    implied = blank.impliedText(option);
    suggested = blank.suggestedText(option);
    this.images = images;
    choices = blank.offered(option);
    int before = dialog.getComponentCount();
    input = add(dialog, text);
    input.setName(option.key());
    components = Arrays.asList(dialog.getComponents()).subList(before, dialog.getComponentCount());
  }

  private Component add(GenericDialog dialog, String text) {
    String label = option.label() + ":";
    if (!option.checklist().isEmpty()) {
      return addChecklist(dialog, text);
    }
    switch (option.type()) {
      case BOOLEAN:
        dialog.setInsets(2, 20, 2);
        dialog.addCheckbox(option.label(), Boolean.parseBoolean(text));
        return (Component) dialog.getCheckboxes().lastElement();
      case CHOICE:
        dialog.addChoice(
            label,
            choices.stream().map(option::choiceLabel).toArray(String[]::new),
            option.choiceLabel(text));
        return (Component) dialog.getChoices().lastElement();
      case IMAGE:
        dialog.addChoice(label, titles(), NONE);
        return (Component) dialog.getChoices().lastElement();
      case FOLDER:
        dialog.addDirectoryField(label, "", 32);
        return withText(dialog.getStringFields().lastElement(), text);
      case FILE:
        dialog.addFileField(label, "", 32);
        return withText(dialog.getStringFields().lastElement(), text);
      default:
        double[] range = option.sliderRange();
        if (range.length > 0) {
          dialog.addSlider(label, range[0], range[1], Tools.parseDouble(text, range[0]));
          return (Component) dialog.getNumericFields().lastElement();
        }
        dialog.addNumericField(
            label, Double.NaN, 0, option.type() == CommandOption.Type.TEXT ? 12 : 8, option.unit());
        return withText(dialog.getNumericFields().lastElement(), text);
    }
  }

  /** Adds a panel with a check box for each key that the option may list, named by that key. */
  private Component addChecklist(GenericDialog dialog, String list) {
    List<String> keys = new ArrayList<>(option.checklist().keySet());
    boolean[] ticks = new boolean[keys.size()];
    for (int n = 0; n < ticks.length; n++) {
      ticks[n] = list.equals("all") || Arrays.asList(list.split(",", -1)).contains(keys.get(n));
    }
    dialog.setInsets(0, 20, 6);
    dialog.addCheckboxGroup(
        (ticks.length + 1) / 2, 2, option.checklist().values().toArray(new String[0]), ticks);
    List<?> boxes = dialog.getCheckboxes();
    for (int n = 0; n < ticks.length; n++) {
      listBoxes.add((Checkbox) boxes.get(boxes.size() - ticks.length + n));
      listBoxes.get(n).setName(keys.get(n));
    }
    return dialog.getComponent(dialog.getComponentCount() - 1);
  }

  private static Component withText(Object field, String text) {
    ((TextField) field).setText(text);
    return (Component) field;
  }

  private String[] titles() {
    List<String> titles = new ArrayList<>();
    titles.add(NONE);
    for (ImagePlus image : images) {
      String title = image.getTitle();
      titles.add(
          title.length() <= 40
              ? title
              : title.substring(0, 18) + "..." + title.substring(title.length() - 19));
    }
    return titles.toArray(new String[0]);
  }

  /** Moves the row from the dialog's grid into another. The dialog still listens to it. */
  void moveTo(Panel column) {
    move(components, column);
  }

  static void move(List<Component> components, Panel column) {
    for (Component component : components) {
      GridBagLayout grid = (GridBagLayout) component.getParent().getLayout();
      column.add(component, grid.getConstraints(component));
    }
  }

  /** Chooses the newest image that was given a title, with or without a number after it. */
  void choose(String title) {
    for (int i = 0; i < images.size(); i++) {
      if (input instanceof Choice
          && images.get(i).getTitle().matches(Pattern.quote(title) + "(-\\d+)?")) {
        ((Choice) input).select(i + 1);
      }
    }
  }

  /** Chooses an image, if it is in the list. */
  void choose(@Nullable ImagePlus image) {
    ((Choice) input).select(images.indexOf(image) + 1);
  }

  /** Returns the image that is chosen, if this is a row of images. */
  @Nullable ImagePlus image() {
    return option.type() == CommandOption.Type.IMAGE && isChanged()
        ? images.get(((Choice) input).getSelectedIndex() - 1)
        : null;
  }

  String text() {
    if (option.type() == CommandOption.Type.CHOICE) {
      return choices.get(((Choice) input).getSelectedIndex());
    } else if (!listBoxes.isEmpty()) {
      List<String> ticked =
          listBoxes.stream()
              .filter(Checkbox::getState)
              .map(Component::getName)
              .collect(Collectors.toList());
      return option.listsMethods() && ticked.size() == listBoxes.size()
          ? "all"
          : ticked.isEmpty() ? "none" : String.join(",", ticked);
    }
    return input instanceof Checkbox
        ? Boolean.toString(((Checkbox) input).getState())
        : input instanceof Choice
            ? ((Choice) input).getSelectedItem()
            : ((TextField) input).getText().trim();
  }

  boolean isTicked() {
    return counts && input instanceof Checkbox && ((Checkbox) input).getState();
  }

  /** Returns whether the row holds something other than what leaving it out would mean. */
  boolean isChanged() {
    return option.type() == CommandOption.Type.IMAGE
        ? ((Choice) input).getSelectedIndex() > 0
        : !text().isEmpty() && !text().equals(implied);
  }

  /**
   * Follows what has changed with the method, unless the user has typed something.
   *
   * @param text what leaving the row out would mean
   * @param suggestion what the row offers
   */
  void imply(String text, String suggestion) {
    if (input instanceof TextField && !(text.equals(implied) && suggestion.equals(suggested))) {
      if (!isChanged() || text().equals(suggested)) {
        ((TextField) input).setText(suggestion);
      }
      implied = text;
      suggested = suggestion;
    }
  }

  /** Shows, greys or hides the row. It counts only while it can be edited. */
  void present(boolean visible, boolean enabled) {
    counts = visible && enabled;
    for (Component component : components) {
      component.setVisible(visible);
      enable(component, enabled);
    }
  }

  private static void enable(Component component, boolean enabled) {
    component.setEnabled(enabled);
    if (component instanceof Container) {
      for (Component child : ((Container) component).getComponents()) {
        child.setEnabled(enabled);
      }
    }
  }

  /** Returns text that differs whenever {@link #applyTo} would. Images may share a title. */
  String entry() {
    if (!counts || !isChanged()) {
      return "";
    }
    return input instanceof Choice ? "#" + ((Choice) input).getSelectedIndex() : text();
  }

  void applyTo(CommandInvocation invocation) {
    if (counts) {
      write(invocation);
    }
  }

  /** Gives an invocation the row's value, even if the row is hidden. */
  void write(CommandInvocation invocation) {
    ImagePlus image = image();
    if (image != null) {
      invocation.setImage(option.key(), image);
    } else if (isChanged()) {
      invocation.setRow(option, text());
    }
  }
}
