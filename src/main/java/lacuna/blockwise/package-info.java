/**
 * Runs the Ops block by block on OME-Zarr images that are larger than memory.
 *
 * <p>A job is a series of passes: a survey for whole-image statistics, the work at full resolution,
 * and one for each further level of the pyramid. A pass is cut into tasks that own whole output
 * files, can run in any order or twice, and leave their results in a journal. A {@link
 * lacuna.blockwise.TaskRunner} runs them, on threads or on Spark. None of this is API.
 */
package lacuna.blockwise;
