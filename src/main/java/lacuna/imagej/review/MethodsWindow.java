package lacuna.imagej.review;

import ij.IJ;
import ij.ImagePlus;
import java.awt.BorderLayout;
import java.awt.FlowLayout;
import java.awt.Insets;
import java.awt.Toolkit;
import java.awt.datatransfer.StringSelection;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import lacuna.image.LazyImage;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.imagej.record.WindowRecords;
import lacuna.io.RecordProperties;
import lacuna.job.record.JobRecord;
import lacuna.ops.BadInputException;

/** Shows the paragraph for a paper that a result's record holds, with a button that copies it. */
public final class MethodsWindow {
  private MethodsWindow() {}

  /** Returns an image's paragraph, or refuses an image that has no record. */
  public static String paragraph(ImagePlus image) {
    // What was done stays true after a crop or a flip, though the masks no longer fit.
    LazyImage described = ImagePlusImages.of(image);
    JobRecord record;
    try {
      record = WindowRecords.require(described);
    } catch (BadInputException e) {
      String stored = image.getProp(RecordProperties.PREFIX + JobRecord.METHODS);
      if (stored == null) {
        throw e;
      }
      return stored;
    }
    return record.methods();
  }

  /** Opens the window. It must be called on the event thread. */
  public static void open(ImagePlus image) {
    String paragraph;
    try {
      paragraph = paragraph(image);
    } catch (BadInputException e) {
      IJ.showStatus(e.getMessage());
      return;
    }
    JTextArea text = new JTextArea(paragraph, 13, 52);
    text.setName("paragraph");
    text.setLineWrap(true);
    text.setWrapStyleWord(true);
    text.setMargin(new Insets(6, 8, 6, 8));
    JFrame window = ToolWindows.create("Methods: " + image.getTitle());
    JLabel status = new JLabel("Add how you treated the filled pixels when measuring.");
    JPanel buttons = new JPanel(new FlowLayout(FlowLayout.RIGHT));
    buttons.add(status);
    buttons.add(
        ToolWindows.button(
            "Copy",
            "Copies the paragraph to the clipboard.",
            () -> {
              StringSelection contents = new StringSelection(text.getText());
              Toolkit.getDefaultToolkit().getSystemClipboard().setContents(contents, contents);
              status.setText("The paragraph has been copied.");
            }));
    buttons.add(ToolWindows.button("Close", "Closes this window.", window::dispose));
    window.add(new JScrollPane(text), BorderLayout.CENTER);
    window.add(buttons, BorderLayout.SOUTH);
    ToolWindows.show(window, image);
  }
}
