package lacuna.io.imageio;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import lacuna.io.UnreadableFileException;

/** A chunk of a PNG file: a type of four letters, and data. */
final class PngChunk {
  static final String SIGNATURE = "\u0089PNG\r\n\u001a\n";

  final String type;
  final byte[] data;

  PngChunk(String type, byte[] data) {
    this.type = type;
    this.data = data;
  }

  /**
   * Returns a file's chunks before its end chunk. Those that hold pixels must have their checksums.
   */
  static List<PngChunk> split(byte[] file) throws UnreadableFileException {
    List<PngChunk> chunks = new ArrayList<>();
    ByteBuffer in = ByteBuffer.wrap(file);
    for (int at = SIGNATURE.length(); at < file.length; ) {
      long length = at > file.length - 12 ? file.length : Integer.toUnsignedLong(in.getInt(at));
      if (length > file.length - at - 12) {
        throw UnreadableFileException.truncated("a chunk ends early");
      }
      int end = at + 8 + (int) length;
      PngChunk chunk =
          new PngChunk(
              new String(file, at + 4, 4, StandardCharsets.ISO_8859_1),
              Arrays.copyOfRange(file, at + 8, end));
      if (chunk.type.equals("IEND")) {
        break;
      } else if (chunk.type.matches("IHDR|PLTE|IDAT|fdAT") && chunk.checksum() != in.getInt(end)) {
        throw UnreadableFileException.corrupt("its " + chunk.type + " chunk fails its checksum");
      }
      chunks.add(chunk);
      at = end + 4;
    }
    if (chunks.isEmpty() || !chunks.get(0).type.equals("IHDR")) {
      throw UnreadableFileException.truncated("it lacks its header");
    }
    return chunks;
  }

  /** Returns a file of some chunks and an end chunk. */
  static byte[] join(List<PngChunk> chunks) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeBytes(SIGNATURE);
    for (PngChunk chunk : chunks) {
      chunk.write(out);
    }
    new PngChunk("IEND", new byte[0]).write(out);
    return bytes.toByteArray();
  }

  private void write(DataOutputStream out) throws IOException {
    out.writeInt(data.length);
    out.writeBytes(type);
    out.write(data);
    out.writeInt(checksum());
  }

  private int checksum() {
    CRC32 crc = new CRC32();
    crc.update(type.getBytes(StandardCharsets.ISO_8859_1));
    crc.update(data);
    return (int) crc.getValue();
  }
}
