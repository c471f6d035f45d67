package lacuna.io.tiff;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import lacuna.image.SampleType;
import lacuna.io.FileImage;
import lacuna.io.FileNames;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.ome.OmeXmlWriter;

/**
 * OME-TIFF as an output, and its companion file as an input. Its TIFFs are {@link TiffFormat}'s.
 */
public final class OmeTiffFormat implements ImageFormat {
  @Override
  public String name() {
    return "OME-TIFF";
  }

  @Override
  public List<String> extensions() {
    return Arrays.asList("ome.tif", "ome.tiff");
  }

  @Override
  public boolean recognises(String start, Path file) {
    return FileNames.hasExtension(file, "companion.ome") && start.contains("<");
  }

  @Override
  public ImageSource open(Path path) throws IOException {
    OmeFileSet files = new OmeFileSet(OmeDialect.readXml(path), path, null, "");
    return TiffFormat.source(new ImageSource(path, () -> {}), files.series());
  }

  @Override
  public List<String> outputExtensions() {
    return Arrays.asList("ome.tif", "ome.tiff", "ome.btf");
  }

  /** OME has neither half floats nor 64-bit integers. */
  private static SampleType storedType(FileImage image) {
    return image.type == SampleType.FLOAT16
        ? SampleType.FLOAT32
        : image.type.bytes() == 8 ? SampleType.FLOAT64 : image.type;
  }

  @Override
  public Optional<String> obstacle(FileImage image) {
    return image.type.bytes() < 8 || image.fits(SampleType.FLOAT64)
        ? Optional.empty()
        : Optional.of("integers beyond 2^53");
  }

  @Override
  public void write(FileImage image, OutputStream out, Consumer<String> log) throws IOException {
    FileImage stored = image.storedAs(storedType(image), name(), log);
    // ImageJ has colours of over 8 bits as channels, which OME need not.
    stored.metadata.rgb |= stored.metadata.colour && stored.channels == 3;
    // Every page needs a directory here, so a large file must be a BigTIFF.
    double bytes =
        ((double) image.width * image.height * stored.type.bytes() + 512) * image.planeCount();
    new TiffWriter(stored, OmeXmlWriter.describe(stored), bytes > 0.9 * TiffWriter.MOST_BYTES)
        .write(out);
  }
}
