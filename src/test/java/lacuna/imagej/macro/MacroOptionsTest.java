package lacuna.imagej.macro;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import ij.macro.Tokenizer;
import java.util.Map;
import java.util.Random;
import lacuna.commands.InpaintImage;
import lacuna.imagej.CommandInvocation;
import lacuna.ops.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MacroOptionsTest {
  @Test
  void findsNoKeyInsideAValue() {
    assertEquals(
        "{mask=a [b] invert grow=3, noise=null, seed=4, truth=it's}",
        MacroOptions.parse(" mask=[a [b] invert grow=3]\tNoise\nseed=4 truth='it''s' ").toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"mask=[open", "mask='open", "mask=[a]b", "grow=1 grow=2", "grow = 1", "=1"})
  void refusesBrokenSyntax(String options) {
    assertThrows(BadInputException.class, () -> MacroOptions.parse(options));
  }

  @Test
  void anyTextSurvivesAMacroStatement() {
    Random random = new Random(3);
    String letters = "[]'\" \\=\n\tµa;)+";
    for (int trial = 0; trial < 2000; trial++) {
      StringBuilder text = new StringBuilder();
      random
          .ints(random.nextInt(7), 0, letters.length())
          .forEach(i -> text.append(letters.charAt(i)));
      String statement =
          MacroOptions.statement(
              "print", "mask=" + MacroOptions.quote(text.toString()) + " grow=1");
      var program = new Tokenizer().tokenize(statement);
      String literal = program.getSymbolTable()[program.getCode()[2] >> 12].str;
      assertEquals(
          Map.of("mask", text.toString(), "grow", "1"), MacroOptions.parse(literal), statement);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method=auto",
        "method=tv grow=2 invert denoise=false lambda=0.1234567890123 float",
        "method=l1 slices=[5, 9-11] denoise tolerance=0.0000001 seed=-9007199254740993"
      })
  void aFormWritesTheOptionsThatItRead(String options) {
    assertEquals(
        options,
        CommandInvocation.of(InpaintImage.class).setAll(options, title -> null).macroOptions());
  }

  @Test
  void wholeNumbersMayBeWrittenAsAMacroPrintsThem() {
    assertEquals(
        "100000",
        CommandInvocation.of(InpaintImage.class).set("iterations", "1.000E5").text("iterations"));
    assertThrows(
        BadInputException.class,
        () -> CommandInvocation.of(InpaintImage.class).set("iterations", "1.5"));
    assertThrows(
        BadInputException.class,
        () -> CommandInvocation.of(InpaintImage.class).set("iterations", "3000000000"));
    assertThrows(
        BadInputException.class, () -> CommandInvocation.of(InpaintImage.class).set("grow", "-1"));
  }
}
