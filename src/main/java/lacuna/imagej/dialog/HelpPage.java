package lacuna.imagej.dialog;

import java.util.stream.Collectors;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.ops.Version;

/**
 * The page behind a dialog's Help button. It is made from the declarations and needs no network.
 */
final class HelpPage {
  private HelpPage() {}

  static String page(CommandInvocation invocation) {
    StringBuilder page = new StringBuilder("<html><body><h2>");
    page.append(LabelText.html(invocation.name().replace("...", "")))
        .append("</h2><p>")
        .append(LabelText.html(invocation.description()))
        .append("</p>")
        .append(invocation.help())
        .append("<p></p><table cellpadding=3><tr bgcolor=#e8e8e8><th align=left>Option</th>")
        .append("<th align=left>Macro key</th><th align=left>Meaning</th></tr>");
    for (CommandOption option : invocation.options()) {
      page.append("<tr valign=top><td>")
          .append(LabelText.html(option.label()))
          .append("</td><td><code>")
          .append(option.key())
          .append("</code></td><td>")
          .append(LabelText.html(option.description()))
          .append(choices(option))
          .append("</td></tr>");
    }
    return page.append(
            "</table><p>In a macro, a key that is left out takes its default. Use Plugins")
        .append(" &gt; Macros &gt; Record to see the call.</p><p>Lacuna ")
        .append(Version.number())
        .append("</p></body></html>")
        .toString();
  }

  /** Returns a line for each choice that macros name otherwise than the dialog. */
  private static String choices(CommandOption option) {
    return option.choices().stream()
        .filter(choice -> !option.choiceLabel(choice).equals(choice))
        .map(
            choice ->
                "<br><code>" + choice + "</code>: " + LabelText.html(option.choiceLabel(choice)))
        .collect(Collectors.joining());
  }
}
