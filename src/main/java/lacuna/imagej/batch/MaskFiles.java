package lacuna.imagej.batch;

import ij.gui.Roi;
import ij.io.RoiDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import lacuna.imagej.Form;

/** A mask on disk: an image, a {@code .roi} file or a {@code RoiSet.zip}. */
public final class MaskFiles {
  /** The largest ROI file that ImageJ itself reads. */
  private static final int LARGEST_ROI = 5 << 20;

  private MaskFiles() {}

  static boolean holdsRois(Path file) {
    return endsWith(file.toString(), ".roi") || endsWith(file.toString(), ".zip");
  }

  private static boolean endsWith(String name, String extension) {
    return name.toLowerCase(Locale.ROOT).endsWith(extension);
  }

  /** Reads a mask and gives it to a command. */
  public static Form give(Path file, ImageFiles files, Form form) throws IOException {
    try {
      return holdsRois(file) ? form.setRois(rois(file)) : form.setImage("mask", files.read(file));
    } catch (IOException e) {
      throw new IOException(
          "The mask " + file.getFileName() + " cannot be read. " + Batch.cause(e), e);
    }
  }

  private static List<Roi> rois(Path file) throws IOException {
    if (endsWith(file.toString(), ".roi")) {
      try (InputStream in = Files.newInputStream(file)) {
        return Collections.singletonList(decode(in, String.valueOf(file.getFileName())));
      }
    }
    List<Roi> rois = new ArrayList<>();
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (endsWith(entry.getName(), ".roi") && !entry.getName().startsWith("__MACOSX")) {
          try (InputStream in = zip.getInputStream(entry)) {
            rois.add(decode(in, entry.getName()));
          }
        }
      }
    }
    if (rois.isEmpty()) {
      throw new IOException("It holds no ROIs.");
    }
    return rois;
  }

  private static Roi decode(InputStream in, String name) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[8192];
    for (int n = in.read(buffer); n > 0 && bytes.size() <= LARGEST_ROI; n = in.read(buffer)) {
      bytes.write(buffer, 0, n);
    }
    try {
      Roi roi = new RoiDecoder(bytes.toByteArray(), name).getRoi();
      if (roi == null) {
        throw new IOException(name + " is not an ImageJ ROI.");
      }
      return roi;
    } catch (IndexOutOfBoundsException | NegativeArraySizeException e) {
      throw new IOException(name + " is damaged.", e);
    }
  }
}
