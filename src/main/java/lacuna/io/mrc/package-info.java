/** MRC, the format of electron microscopy. */
package lacuna.io.mrc;
