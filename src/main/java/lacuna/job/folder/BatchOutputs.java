package lacuna.job.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import lacuna.io.FileNames;
import lacuna.ops.BadInputException;

/** The files of a batch's results: their names, and which of them may be written. */
final class BatchOutputs {
  final Path folder;
  private final FolderListing listing;
  private final boolean mayExist;

  BatchOutputs(Path folder, FolderListing listing, boolean mayExist) {
    this.folder = folder;
    this.listing = listing;
    this.mayExist = mayExist;
  }

  /** Returns the path of a result, whose suffix names its series if the image has several. */
  Path result(Path image, String suffix) {
    return FileNames.resolve(
        folder, listing.stems.get(image) + suffix + FolderListing.extension(image));
  }

  Path filledMask(Path image, String suffix) {
    return FileNames.resolve(
        folder, listing.stems.get(image) + suffix + FolderListing.FILLED_ENDING);
  }

  Path correctedMask(Path image, String suffix) {
    return FileNames.resolve(
        folder, listing.stems.get(image) + suffix + FolderListing.CORRECTED_ENDING);
  }

  /** Returns whether an image's result exists, or that of its first series. */
  boolean hasResult(Path image) {
    return Stream.of("", "-series1", "-series01", "-series001", "-series0001")
        .anyMatch(
            suffix ->
                Files.isRegularFile(result(image, suffix))
                    && Files.isRegularFile(filledMask(image, suffix)));
  }

  /** Refuses the batch if a result would replace what it must not. */
  void check() throws IOException {
    for (Path image : listing.stems.keySet()) {
      check(image, "");
    }
  }

  void check(Path image, String suffix) throws IOException {
    for (Path file :
        Arrays.asList(
            result(image, suffix), filledMask(image, suffix), correctedMask(image, suffix))) {
      if (Files.exists(file) && listing.inputs.contains(file.toRealPath())) {
        throw new BadInputException(
            "The result " + file + " would replace an input. Choose another output folder.");
      } else if (!suffix.isEmpty() && listing.isTaken(FileNames.name(file))) {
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
