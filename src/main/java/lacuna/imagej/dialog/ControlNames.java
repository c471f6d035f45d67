package lacuna.imagej.dialog;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;

/** Words a message for someone who sees a dialog's controls, and not a macro's keys. */
public final class ControlNames {
  private static final Pattern KEY =
      Pattern.compile(
          "(?<![\\w\"=/\\\\.-])(?:([a-z]+)=([a-z]+)\\b|(?<=^|Leave )([a-z]+)(?= (?:must|needs|does|out)\\b))");

  private ControlNames() {}

  /** Returns a message with a command's keys and choices replaced by their labels. */
  public static String in(String message, CommandInvocation command) {
    Matcher mention = KEY.matcher(message.replaceAll(", (as in|which is) [a-z]+=[a-z,]+", ""));
    StringBuffer worded = new StringBuffer();
    while (mention.find()) {
      String key = mention.group(1) != null ? mention.group(1) : mention.group(3);
      if (command.takes(key) && !command.option(key).isHidden()) {
        CommandOption option = command.option(key);
        String choice = mention.group(2) == null ? "" : ": " + option.choiceLabel(mention.group(2));
        mention.appendReplacement(
            worded, Matcher.quoteReplacement('"' + option.label() + choice + '"'));
      }
    }
    return mention.appendTail(worded).toString();
  }
}
