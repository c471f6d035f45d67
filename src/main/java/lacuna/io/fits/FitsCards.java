package lacuna.io.fits;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.io.BinaryFile;
import lacuna.io.UnreadableFileException;

/** The header of one unit of a FITS file: cards of 80 characters, kept as they were written. */
final class FitsCards {
  static final int BLOCK = 2880;
  private static final int CARD = 80;
  private static final int MOST_CARDS = 1 << 20;
  private static final Pattern TEXT = Pattern.compile(" *'((?:[^']|'')*)'");

  final List<String> cards = new ArrayList<>();

  /** Reads the header that starts at an offset. */
  static FitsCards read(BinaryFile file, long start) throws IOException {
    FitsCards header = new FitsCards();
    for (long offset = start; header.cards.size() < MOST_CARDS; offset += BLOCK) {
      String block = new String(file.read(offset, BLOCK).array(), StandardCharsets.ISO_8859_1);
      for (int at = 0; at < BLOCK; at += CARD) {
        String card = block.substring(at, at + CARD);
        if (keyword(card).equals("END")) {
          return header;
        }
        header.cards.add(card);
      }
    }
    throw UnreadableFileException.corrupt("its header has no END within " + MOST_CARDS + " cards");
  }

  static long padded(long bytes) {
    return Math.addExact(bytes, BLOCK - 1) / BLOCK * BLOCK;
  }

  /** Returns the bytes that the header takes, with its END card. */
  long length() {
    return padded(CARD * (cards.size() + 1L));
  }

  static String keyword(String card) {
    return card.substring(0, 8).trim();
  }

  private int find(String keyword) {
    String start = String.format(Locale.ROOT, "%-8s=", keyword);
    for (int i = 0; i < cards.size(); i++) {
      if (cards.get(i).startsWith(start)) {
        return i;
      }
    }
    return -1;
  }

  /** Returns a card's value without its quotes and its comment, or nothing. */
  String text(String keyword) {
    int index = find(keyword);
    String field = index < 0 ? "" : cards.get(index).substring(9);
    Matcher quoted = TEXT.matcher(field);
    return (quoted.lookingAt()
            ? quoted.group(1).replace("''", "'")
            : field.replaceFirst("(?s)/.*", ""))
        .trim();
  }

  double number(String keyword, double absent) throws UnreadableFileException {
    String text = text(keyword);
    try {
      return text.isEmpty()
          ? absent
          : Double.parseDouble(text.toUpperCase(Locale.ROOT).replace('D', 'E'));
    } catch (NumberFormatException e) {
      throw UnreadableFileException.corrupt("its header gives " + keyword + " as \"" + text + "\"");
    }
  }

  /** Returns the sizes along the axes, from the fastest. */
  long[] shape() throws UnreadableFileException {
    double count = number("NAXIS", -1);
    if (!(count >= 0 && count <= 99)) {
      throw UnreadableFileException.corrupt("its header gives no possible NAXIS");
    }
    long[] sizes = new long[(int) count];
    for (int axis = 0; axis < sizes.length; axis++) {
      sizes[axis] = (long) number("NAXIS" + (axis + 1), -1);
      if (sizes[axis] < 0) {
        throw UnreadableFileException.corrupt("its header gives no possible NAXIS" + (axis + 1));
      }
    }
    return sizes;
  }

  /** Returns the bytes of the unit's data without padding, by section 4.4.1 of the standard. */
  long dataBytes() throws UnreadableFileException {
    long[] shape = shape();
    double samples =
        Arrays.stream(shape)
            .skip(text("GROUPS").equals("T") ? 1 : 0)
            .asDoubleStream()
            .reduce(1, (a, b) -> a * b);
    double bytes =
        shape.length == 0
            ? 0
            : Math.abs(number("BITPIX", 8))
                / 8
                * number("GCOUNT", 1)
                * (number("PCOUNT", 0) + samples);
    if (!(bytes >= 0 && bytes < 0x1p53)) {
      throw UnreadableFileException.corrupt("its header claims an impossible size");
    }
    return (long) bytes;
  }

  /** Gives a keyword a number or a logical value. A card that already says so stays as it is. */
  void set(String keyword, Object value) {
    if (!text(keyword).equals(value.toString())) {
      put(keyword, String.format(Locale.ROOT, "%20s", value));
    }
  }

  void setText(String keyword, String text) {
    put(keyword, String.format(Locale.ROOT, "'%-8s'", text));
  }

  private void put(String keyword, String field) {
    String card = String.format(Locale.ROOT, "%-8s= %-70s", keyword, field);
    int index = find(keyword);
    if (index < 0) {
      cards.add(card);
    } else {
      cards.set(index, card);
    }
  }

  /** Sets the sizes along the axes, whose cards must follow NAXIS in their order. */
  void setShape(long[] sizes) {
    set("NAXIS", sizes.length);
    cards.removeIf(
        card ->
            keyword(card).matches("NAXIS\\d{1,3}")
                && Integer.parseInt(keyword(card).substring(5)) > sizes.length);
    for (int axis = 1; axis <= sizes.length; axis++) {
      set("NAXIS" + axis, sizes[axis - 1]);
      String card = cards.remove(find("NAXIS" + axis));
      cards.add(Math.min(cards.size(), find("NAXIS") + axis), card);
    }
  }

  void remove(String... keywords) {
    cards.removeIf(card -> Arrays.asList(keywords).contains(keyword(card)));
  }

  /** Adds as many HISTORY cards as a text needs. FITS has only ASCII, so the rest is escaped. */
  void addHistory(String text) {
    StringBuilder ascii = new StringBuilder();
    text.chars()
        .forEach(
            c ->
                ascii.append(
                    c >= ' ' && c <= '~'
                        ? String.valueOf((char) c)
                        : String.format(Locale.ROOT, "\\u%04X", c)));
    for (int at = 0; at < ascii.length(); at += CARD - 8) {
      cards.add(String.format(Locale.ROOT, "HISTORY %-72.72s", ascii.substring(at)));
    }
  }

  void write(OutputStream out) throws IOException {
    byte[] text = (String.join("", cards) + "END").getBytes(StandardCharsets.ISO_8859_1);
    byte[] bytes = Arrays.copyOf(text, (int) length());
    Arrays.fill(bytes, text.length, bytes.length, (byte) ' ');
    out.write(bytes);
  }
}
