package loci.formats;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import loci.formats.meta.MetadataStore;

/** A double of Bio-Formats' reader: two series of uint32 in the order XYZCT, and a thumbnail. */
public class ChannelSeparator {
  private String id;
  private int series;
  private boolean flattened = true;

  public void setMetadataStore(MetadataStore store) {
    requireClosed();
  }

  public void setFlattenedResolutions(boolean flatten) {
    requireClosed();
    flattened = flatten;
  }

  private void requireClosed() {
    if (id != null) {
      throw new IllegalStateException("This must be called before setId");
    }
  }

  public void setId(String path) throws IOException {
    if (path.endsWith("cut.lif")) {
      throw new IOException("Unexpected end of file");
    }
    id = path;
  }

  public String[] getUsedFiles() {
    return new String[] {id};
  }

  public int getSeriesCount() {
    return flattened ? 6 : 3;
  }

  public void setSeries(int number) {
    series = number;
  }

  public boolean isThumbnailSeries() {
    return series == 2;
  }

  public boolean isIndexed() {
    return true;
  }

  public boolean isFalseColor() {
    return true;
  }

  public int getSizeX() {
    return 2;
  }

  public int getSizeY() {
    return 2;
  }

  public int getSizeC() {
    return 2;
  }

  public int getSizeZ() {
    return 3;
  }

  public int getSizeT() {
    return 1;
  }

  public int getPixelType() {
    return 5;
  }

  public boolean isLittleEndian() {
    return true;
  }

  public int getIndex(int z, int c, int t) {
    return z + 3 * (c + 2 * t);
  }

  public byte[] openBytes(int index) {
    ByteBuffer plane = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
    while (plane.hasRemaining()) {
      plane.putInt(
          index % 3 == 1 ? 0 : 2_000_000_000 + 1000 * series + 10 * (index % 3) + index / 3);
    }
    return plane.array();
  }

  public void close() {
    id = null;
  }
}
