package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.List;
import lacuna.imagej.CommandOption;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlainArgumentsTest {
  @ParameterizedTest
  @EnumSource
  void readsEveryFlagAsTheFullParserDoes(CliVerb verb) {
    List<String> words = new ArrayList<>(List.of("--output", "a=b, \"c\".tif", "--overwrite"));
    if (verb.invocation().needsSource()) {
      words.add("@in.tif");
    }
    for (CommandOption option : verb.invocation().options()) {
      words.add("--" + option.key());
      if (option.type() != CommandOption.Type.BOOLEAN) {
        words.add("${user.home} " + words.size());
      }
    }
    String[] args = words.toArray(new String[0]);
    ParsedArguments plain = PlainArguments.parse(verb, args).orElseThrow();
    ParsedArguments full = VerbFlags.of(verb).parse(args);
    assertEquals(List.copyOf(full.given.entrySet()), List.copyOf(plain.given.entrySet()));
    if (verb.invocation().needsSource()) {
      assertEquals(full.input(), plain.input());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--mask m.tif",
        "a.tif b.tif",
        "a.tif --mask",
        "a.tif --mask --overwrite",
        "a.tif --mask=m.tif",
        "a.tif --seed 1 --seed 2",
        "a.tif --overwrite --overwrite",
        "a.tif --nodata -1",
        "a.tif --nonsense 1",
        "a.tif --help",
        "-- a.tif"
      })
  void leavesOtherLinesToTheFullParser(String line) {
    assertFalse(PlainArguments.parse(CliVerb.INPAINT, line.split(" ")).isPresent());
  }
}
