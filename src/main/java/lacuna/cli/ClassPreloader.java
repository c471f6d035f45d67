package lacuna.cli;

import com.fasterxml.jackson.core.JsonFactory;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.Prefs;
import ij.io.FileSaver;
import ij.measure.Calibration;
import ij.measure.ResultsTable;
import ij.process.ByteProcessor;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.UUID;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.imagej.image.FileImages;
import lacuna.io.ImageFormats;

/**
 * Loads the classes that read and write images on a second core, while the first reads the command
 * line. On a small image, loading classes takes longer than the work does.
 */
final class ClassPreloader extends Thread {
  private final boolean reports;

  private ClassPreloader(boolean reports) {
    super("Lacuna class preloader");
    this.reports = reports;
  }

  /** Starts loading for a command line, unless it is too short to name a file. */
  static void startFor(String[] args) {
    if (args.length > 2 && Runtime.getRuntime().availableProcessors() > 1) {
      Thread thread = new ClassPreloader(Arrays.asList(args).contains("--report"));
      thread.setDaemon(true);
      thread.start();
    }
  }

  @Override
  public void run() {
    try {
      // In the order of their use.
      initialise(ImageFormats.class, SampleType.class, LazyImage.class, Calibration.class);
      initialise(FileImages.class, ImageStack.class, ByteProcessor.class, ImagePlus.class);
      initialise(
          IJ.class, Prefs.class, ResultsTable.class, FileSaver.class, UUID.randomUUID().getClass());
      if (reports) {
        new JsonFactory().createGenerator(new StringWriter()).close();
      }
    } catch (ClassNotFoundException | IOException | LinkageError e) {
      // The run reports the fault if it needs the class.
    }
  }

  private static void initialise(Class<?>... types) throws ClassNotFoundException {
    for (Class<?> type : types) {
      Class.forName(type.getName(), true, type.getClassLoader());
    }
  }
}
