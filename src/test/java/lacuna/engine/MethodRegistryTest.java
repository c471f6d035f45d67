package lacuna.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lacuna.ops.Inpaint;
import lacuna.ops.Method;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The public names of the methods agree with the registry. */
class MethodRegistryTest {
  @Test
  void everyMethodHasAPublicConstantInTheSameOrder() {
    assertEquals(MethodRegistry.keys(), Stream.of(Method.values()).map(Method::key).toList());
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void everyMethodHasAnOp(Method method) {
    String name =
        Pattern.compile("-(.)")
            .matcher(method.key())
            .replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT));
    assertEquals(
        2, Stream.of(Inpaint.class.getMethods()).filter(op -> op.getName().equals(name)).count());
  }
}
