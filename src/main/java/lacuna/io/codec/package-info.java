/** The decompressors that the formats share. */
package lacuna.io.codec;
