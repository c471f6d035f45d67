package lacuna.io;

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
import lacuna.ops.BadInputException;

/** Reads ImageJ's {@code .roi} files, and the ROI Manager's archives of them. */
public final class RoiFiles {
  private static final int HEADER = 64;
  private static final int LARGEST_ROI = 1 << 26;

  private RoiFiles() {}

  /** Returns whether a file is named as one ROI, or as an archive of them. */
  public static boolean holdsRois(Path file) {
    return FileNames.hasExtension(file, "roi", "zip") && !FileNames.hasExtension(file, "zarr.zip");
  }

  /**
   * Returns the ROIs of a file, at least one.
   *
   * @throws BadInputException if there is none, or one is damaged
   */
  public static List<Roi> read(Path file) {
    return UnreadableFileException.refusing(file, () -> rois(file));
  }

  /**
   * Decodes a ROI that an image's file holds.
   *
   * @throws BadInputException if it is damaged
   */
  static Roi embedded(byte[] bytes) {
    try {
      return decode(bytes, "");
    } catch (IOException e) {
      throw new BadInputException(
          "The image has a selection or an overlay that does not decode. Save it again without.",
          e);
    }
  }

  private static List<Roi> rois(Path file) throws IOException {
    if (!FileNames.hasExtension(file, "zip")) {
      try (InputStream in = Files.newInputStream(file)) {
        return Collections.singletonList(decode(bytes(in), FileNames.name(file)));
      }
    }
    List<Roi> rois = new ArrayList<>();
    // Latin-1 takes any name. Entries that are marked as UTF-8 are still read as such.
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().toLowerCase(Locale.ROOT).endsWith(".roi")
            && !entry.getName().startsWith("__MACOSX/")) {
          rois.add(decode(verified(zip, entry), entry.getName()));
        }
      }
    } catch (ZipException e) {
      throw UnreadableFileException.truncated("it is not a whole ZIP archive");
    }
    if (rois.isEmpty()) {
      throw new UnreadableFileException(
          "holds no .roi file. Save the ROI Manager's list with More > Save.");
    }
    return Collections.unmodifiableList(rois);
  }

  private static byte[] verified(ZipFile zip, ZipEntry entry) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      byte[] bytes = bytes(in);
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw UnreadableFileException.corrupt(entry.getName() + " fails its checksum");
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
        throw UnreadableFileException.corrupt("it has a ROI of over 64 MB");
      }
    }
    return bytes.toByteArray();
  }

  private static Roi decode(byte[] bytes, String name) throws IOException {
    if (!new String(bytes, 0, Math.min(4, bytes.length), StandardCharsets.ISO_8859_1)
        .equals("Iout")) {
      throw UnreadableFileException.corrupt(name + " is not an ImageJ ROI");
    } else if (bytes.length < HEADER || bytes.length < claimedBytes(ByteBuffer.wrap(bytes))) {
      throw UnreadableFileException.truncated("the ROI " + name + " ends early");
    }
    try {
      return Objects.requireNonNull(new RoiDecoder(bytes, name.isEmpty() ? null : name).getRoi());
    } catch (RuntimeException e) {
      throw UnreadableFileException.corrupt("the ROI " + name + " does not decode");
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
