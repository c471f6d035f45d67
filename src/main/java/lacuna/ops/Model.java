package lacuna.ops;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import lacuna.solver.auto.BlendModel;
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

  private final HashMap<Integer, BlendModel> recipes;

  Model(Map<Integer, BlendModel> recipesByChannel) {
    recipes = new HashMap<>(recipesByChannel);
  }

  /** Returns how many pixels of surroundings in the plane a hole needs for its best fill. */
  public int margin() {
    return 48;
  }

  /** Returns the recipe for a channel, or null if that channel had no damage to learn from. */
  @Nullable BlendModel recipe(int channel) {
    return recipes.get(channel);
  }
}
