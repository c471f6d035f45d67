package lacuna.job.fill;

import static org.junit.jupiter.api.Assertions.assertEquals;

import lacuna.ops.Mask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;

/** What is learned from. */
class ModelTrainingTest {
  @Test
  void copiesTheMaskOnlyToChannelsThatHaveTheirOwnElsewhere() {
    Interval box = Intervals.createMinSize(0, 0, 0, 5, 0, 8, 8, 4, 2, 1);
    Mask.Builder copied = Mask.builder(8, 8, 4, 2, 1).add(2, 1, 1, 2).add(6, 4, 4, 3);
    Mask mask = Mask.builder(8, 8, 4, 2, 1).add(0, 1, 1, 2).add(7, 4, 4, 3).build();
    assertEquals(
        mask.union(copied.build()),
        ModelTraining.copyToDamagedChannels(mask, box, channel -> channel != 1));
  }
}
