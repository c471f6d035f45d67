/** Pen marks on stained slides. */
package lacuna.detect.ink;
