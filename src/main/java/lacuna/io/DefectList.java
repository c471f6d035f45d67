package lacuna.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import ij.gui.Roi;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a camera's defects from a text file, as cryo-EM programs keep them. Each line has the x, y,
 * width and height of a rectangle. Pixels count from 0, and rows in the order in which they are
 * stored. Blank lines are skipped, and so is what follows a {@code #}.
 */
public final class DefectList {
  private static final Pattern RECTANGLE =
      Pattern.compile(String.join("[\\s,;]+", Collections.nCopies(4, "(\\d{1,9})")));

  private DefectList() {}

  /** Returns whether a file is named as such a list. */
  public static boolean isNamed(Path file) {
    return FileNames.hasExtension(file, "txt");
  }

  /**
   * Returns the rectangles of a file, at least one.
   *
   * @throws BadInputException if it has none, or a line that is no rectangle
   */
  public static List<Roi> read(Path file) {
    return UnreadableFileException.refusing(file, () -> rectangles(file));
  }

  private static List<Roi> rectangles(Path file) throws IOException {
    List<Roi> rectangles = new ArrayList<>();
    try (LineNumberReader lines =
        new LineNumberReader(new InputStreamReader(Files.newInputStream(file), UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String text = line.replaceAll("\ufeff|#.*", "").trim();
        Matcher numbers = RECTANGLE.matcher(text);
        if (numbers.matches()) {
          int[] box =
              IntStream.rangeClosed(1, 4)
                  .map(group -> Integer.parseInt(numbers.group(group)))
                  .toArray();
          if (box[2] > 0 && box[3] > 0) {
            rectangles.add(new Roi(box[0], box[1], box[2], box[3]));
          }
        } else if (!text.isEmpty()) {
          throw new UnreadableFileException(
              "is no list of defects: line "
                  + lines.getLineNumber()
                  + " must be four whole numbers, x y width height.");
        }
      }
    }
    if (rectangles.isEmpty()) {
      throw new UnreadableFileException("lists no defect. Give x y width height on each line.");
    }
    return rectangles;
  }
}
