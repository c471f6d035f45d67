package lacuna.job.folder;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import lacuna.io.FileNames;
import lacuna.io.ImageFormats;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/** Where a batch reads and writes. */
public final class BatchFolders {
  final Path output;
  final @Nullable Path masks;
  private final Path input;
  private final @Nullable Path maskFile;

  /**
   * Checks the folders.
   *
   * @param masks a folder of masks that are named after the images
   * @param maskFile one mask for all, which is then no image of the batch
   */
  public BatchFolders(
      @Nullable File input, @Nullable File output, @Nullable File masks, @Nullable File maskFile)
      throws IOException {
    if (input == null || output == null) {
      throw new BadInputException(
          "Give both folders: input, which holds the images, and output, for the results.");
    }
    this.input = folder("input", input);
    this.masks = masks == null ? null : folder("masks", masks);
    this.maskFile = maskFile == null ? null : path("maskfile", maskFile);
    this.output = path("output", output);
    if (maskFile != null && !Files.isRegularFile(path("maskfile", maskFile))) {
      throw new BadInputException("maskfile: there is no file " + maskFile + ". Check the path.");
    }
    if (Files.exists(this.output)) {
      folder("output", output);
      if (Files.isSameFile(this.input, this.output)
          || (this.masks != null && Files.isSameFile(this.masks, this.output))) {
        throw new BadInputException(
            "The output folder holds the inputs, which are never overwritten. Choose another.");
      }
    }
  }

  private static Path folder(String key, File folder) {
    Path path = path(key, folder);
    if (!Files.isDirectory(path)) {
      throw new BadInputException(key + ": " + folder + " is not a folder. Check the path.");
    }
    return path;
  }

  private static Path path(String key, File file) {
    try {
      return FileNames.path(file.getPath());
    } catch (InvalidPathException e) {
      throw new BadInputException(
          key + ": this system cannot use the path " + file + ". " + e.getReason() + ".", e);
    }
  }

  FolderListing list() throws IOException {
    FolderListing listing = new FolderListing(input, masks, maskFile);
    if (listing.stems.isEmpty()) {
      throw new BadInputException(
          "There are no "
              + ImageFormats.names()
              + " images in "
              + input
              + ". Subfolders are not searched.");
    }
    return listing;
  }
}
