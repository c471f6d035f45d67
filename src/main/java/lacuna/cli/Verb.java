package lacuna.cli;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import lacuna.commands.DetectDefects;
import lacuna.commands.InpaintImage;
import lacuna.commands.OpenSample;
import lacuna.imagej.Form;
import lacuna.ops.BadInputException;

/** The verbs, and the command that each runs. */
enum Verb {
  INPAINT("Fills the marked pixels of an image, a folder of images or an OME-Zarr."),
  DETECT(
      "Makes a mask of the hot pixels, bad lines and dropped frames of an image or an OME-Zarr."),
  DEMO("Restores a sample image: in ImageJ if there is a display, else into a PNG.");

  final String summary;

  Verb(String summary) {
    this.summary = summary;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  static String names() {
    return Arrays.stream(values()).map(Verb::word).collect(Collectors.joining(", "));
  }

  static Verb named(String word) {
    for (Verb verb : values()) {
      if (verb.word().equals(word)) {
        return verb;
      }
    }
    throw new BadInputException("There is no verb \"" + word + "\". Use one of: " + names() + ".");
  }

  boolean takesZarr() {
    return this == INPAINT || this == DETECT;
  }

  /** Loads only this verb's command. */
  Form form() {
    switch (this) {
      case DETECT:
        return Form.of(DetectDefects.class);
      case DEMO:
        return Form.of(OpenSample.class);
      default:
        return Form.of(InpaintImage.class);
    }
  }
}
