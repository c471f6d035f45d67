/**
 * Writes the results of jobs to files. A file gets its final name only when it is complete, and the
 * interrupted writing of a large one can be resumed.
 */
package lacuna.job.output;
