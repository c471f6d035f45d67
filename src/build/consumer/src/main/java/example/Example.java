package example;

import lacuna.ops.Inpaint;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;

/** Fills the middle of three pixels, and prints it. */
public final class Example {
  private Example() {}

  public static void main(String[] args) {
    Img<FloatType> image = ArrayImgs.floats(new float[] {10, 999, 30}, 3, 1);
    Img<FloatType> mask = ArrayImgs.floats(new float[] {0, 1, 0}, 3, 1);
    System.out.println(Math.round(Inpaint.harmonic(image, mask).getAt(1, 0).get()));
  }
}
