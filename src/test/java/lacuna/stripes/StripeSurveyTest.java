package lacuna.stripes;

import static lacuna.stripes.StripedScenes.cells;
import static lacuna.stripes.StripedScenes.image;
import static lacuna.stripes.StripedScenes.noisy;
import static lacuna.stripes.StripedScenes.stripes;
import static lacuna.stripes.StripedScenes.survey;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.stripes.StripedScenes.Scene;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StripeSurveyTest {
  private static final Scene CELLS = cells(1);

  private static LazyImage plane(Scene scene) {
    return image(noisy(scene, 10), SampleType.UINT16, 180, 160, 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 90, 7, -33, 45, 71, -80})
  void findsTheDirection(double angle) {
    Scene lines = stripes(2, angle);
    LazyImage image = plane((x, y, p) -> CELLS.at(x, y, p) + 20 * lines.at(x, y, p));
    assertEquals(angle, survey(image, Double.NaN).angle(), angle % 90 == 0 ? 0 : 0.3);
    assertTrue(StripeSurvey.looksStriped(image));
  }

  @Test
  void aSpecimenHasNoStripes() {
    Map<String, Scene> specimens =
        Map.of(
            "cells", CELLS,
            "noise", (x, y, p) -> 100,
            "grating", (x, y, p) -> 500 + 300 * Math.sin(x * Math.PI / 4),
            "faint grating", (x, y, p) -> 900 + 40 * Math.sin(x * Math.PI / 5),
            "bars", (x, y, p) -> x % 16 < 8 ? 200 : 900,
            "lattice", (x, y, p) -> 500 + 200 * Math.sin(x / 1.7) + 200 * Math.sin(y / 1.7),
            "lamellae", (x, y, p) -> 500 + 300 * Math.sin((x + 4 * Math.sin(y / 23 + x / 40)) / 2),
            "three fibres",
                (x, y, p) -> CELLS.at(x, y, p) + (x == 31 || x == 90 || x == 107 ? 600 : 0),
            "edge", (x, y, p) -> x < 77 ? 200 : 900,
            "colour mosaic", (x, y, p) -> CELLS.at(x, y, p) * (1 + 0.1 * (x % 2) + 0.1 * (y % 2)));
    specimens.forEach(
        (name, scene) -> {
          LazyImage image = plane(scene);
          assertFalse(survey(image, Double.NaN).isStriped(), name);
          assertFalse(StripeSurvey.looksStriped(image), name);
        });
  }

  @Test
  void namingADirectionDoesNotInventStripes() {
    assertFalse(survey(plane(CELLS), 0).isStriped());
  }

  @Test
  void blankAndTinyImagesHaveNoStripes() {
    assertFalse(survey(image((x, y, p) -> 5, SampleType.UINT8, 64, 64, 2), Double.NaN).isStriped());
    assertFalse(
        survey(image((x, y, p) -> Double.NaN, SampleType.FLOAT32, 64, 64, 1), 0).isStriped());
    assertFalse(survey(image(stripes(1, 0), SampleType.FLOAT32, 300, 1, 1), 0).isStriped());
  }

  @Test
  void readsLittleOfAHugeImage() {
    long[] size = {100_000, 100_000, 1, 1000, 1};
    AtomicLong read = new AtomicLong();
    LazyImage huge =
        new LazyImage(
            SampleType.UINT8,
            LazyImage.bandGrid(size),
            new ImageMetadata(),
            part -> {
              SampleBlock block = new SampleBlock(part, SampleType.UINT8);
              read.addAndGet(block.size());
              new Random(part.min(0) + part.min(3)).nextBytes((byte[]) block.array);
              return block;
            });
    assertFalse(StripeSurvey.looksStriped(huge));
    assertTrue(read.get() < 200_000, read + " samples");
    assertFalse(survey(huge, Double.NaN).isStriped());
    assertTrue(read.get() < 20_000_000, read + " samples");
  }
}
