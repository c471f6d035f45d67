package lacuna.testing.imagej;

import java.io.Serializable;
import java.util.List;

/**
 * What ImageJ did with a request.
 *
 * @param value what the macro or the action returned, or an empty text
 * @param log what was printed
 * @param errors each message that the user was shown, and each exception
 */
public record RequestOutcome(String value, String log, List<String> errors)
    implements Serializable {}
