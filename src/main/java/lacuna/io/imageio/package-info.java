/** PNG, JPEG, GIF and BMP, through the JDK's decoders. */
package lacuna.io.imageio;
