/** Writes the results of jobs to files, which appear whole or not at all and can be resumed. */
package lacuna.job.output;
