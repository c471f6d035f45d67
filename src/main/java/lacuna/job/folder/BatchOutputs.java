package lacuna.job.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.stream.Stream;
import lacuna.io.FileNames;
import lacuna.ops.BadInputException;

/**
 * Names the output files of a batch, and checks that writing them replaces no input, and no earlier
 * result without the user's consent.
 */
final class BatchOutputs {
  final Path folder;
  private final FolderListing listing;
  private final boolean mayExist;

  /** Whether a result is a mask of the defects, as in a dry run. */
  private final boolean masksOnly;

  BatchOutputs(Path folder, FolderListing listing, boolean mayExist, boolean masksOnly) {
    this.folder = folder;
    this.listing = listing;
    this.mayExist = mayExist;
    this.masksOnly = masksOnly;
  }

  /**
   * Returns a result's path from the output folder on. The suffix names a series, if there are
   * several.
   */
  String name(Path image, String suffix) {
    return listing.stems.get(image)
        + suffix
        + (masksOnly ? "-mask.tif" : FolderListing.extension(image));
  }

  Path result(Path image, String suffix) {
    return FileNames.resolve(folder, name(image, suffix));
  }

  Path filledMask(Path image, String suffix) {
    return FileNames.resolve(
        folder, listing.stems.get(image) + suffix + FolderListing.FILLED_ENDING);
  }

  Path correctedMask(Path image, String suffix) {
    return FileNames.resolve(
        folder, listing.stems.get(image) + suffix + FolderListing.CORRECTED_ENDING);
  }

  /** Returns the suffix of an image's first result, if that exists. */
  Optional<String> firstSuffix(Path image) {
    return Stream.of("", "-series1", "-series01", "-series001", "-series0001")
        .filter(
            suffix ->
                Files.isRegularFile(result(image, suffix))
                    && (masksOnly || Files.isRegularFile(filledMask(image, suffix))))
        .findFirst();
  }

  /** Refuses the batch if a result would replace what it must not. */
  void check() throws IOException {
    for (Path image : listing.stems.keySet()) {
      try {
        result(image, "");
      } catch (BadInputException e) {
        continue; // The locale cannot hold its name, which fails that file alone.
      }
      check(image, "");
    }
  }

  void check(Path image, String suffix) throws IOException {
    Path result = result(image, suffix);
    for (Path file :
        masksOnly
            ? Collections.singletonList(result)
            : Arrays.asList(result, filledMask(image, suffix), correctedMask(image, suffix))) {
      if (Files.exists(file) && listing.inputs.contains(file.toRealPath())) {
        throw new BadInputException(
            "The result " + file + " would replace an input. Choose another output folder.");
      } else if (!suffix.isEmpty() && listing.isTaken(name(image, suffix))) {
        throw new BadInputException(
            "The result " + file + " would replace that of another image. Rename one of the two.");
      } else if (!mayExist && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new BadInputException(
            file
                + " exists. Use resume to keep the finished results, overwrite to replace them, or another output folder.");
      }
    }
  }
}
