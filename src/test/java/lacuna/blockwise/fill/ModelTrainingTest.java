package lacuna.blockwise.fill;

import static org.junit.jupiter.api.Assertions.assertEquals;

import lacuna.io.zarr.XycztBox;
import lacuna.ops.Mask;
import org.junit.jupiter.api.Test;

/** What is learned from. */
class ModelTrainingTest {
  @Test
  void copiesTheMaskOnlyToChannelsThatHaveTheirOwnElsewhere() {
    XycztBox box = XycztBox.ofSize(8, 8, 4, 2, 1).with(XycztBox.Z, 5, 7);
    Mask.Builder own = Mask.builder(box.size());
    own.add(box.plane(0, 5, 0), 1, 1, 2);
    own.add(box.plane(3, 6, 0), 4, 4, 3);
    Mask.Builder copied = Mask.builder(box.size());
    copied.add(box.plane(2, 5, 0), 1, 1, 2);
    copied.add(box.plane(2, 6, 0), 4, 4, 3);
    Mask mask = own.build();
    assertEquals(
        mask.union(copied.build()),
        ModelTraining.copyToDamagedChannels(mask, box, new boolean[] {true, false, true, true}));
  }
}
