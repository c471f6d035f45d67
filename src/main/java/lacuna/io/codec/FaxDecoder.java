package lacuna.io.codec;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Decodes the fax codes of ITU-T T.4 and T.6, as sections 10 and 11 of TIFF 6.0 store them. */
public final class FaxDecoder {
  /** How the rows are coded. */
  public enum Coding {
    /** Run lengths, with each row starting on a byte. */
    MODIFIED_HUFFMAN,
    /** Run lengths, with an end-of-line code before each row. */
    GROUP_3,
    /** As that, with a bit that says whether the row is coded against the one above. */
    GROUP_3_2D,
    /** Every row is coded against the one above. */
    GROUP_4
  }

  /** The codes of the runs from 1792 to 2560, which both colours share. */
  private static final String LONG_RUNS =
      " 00000001000 00000001100 00000001101 000000010010 000000010011 000000010100 000000010101"
          + " 000000010110 000000010111 000000011100 000000011101 000000011110 000000011111";

  /** Tables 2 and 3 of T.4: the codes of the runs from 0 to 63, and then of the multiples of 64. */
  private static final Map<Integer, Integer> WHITE =
      runs(
          "00110101 000111 0111 1000 1011 1100 1110 1111 10011 10100 00111 01000 001000"
              + " 000011 110100 110101 101010 101011 0100111 0001100 0001000 0010111 0000011"
              + " 0000100 0101000 0101011 0010011 0100100 0011000 00000010 00000011 00011010"
              + " 00011011 00010010 00010011 00010100 00010101 00010110 00010111 00101000 00101001"
              + " 00101010 00101011 00101100 00101101 00000100 00000101 00001010 00001011 01010010"
              + " 01010011 01010100 01010101 00100100 00100101 01011000 01011001 01011010 01011011"
              + " 01001010 01001011 00110010 00110011 00110100 11011 10010 010111 0110111 00110110"
              + " 00110111 01100100 01100101 01101000 01100111 011001100 011001101 011010010"
              + " 011010011 011010100 011010101 011010110 011010111 011011000 011011001 011011010"
              + " 011011011 010011000 010011001 010011010 011000 010011011"
              + LONG_RUNS);

  private static final Map<Integer, Integer> BLACK =
      runs(
          "0000110111 010 11 10 011 0011 0010 00011 000101 000100 0000100 0000101 0000111"
              + " 00000100 00000111 000011000 0000010111 0000011000 0000001000 00001100111"
              + " 00001101000 00001101100 00000110111 00000101000 00000010111 00000011000"
              + " 000011001010 000011001011 000011001100 000011001101 000001101000 000001101001"
              + " 000001101010 000001101011 000011010010 000011010011 000011010100 000011010101"
              + " 000011010110 000011010111 000001101100 000001101101 000011011010 000011011011"
              + " 000001010100 000001010101 000001010110 000001010111 000001100100 000001100101"
              + " 000001010010 000001010011 000000100100 000000110111 000000111000 000000100111"
              + " 000000101000 000001011000 000001011001 000000101011 000000101100 000001011010"
              + " 000001100110 000001100111 0000001111 000011001000 000011001001 000001011011"
              + " 000000110011 000000110100 000000110101 0000001101100 0000001101101 0000001001010"
              + " 0000001001011 0000001001100 0000001001101 0000001110010 0000001110011"
              + " 0000001110100 0000001110101 0000001110110 0000001110111 0000001010010"
              + " 0000001010011 0000001010100 0000001010101 0000001011010 0000001011011"
              + " 0000001100100 0000001100101"
              + LONG_RUNS);

  /** Table 4 of T.4: the vertical modes from -3 to 3, the pass mode and the horizontal mode. */
  private static final Map<Integer, Integer> MODES =
      runs("0000010 000010 010 1 011 000011 0000011 0001 001");

  private static final int PASS = 7;
  private static final int HORIZONTAL = 8;

  private final byte[] packed;
  private final int width;
  private long position;

  /** The black pixels of the row that is being decoded, and of the one above. */
  private BitSet row = new BitSet();

  private BitSet above = new BitSet();

  private FaxDecoder(byte[] packed, int width) {
    this.packed = packed;
    this.width = width;
  }

  /** Returns each code's value by its bits, with a 1 before them to mark their number. */
  private static Map<Integer, Integer> runs(String codes) {
    Map<Integer, Integer> table = new HashMap<>();
    for (String code : codes.split(" ", -1)) {
      int index = table.size();
      table.put(Integer.parseInt("1" + code, 2), index < 64 ? index : 64 * (index - 63));
    }
    return table;
  }

  /** Returns rows of bits, each padded to a byte, in which the runs that T.4 calls black are 1. */
  public static InputStream decode(byte[] packed, Coding coding, int width, int rows)
      throws IOException {
    FaxDecoder decoder = new FaxDecoder(packed, width);
    int rowBytes = (width + 7) / 8;
    byte[] out = new byte[Math.multiplyExact(rowBytes, rows)];
    for (int y = 0; y < rows; y++) {
      byte[] bits = decoder.nextRow(coding).toByteArray();
      for (int i = 0; i < bits.length; i++) {
        out[y * rowBytes + i] = (byte) (Integer.reverse(bits[i]) >>> 24);
      }
    }
    return new ByteArrayInputStream(out);
  }

  private BitSet nextRow(Coding coding) throws IOException {
    above = row;
    row = new BitSet();
    if (coding == Coding.MODIFIED_HUFFMAN) {
      position = (position + 7) & ~7L;
    } else if (coding != Coding.GROUP_4) {
      skipEndOfLine();
    }
    if (coding == Coding.GROUP_4 || (coding == Coding.GROUP_3_2D && bit() == 0)) {
      decodeAgainstAbove();
    } else {
      boolean black = false;
      for (int x = 0; x < width; black = !black) {
        x = paint(x, x + run(black), black);
      }
    }
    return row;
  }

  /** The code is eleven or more zeros and a one. Some writers leave it out before the first row. */
  private void skipEndOfLine() throws IOException {
    long start = position;
    int zeros = 0;
    while (bit() == 0) {
      zeros++;
    }
    position = zeros < 11 ? start : position;
  }

  /** Section 4.2.1.3 of T.4, whose names a0, b1 and b2 these are. */
  private void decodeAgainstAbove() throws IOException {
    boolean black = false;
    for (int a0 = -1; a0 < width; ) {
      int mode = code(MODES);
      int x = Math.max(0, a0);
      if (mode == HORIZONTAL) {
        int a1 = paint(x, x + run(black), black);
        a0 = paint(a1, a1 + run(!black), !black);
        continue;
      }
      int b1 = nextAbove(a0 < 0 && !black ? 0 : nextAbove(x, black), !black);
      if (mode == PASS) {
        a0 = paint(x, nextAbove(b1, black), black);
      } else {
        a0 = paint(x, b1 + mode - 3, black);
        black = !black;
      }
    }
  }

  /** Returns where the row above next has a colour, or the width. */
  private int nextAbove(int from, boolean black) {
    int found = black ? above.nextSetBit(from) : above.nextClearBit(from);
    return found < 0 ? width : Math.min(width, found);
  }

  private int paint(int from, int to, boolean black) throws IOException {
    if (to < from || to > width) {
      throw new IOException("A run leaves its row");
    }
    row.set(from, to, black);
    return to;
  }

  private int run(boolean black) throws IOException {
    int total = 0;
    for (int part = 64; part >= 64 && total <= width; total += part) {
      part = code(black ? BLACK : WHITE);
    }
    return total;
  }

  private int code(Map<Integer, Integer> table) throws IOException {
    for (int bits = 2 | bit(); bits < 1 << 14; bits = (bits << 1) | bit()) {
      Integer value = table.get(bits);
      if (value != null) {
        return value;
      }
    }
    throw new IOException("There is no such code");
  }

  private int bit() throws EOFException {
    if (position >= 8L * packed.length) {
      throw new EOFException();
    }
    int bit = (packed[(int) (position >> 3)] >> (7 - (int) (position & 7))) & 1;
    position++;
    return bit;
  }
}
