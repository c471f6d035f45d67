package lacuna.image;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.img.Img;
import net.imglib2.img.NativeImg;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.basictypeaccess.array.ArrayDataAccess;
import net.imglib2.img.cell.Cell;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.img.cell.LazyCellImg;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.NativeType;
import net.imglib2.type.NativeTypeFactory;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.Fraction;

/** Wraps Java arrays as ImgLib2 images of one pixel type. */
final class ArrayImages<T extends NativeType<T> & RealType<T>, A extends ArrayDataAccess<A>> {
  private final T type;
  private final Function<Object, A> access;

  ArrayImages(T type, Function<Object, A> access) {
    this.type = type;
    this.access = access;
  }

  Img<T> ofArray(Object array, long[] size) {
    return linked(new ArrayImg<>(access.apply(array), size, new Fraction()));
  }

  Img<T> ofPlanes(Object[] planes, long[] size) {
    List<A> accesses = Arrays.stream(planes).map(access).collect(Collectors.toList());
    return linked(new PlanarImg<>(accesses, size, new Fraction()));
  }

  Img<T> ofCells(CellGrid grid, Function<Interval, Object> cells) {
    return linked(
        new LazyCellImg<T, A>(
            grid,
            type,
            index -> {
              long[] start = new long[grid.numDimensions()];
              int[] size = new int[start.length];
              grid.getCellDimensions(index, start, size);
              long[] extent = Arrays.stream(size).asLongStream().toArray();
              Interval cell = FinalInterval.createMinSize(start, extent);
              return new Cell<>(size, start, access.apply(cells.apply(cell)));
            }));
  }

  @SuppressWarnings("unchecked") // SampleType pairs each pixel type with its kind of array.
  private Img<T> linked(NativeImg<T, A> img) {
    img.setLinkedType(
        ((NativeTypeFactory<T, A>) type.getNativeTypeFactory()).createLinkedType(img));
    return img;
  }
}
