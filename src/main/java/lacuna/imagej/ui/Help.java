package lacuna.imagej.ui;

import lacuna.imagej.Form;
import lacuna.imagej.Option;
import lacuna.ops.Version;

/**
 * The page behind a dialog's Help button. It is made from the declarations and needs no network.
 */
final class Help {
  private Help() {}

  static String page(Form form) {
    StringBuilder page = new StringBuilder("<html><body><h2>");
    page.append(Text.html(form.name().replace("...", "")))
        .append("</h2><p>")
        .append(Text.html(form.description()))
        .append("</p>")
        .append(form.help())
        .append("<p></p><table cellpadding=3><tr bgcolor=#e8e8e8><th align=left>Option</th>")
        .append("<th align=left>Macro key</th><th align=left>Meaning</th></tr>");
    for (Option option : form.options()) {
      page.append("<tr valign=top><td>")
          .append(Text.html(option.label()))
          .append("</td><td><code>")
          .append(option.key())
          .append("</code></td><td>")
          .append(Text.html(option.description()))
          .append("</td></tr>");
    }
    return page.append(
            "</table><p>In a macro, a key that is left out takes its default. Use Plugins")
        .append(" &gt; Macros &gt; Record to see the call.</p><p>Lacuna ")
        .append(Version.number())
        .append("</p></body></html>")
        .toString();
  }
}
