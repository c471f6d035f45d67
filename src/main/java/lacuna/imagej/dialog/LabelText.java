package lacuna.imagej.dialog;

/** Prepares text for ImageJ's labels, which do not wrap, and for its HTML windows. */
public final class LabelText {
  private LabelText() {}

  /** Breaks text at spaces into lines of at most so many characters, where its words allow. */
  public static String wrap(String text, int width) {
    StringBuilder lines = new StringBuilder();
    int length = 0;
    for (String word : text.split(" ", -1)) {
      if (length > 0) {
        boolean fits = length + 1 + word.length() <= width;
        lines.append(fits ? ' ' : '\n');
        length = fits ? length + 1 : 0;
      }
      lines.append(word);
      length += word.length();
    }
    return lines.toString();
  }

  static String html(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
