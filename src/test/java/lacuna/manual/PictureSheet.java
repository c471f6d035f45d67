package lacuna.manual;

import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.awt.Font;
import java.io.File;
import java.io.IOException;
import javax.imageio.ImageIO;

/** A grid of captioned panels, each the enlarged middle of an image. */
final class PictureSheet {
  private static final int CAPTION = 20;
  private static final int MARGIN = 3;

  private final ColorProcessor sheet;
  private final int shown;
  private final int zoom;
  private final int cell;

  PictureSheet(int rows, int columns, int shown, int zoom) {
    this.shown = shown;
    this.zoom = zoom;
    cell = zoom * shown + 2 * MARGIN;
    sheet = new ColorProcessor(cell * columns, rows * (cell + CAPTION));
    sheet.setColor(Color.WHITE);
    sheet.fill();
    sheet.setColor(Color.BLACK);
    sheet.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
    sheet.setAntialiasedText(true);
  }

  /** Draws a panel, with the display range of the truth. */
  void draw(int row, int column, String caption, ImageProcessor image, ImageProcessor truth) {
    int corner = (image.getWidth() - shown) / 2;
    image.setRoi(corner, corner, shown, shown);
    ImageProcessor part = image.resize(zoom * shown, zoom * shown);
    part.setMinAndMax(truth.getMin(), truth.getMax());
    int top = row * (cell + CAPTION) + CAPTION;
    sheet.insert(part.convertToRGB(), column * cell + MARGIN, top);
    sheet.drawString(caption, column * cell + MARGIN, top - 1);
  }

  void write(String name) throws IOException {
    ImageIO.write(sheet.getBufferedImage(), "png", new File("docs/images", name));
  }
}
