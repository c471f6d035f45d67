package lacuna.core;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The size of a multi-dimensional array that is stored in one flat array, with x varying fastest.
 * It converts between positions and flat indices.
 */
public final class ArrayShape {
  public final int[] size;
  public final int[] stride;
  public final int count;

  public ArrayShape(int... size) {
    this.size = size.clone();
    stride = new int[size.length];
    int product = 1;
    for (int axis = 0; axis < size.length; axis++) {
      stride[axis] = product;
      product *= size[axis];
    }
    count = product;
  }

  /** Returns the box with a given extent along each of some axes. */
  public static ArrayShape of(int axes, IntUnaryOperator extent) {
    return new ArrayShape(vector(axes, extent));
  }

  public static int[] vector(int axes, IntUnaryOperator component) {
    int[] vector = new int[axes];
    Arrays.setAll(vector, component);
    return vector;
  }

  public int coordinate(int index, int axis) {
    return index / stride[axis] % size[axis];
  }

  /** Returns the index of the element with a given position along each axis. */
  public int index(IntUnaryOperator position) {
    int index = 0;
    for (int axis = 0; axis < size.length; axis++) {
      index += position.applyAsInt(axis) * stride[axis];
    }
    return index;
  }

  /** Returns how far each element of this box lies from its first, once placed in a larger box. */
  public int[] offsetsIn(ArrayShape outer) {
    int[] offsets = new int[count];
    for (int axis = 0; axis < size.length; axis++) {
      for (int i = stride[axis], end = stride[axis] * size[axis]; i < end; i++) {
        offsets[i] = offsets[i - stride[axis]] + outer.stride[axis];
      }
    }
    return offsets;
  }

  /** Returns how far the start of each of this box's rows lies from its first, in a larger box. */
  public int[] rowsIn(ArrayShape outer) {
    return of(size.length, axis -> axis == 0 ? 1 : size[axis]).offsetsIn(outer);
  }

  /** A value for each position along each axis. */
  public interface Profile {
    double at(int axis, int position);
  }

  /** Returns for each element the product of a profile over the axes. */
  public double[] product(Profile profile) {
    double[] values = new double[count];
    values[0] = 1;
    for (int axis = 0; axis < size.length; axis++) {
      for (int position = size[axis] - 1; position >= 0; position--) {
        double factor = profile.at(axis, position);
        for (int i = 0; i < stride[axis]; i++) {
          values[position * stride[axis] + i] = factor * values[i];
        }
      }
    }
    return values;
  }
}
