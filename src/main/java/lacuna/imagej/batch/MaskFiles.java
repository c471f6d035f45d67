package lacuna.imagej.batch;

import ij.gui.Roi;
import ij.io.RoiDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import lacuna.imagej.CommandForm;

/** A mask on disk: an image, a {@code .roi} file or a {@code RoiSet.zip}. */
public final class MaskFiles {
  private static final int HEADER = 64;
  private static final int LARGEST_ROI = 1 << 26;

  private MaskFiles() {}

  static boolean holdsRois(Path file) {
    return endsWith(file.toString(), ".roi") || endsWith(file.toString(), ".zip");
  }

  private static boolean endsWith(String name, String extension) {
    return name.toLowerCase(Locale.ROOT).endsWith(extension);
  }

  /** Reads a mask and gives it to a command. */
  public static CommandForm give(Path file, ImageFiles files, CommandForm form) throws IOException {
    try {
      return holdsRois(file) ? form.setRois(rois(file)) : form.setImage("mask", files.read(file));
    } catch (IOException e) {
      throw new IOException(
          "The mask " + file.getFileName() + " cannot be read. " + FolderBatch.cause(e), e);
    }
  }

  /** Returns the ROIs of a {@code .roi} file or of an archive of them, at least one. */
  public static List<Roi> rois(Path file) throws IOException {
    if (!endsWith(file.toString(), ".zip")) {
      try (InputStream in = Files.newInputStream(file)) {
        return Collections.singletonList(decode(bytes(in), String.valueOf(file.getFileName())));
      }
    }
    List<Roi> rois = new ArrayList<>();
    // Latin-1 takes any name. Entries that are marked as UTF-8 are still read as such.
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (endsWith(entry.getName(), ".roi") && !entry.getName().startsWith("__MACOSX/")) {
          rois.add(decode(verified(zip, entry), entry.getName()));
        }
      }
    } catch (ZipException e) {
      throw new IOException("It is truncated or damaged: it is not a whole ZIP archive.", e);
    }
    if (rois.isEmpty()) {
      throw new IOException("It holds no .roi file. Save the ROI Manager's list with More > Save.");
    }
    return Collections.unmodifiableList(rois);
  }

  private static byte[] verified(ZipFile zip, ZipEntry entry) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      byte[] bytes = bytes(in);
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw new IOException("It is damaged: " + entry.getName() + " fails its checksum.");
      }
      return bytes;
    }
  }

  private static byte[] bytes(InputStream in) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[8192];
    for (int n = in.read(buffer); n >= 0; n = in.read(buffer)) {
      bytes.write(buffer, 0, n);
      if (bytes.size() > LARGEST_ROI) {
        throw new IOException("It is damaged: it has a ROI of over 64 MB.");
      }
    }
    return bytes.toByteArray();
  }

  private static Roi decode(byte[] bytes, String name) throws IOException {
    if (!new String(bytes, 0, Math.min(4, bytes.length), StandardCharsets.ISO_8859_1)
        .equals("Iout")) {
      throw new IOException(name + " is not an ImageJ ROI.");
    } else if (bytes.length < HEADER || bytes.length < claimedBytes(ByteBuffer.wrap(bytes))) {
      throw new IOException("It is truncated: the ROI " + name + " ends early.");
    }
    try {
      return Objects.requireNonNull(new RoiDecoder(bytes, name).getRoi());
    } catch (RuntimeException e) {
      throw new IOException("It is damaged: the ROI " + name + " does not decode.", e);
    }
  }

  /** ImageJ sizes its arrays by the header unchecked, and skips a second header that is cut off. */
  private static long claimedBytes(ByteBuffer header) {
    long outline = Integer.toUnsignedLong(header.getInt(RoiDecoder.SHAPE_ROI_SIZE));
    long second =
        header.getShort(RoiDecoder.VERSION_OFFSET) >= 218
            ? header.getInt(RoiDecoder.HEADER2_OFFSET)
            : 0;
    return Math.max(HEADER + 4 * outline, second > 0 ? second + 52 : 0);
  }
}
