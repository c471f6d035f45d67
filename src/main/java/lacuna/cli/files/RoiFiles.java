package lacuna.cli.files;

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
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Reads ImageJ's {@code .roi} files, and the ROI Manager's archives of them. */
public final class RoiFiles {
  private static final int HEADER_BYTES = 64;
  private static final int MOST_BYTES = 1 << 26;

  private RoiFiles() {}

  /** Returns whether a file is a ROI or an archive, going by its contents. */
  public static boolean holdsRois(Path path) {
    try {
      String magic = new String(ImageFiles.magic(path), StandardCharsets.ISO_8859_1);
      return magic.equals("Iout") || magic.startsWith("PK");
    } catch (IOException e) {
      throw ImageFiles.refusal(path, e);
    }
  }

  /** Returns the ROIs of a file, at least one. */
  public static List<Roi> read(Path path) {
    try {
      if (ImageFiles.magic(path)[0] == 'P') {
        return readArchive(path);
      }
      try (InputStream in = Files.newInputStream(path)) {
        return Collections.singletonList(decode(bytes(in), String.valueOf(path.getFileName())));
      }
    } catch (ZipException e) {
      throw ImageFiles.refusal(path, Unreadable.truncated("it is not a whole ZIP archive"));
    } catch (IOException | RuntimeException e) {
      throw ImageFiles.refusal(path, e);
    }
  }

  private static List<Roi> readArchive(Path path) throws IOException {
    List<Roi> rois = new ArrayList<>();
    // Latin-1 takes any name. Entries that are marked as UTF-8 are still read as such.
    try (ZipFile zip = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName();
        if (name.toLowerCase(Locale.ROOT).endsWith(".roi") && !name.startsWith("__MACOSX/")) {
          byte[] bytes = bytes(zip.getInputStream(entry));
          CRC32 checksum = new CRC32();
          checksum.update(bytes);
          if (checksum.getValue() != entry.getCrc()) {
            throw Unreadable.corrupt(name + " fails its checksum");
          }
          rois.add(decode(bytes, name));
        }
      }
    }
    if (rois.isEmpty()) {
      throw new Unreadable("holds no .roi file. Save the ROI Manager's list with More > Save.");
    }
    return rois;
  }

  private static byte[] bytes(InputStream in) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    byte[] buffer = new byte[4096];
    for (int got = in.read(buffer); got >= 0; got = in.read(buffer)) {
      all.write(buffer, 0, got);
      if (all.size() > MOST_BYTES) {
        throw Unreadable.corrupt("it has a ROI of over 64 MB");
      }
    }
    return all.toByteArray();
  }

  private static Roi decode(byte[] bytes, String name) throws IOException {
    if (bytes.length < HEADER_BYTES || bytes.length < claimedBytes(ByteBuffer.wrap(bytes))) {
      throw Unreadable.truncated("the ROI " + name + " ends early");
    }
    Roi roi = new RoiDecoder(bytes, name).getRoi();
    if (roi == null) {
      throw Unreadable.corrupt("the ROI " + name + " does not decode");
    }
    return roi;
  }

  /** ImageJ sizes its arrays by the header unchecked, and skips a second header that is cut off. */
  private static long claimedBytes(ByteBuffer header) {
    long outline = Integer.toUnsignedLong(header.getInt(RoiDecoder.SHAPE_ROI_SIZE));
    long second =
        header.getShort(RoiDecoder.VERSION_OFFSET) >= 218
            ? header.getInt(RoiDecoder.HEADER2_OFFSET)
            : 0;
    return Math.max(HEADER_BYTES + 4 * outline, second > 0 ? second + 52 : 0);
  }
}
