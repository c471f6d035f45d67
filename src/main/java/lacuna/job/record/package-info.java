/** The record that declares which pixels of a result are invented, and how it is stored. */
package lacuna.job.record;
