package lacuna.detect;

import java.io.Serializable;
import java.util.Arrays;
import lacuna.region.AxisLayout;

/**
 * Groups the planes of an image by its axes. A <em>picture</em> is what is judged as one: a plane,
 * or the planes that are the colours of one. A <em>sequence</em> is the pictures that follow each
 * other in time or, without that, in depth.
 */
public final class PlaneGroups implements Serializable {
  private static final long serialVersionUID = 1;

  /** Whether the channels are the colours of one picture, which share their defects. */
  public final boolean colour;

  public final int channels;

  /** The number of pictures in a sequence. */
  public final int sequenceLength;

  private final int planes;

  // How far the number of a plane moves from one channel to the next, and along a sequence.
  private final int channelStride;
  private final int sequenceStride;

  public PlaneGroups(AxisLayout layout, int planes, boolean colour) {
    this.planes = planes;
    channels = layout.size('C');
    this.colour = colour && channels > 1;
    char axis = layout.size('T') > 2 || layout.size('Z') == 1 ? 'T' : 'Z';
    sequenceLength = layout.size(axis);
    channelStride = stride(layout, 'C');
    sequenceStride = stride(layout, axis);
  }

  private static int stride(AxisLayout layout, char axis) {
    int stride = 1;
    while (layout.size(axis) > 1 && layout.position(stride, axis) == 0) {
      stride++;
    }
    return stride;
  }

  /** Returns the number of planes that each channel has. */
  public int planesPerChannel() {
    return planes / channels;
  }

  /** Returns the number of channels that are judged apart, which is 1 for colours. */
  public int separateChannels() {
    return colour ? 1 : channels;
  }

  public int channel(int plane) {
    return plane / channelStride % channels;
  }

  /** Returns one of the pictures of a separate channel. */
  public int[] picture(int channel, int index) {
    int first = index / channelStride * channelStride * channels + index % channelStride;
    return colour ? allChannels(first) : new int[] {first + channel * channelStride};
  }

  /** Returns the planes of all channels at the place of one plane. */
  public int[] allChannels(int plane) {
    int[] all = new int[channels];
    for (int channel = 0; channel < channels; channel++) {
      all[channel] = plane + (channel - channel(plane)) * channelStride;
    }
    return all;
  }

  /** Returns the planes of all pictures of a separate channel, in rising order. */
  public int[] planesOf(int channel) {
    int[][] pictures = new int[planesPerChannel()][];
    Arrays.setAll(pictures, index -> picture(channel, index));
    return joined(pictures);
  }

  /** Returns the planes of some pictures, in rising order. */
  public static int[] joined(int[][] pictures) {
    return Arrays.stream(pictures).flatMapToInt(Arrays::stream).sorted().toArray();
  }

  /** Returns a picture's position in its sequence. */
  public int position(int[] picture) {
    return picture[0] / sequenceStride % sequenceLength;
  }

  /** Returns the picture that lies some steps from another in its sequence. */
  public int[] moved(int[] picture, int steps) {
    int[] other = picture.clone();
    for (int k = 0; k < other.length; k++) {
      other[k] += steps * sequenceStride;
    }
    return other;
  }

  /** Returns whether a sequence has a picture that lies some steps from another. */
  public boolean has(int[] picture, int steps) {
    return position(picture) + steps >= 0 && position(picture) + steps < sequenceLength;
  }

  /** Returns up to so many other pictures of a picture's sequence, the nearest first. */
  public int[][] nearby(int[] picture, int most) {
    int[][] others = new int[Math.min(most, sequenceLength - 1)][];
    for (int count = 0, steps = -1;
        count < others.length;
        steps = steps < 0 ? -steps : -steps - 1) {
      if (has(picture, steps)) {
        others[count++] = moved(picture, steps);
      }
    }
    return others;
  }
}
