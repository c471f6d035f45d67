package lacuna.imagej;

import java.awt.Image;
import java.util.Optional;
import lacuna.ops.Mask;
import org.jspecify.annotations.Nullable;

/** What a command would do to the plane of its source that is on show. */
public final class PlanePreview {
  /** A command that has a preview. */
  public interface Source {
    /** Works on any thread and alters nothing. It refuses and is cancelled as a run is. */
    PlanePreview preview();

    /** Returns a rough preview to show while the exact one is computed, if that is slow. */
    default Optional<PlanePreview> draft() {
      return Optional.empty();
    }
  }

  private final @Nullable Image picture;
  private final @Nullable Mask highlighted;
  private final String caption;
  private @Nullable Image sidePicture;
  private String sideTitle = "";

  private PlanePreview(@Nullable Image picture, @Nullable Mask highlighted, String caption) {
    this.picture = picture;
    this.highlighted = highlighted;
    this.caption = caption;
  }

  /** Returns a preview that covers the plane with a picture of its size. */
  public static PlanePreview ofPicture(Image picture, String caption) {
    return new PlanePreview(picture, null, caption);
  }

  /** Returns a preview that highlights the pixels of a one-plane mask. */
  public static PlanePreview ofMask(Mask highlighted, String caption) {
    return new PlanePreview(null, highlighted, caption);
  }

  /** Returns this preview with a second picture of the plane's size, for a window beside it. */
  public PlanePreview beside(String title, Image second) {
    PlanePreview both = new PlanePreview(picture, highlighted, caption);
    both.sideTitle = title;
    both.sidePicture = second;
    return both;
  }

  public @Nullable Image sidePicture() {
    return sidePicture;
  }

  public String sideTitle() {
    return sideTitle;
  }

  public @Nullable Image picture() {
    return picture;
  }

  public @Nullable Mask highlighted() {
    return highlighted;
  }

  public String caption() {
    return caption;
  }
}
