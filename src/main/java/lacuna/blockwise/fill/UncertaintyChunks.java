package lacuna.blockwise.fill;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.image.SampleType;
import lacuna.io.AtomicFile;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Report;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;

/** Keeps the blocks' expected errors beside the journal, until the map of them is written. */
final class UncertaintyChunks {
  private UncertaintyChunks() {}

  /** Opens an array with an image's chunks. It has no shards, so each block owns its files. */
  static ZarrArray open(Path work, ZarrArray image) throws IOException {
    Path folder = work.resolve("uncertainty");
    String json =
        "{'zarr_format':2,'dtype':'<f4','order':'C','fill_value':0,'filters':null,"
            + "'compressor':{'id':'gzip','level':1},'dimension_separator':'/',"
            + ("'shape':" + tczyx(image.bounds().size()))
            + (",'chunks':" + tczyx(image.chunks().cellSize()) + "}");
    AtomicFile.write(
        folder.resolve(".zarray"), work, json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
    return new OmeZarr(folder).levels().get(0);
  }

  private static String tczyx(long[] size) {
    return Arrays.toString(
        IntStream.of(XycztBox.T, XycztBox.C, XycztBox.Z, XycztBox.Y, XycztBox.X)
            .mapToLong(axis -> size[axis])
            .toArray());
  }

  /** Returns the expected errors that the fill of a box reported. */
  static BoxSamples of(Report report, XycztBox box) {
    BoxSamples errors = new BoxSamples(box, SampleType.FLOAT32);
    if (report.uncertainty().isPresent()) {
      int i = 0;
      for (FloatType error : Views.flatIterable(report.uncertainty().get())) {
        errors.set(i++, error.get());
      }
    }
    return errors;
  }
}
