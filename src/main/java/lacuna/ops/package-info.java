/**
 * Lacuna's Java API: inpainting and its tools, as Ops over ImgLib2 images.
 *
 * <pre>{@code
 * RandomAccessibleInterval<UnsignedShortType> restored = Inpaint.auto(image, maskImage);
 * }</pre>
 *
 * <p>Start at {@link lacuna.ops.Inpaint}. What is public here keeps working in later releases.
 * Nothing is null unless it is marked {@code @Nullable}. Everything may be called from many threads
 * at once.
 */
package lacuna.ops;
