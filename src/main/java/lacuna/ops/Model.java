package lacuna.ops;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import lacuna.solver.auto.BlendModel;
import lacuna.solver.longrange.LongRangePredictor;

/**
 * What {@code auto} or {@code adaptive} has learned from an image, so that many images or blocks
 * can be filled alike. Immutable. Its serialised form is for passing between processes that run the
 * same release, not for storage.
 *
 * @see Inpaint#learn
 */
public final class Model implements Serializable {
  private static final long serialVersionUID = 1L;

  final HashMap<Integer, BlendModel> byChannel;

  Model(Map<Integer, BlendModel> byChannel) {
    this.byChannel = new HashMap<>(byChannel);
  }

  /** Returns how many pixels of surroundings in the plane a hole needs for its best fill. */
  public int margin() {
    return byChannel.values().stream().anyMatch(BlendModel::looksFar)
        ? LongRangePredictor.REACH
        : 48;
  }
}
