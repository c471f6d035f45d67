package lacuna.io.zarr;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import lacuna.image.ImageMetadata;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import net.imglib2.Interval;

/** OME-Zarr images and bare Zarr arrays, in a folder or, for reading, in a ZIP archive. */
public final class ZarrFormat implements ImageFormat {
  @Override
  public String name() {
    return "OME-Zarr";
  }

  /** A folder run passes over stores, as it does over other subfolders. */
  @Override
  public List<String> extensions() {
    return Collections.emptyList();
  }

  @Override
  public List<String> outputExtensions() {
    return Collections.singletonList("zarr");
  }

  @Override
  public boolean isFolder() {
    return true;
  }

  @Override
  public boolean recognises(String start, Path file) {
    return OmeZarr.isZarr(file);
  }

  /** Opens the full-size level of a store. */
  @Override
  public ImageSource open(Path path) {
    OmeZarr store = new OmeZarr(path);
    return ImageSource.of(path, () -> read(store));
  }

  private static LazyImage read(OmeZarr store) throws UnreadableFileException {
    ZarrArray array = store.levels().get(0);
    long[] size = array.bounds().dimensionsAsLongArray();
    new StackExtent("CZT", size[C], size[Z], size[T])
        .size(size[X], size[Y]); // Refuses an absurd size.
    ImageMetadata metadata = new ImageMetadata();
    metadata.keep(store);
    ZarrAttributes.read(store, metadata);
    return new LazyImage(array.type(), array.chunks(), metadata, array::read);
  }

  @Override
  public Optional<String> obstacle(LazyImage image) {
    return image.metadata.indexed ? Optional.of("indexed colours") : Optional.empty();
  }

  @Override
  public int propertyBytes() {
    return 4 << 20; // Every viewer parses all attributes before it shows anything.
  }

  @Override
  public ImageSink sink(
      LazyImage image, Path path, Predicate<Interval> changed, Consumer<String> log) {
    return new ZarrSink(stored(image, log), path, changed);
  }
}
