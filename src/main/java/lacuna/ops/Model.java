package lacuna.ops;

import java.io.Serializable;
import lacuna.engine.LearnedModels;
import lacuna.solver.longrange.LongRangePredictor;
import org.jspecify.annotations.Nullable;

/**
 * What {@code auto} or {@code adaptive} has learned from an image, so that many images or blocks
 * can be filled alike. Immutable. Its serialised form is for passing between processes that run the
 * same release, not for storage.
 *
 * @see Inpaint#learn
 */
public final class Model implements Serializable {
  private static final long serialVersionUID = 1L;

  final LearnedModels learned;

  Model(LearnedModels learned) {
    this.learned = learned;
  }

  /**
   * Returns how many planes before and after its own inform a hole, along the {@linkplain
   * #sequenceAxis axis of the sequence}. It is 0 unless they proved to help.
   */
  public int frames() {
    return learned.frames();
  }

  /** Returns {@code 'T'} if motion is followed through frames, or {@code 'Z'} if through slices. */
  public char sequenceAxis() {
    return learned.sequenceAxis();
  }

  /** Returns how many pixels of surroundings in the plane a hole needs for its best fill. */
  public int margin() {
    return learned.looksFar() ? LongRangePredictor.REACH : 48;
  }

  /**
   * Returns whether another model holds the very same learning, as when {@link Inpaint#learn} was
   * given this one and found that it fits.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Model && learned.equals(((Model) other).learned);
  }

  @Override
  public int hashCode() {
    return learned.hashCode();
  }
}
