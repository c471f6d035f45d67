/** Pixels that hold no measurement: marks of missing data, saturation, padding and annotations. */
package lacuna.detect.gaps;
