/** The formats that Java's ImageIO decodes. */
package lacuna.io.imageio;
