/**
 * The one job behind every entrance. A {@link lacuna.job.Job} takes a lazily read image through the
 * stages detect, correct, learn and fill, and gives a lazily computed result with its record. This
 * layer knows nothing of ImageJ's windows, of commands or of flags.
 */
package lacuna.job;
