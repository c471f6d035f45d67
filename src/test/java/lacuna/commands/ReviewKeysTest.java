package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.assertSaid;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.mask;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.awt.Point;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lacuna.imagej.CommandResults;
import lacuna.simulate.SyntheticMicrograph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The keys by which a macro or the command line overrules the search. */
class ReviewKeysTest {
  private static final int HOT = 9000;

  /**
   * Cells in two frames, with hot pixels at 10,12 and 40,30 in the first and 25,20 in the second.
   */
  private static ImagePlus film() {
    ImagePlus image = IJ.createImage("film", "16-bit black", 64, 48, 2);
    image.setDimensions(1, 1, 2);
    for (int n = 1; n <= 2; n++) {
      image.getStack().setPixels(new SyntheticMicrograph(64, 48, n).grey(), n);
    }
    image.setStack(image.getStack());
    image.getStack().getProcessor(1).set(10, 12, HOT);
    image.getStack().getProcessor(1).set(40, 30, HOT);
    image.getStack().getProcessor(2).set(25, 20, HOT);
    return image;
  }

  private static CommandResults repair(String options, ImagePlus... images) {
    return invocation(RepairDefects.class, "method=harmonic " + options, images).run(SESSION);
  }

  /** Returns whether each of the three hot pixels is still there. */
  private static List<Boolean> stillHot(CommandResults results) {
    int[][] bits = bits(results.image());
    return Stream.of(bits[0][12 * 64 + 10], bits[0][30 * 64 + 40], bits[1][20 * 64 + 25])
        .map(value -> value == HOT)
        .toList();
  }

  @Test
  void oneFindingOutranksItsKind() {
    assertEquals(List.of(false, false, false), stillHot(repair("", film())));
    assertEquals(List.of(true, false, false), stillHot(repair("reject=spots,10,12@1,1,1", film())));
    CommandResults one = repair("reject=spots accept=spots,25,20@1,1,2", film());
    assertEquals(List.of(true, true, false), stillHot(one));
    assertTrue(one.image().getProp("Lacuna.methods").contains("rejected 2 findings"));
  }

  @Test
  void keepLeavesWhatItTouchesAndAlsoFillsMore() {
    ImagePlus image = film();
    ImagePlus marks = mask(image, 9, 11, 2, 2);
    assertEquals(List.of(true, false, false), stillHot(repair("keep=mask", image, marks)));
    assertEquals(
        List.of(false, false, false), stillHot(repair("keep=mask accept=spots", image, marks)));
    assertEquals(
        2 + 2 * 4, repair("also=mask", image, marks).report().orElseThrow().unknownPixels());
  }

  @Test
  void anAddedAreaIsFilledInItsOwnPlanesAndTheRecordRepeatsIt() {
    CommandResults added = repair("reject=spots add=[1,1,2,2+62,3,5,1@0,1,2 30,40,1,1]", film());
    assertEquals(Set.of(new Point(30, 40)), Fixtures.filled(added, 0));
    assertEquals(4 + 2 + 1, Fixtures.filled(added, 1).size());
    assertTrue(added.image().getProp("Lacuna.methods").contains("marked 2 further areas"));
    String options = added.image().getProp("Lacuna.macro").split("\"", -1)[3];
    assertArrayEquals(
        bits(added.image()),
        bits(invocation(RepairDefects.class, options, film()).run(SESSION).image()));
  }

  @Test
  void theTableOfFindingsSaysWhatWasDoneWithEach(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("found.csv");
    invocation(RepairDefects.class, "method=harmonic reject=spots,10,12", film())
        .set("findings", file.toString())
        .run(SESSION);
    String table = Files.readString(file);
    assertTrue(table.startsWith("kind,x,y,channel,slice,frame,"), table);
    assertTrue(table.matches("(?s).*\nspots,10,12,1,1,1,[^\n]*,left\r?\n.*"), table);
    assertTrue(table.matches("(?s).*\nspots,25,20,1,1,2,[^\n]*,filled\r?\n.*"), table);
  }

  @Test
  void aRepairStaysInsideTheSelection() {
    ImagePlus image = film();
    image.setRoi(0, 0, 32, 48);
    assertEquals(List.of(false, true, false), stillHot(repair("", image)));
  }

  @Test
  void saysWhatItCannotUse() {
    assertSaid(repair("reject=spots,1,1", film()), "lacks 1 of the findings");
    assertRefused(() -> repair("reject=spots,1", film()), "reject", "spots,1");
    assertRefused(() -> repair("accept=lines reject=lines", film()), "Both");
    assertRefused(() -> repair("add=1,2,0,4", film()), "add", "width");
  }
}
