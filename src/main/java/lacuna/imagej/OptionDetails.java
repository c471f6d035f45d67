package lacuna.imagej;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says more about a {@code @Parameter} field than SciJava can: its key, and its place in a dialog.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface OptionDetails {
  /** The key, where it cannot be the field's name in lower case. */
  String key() default "";

  /** Rows are sorted by this, and then stand as declared, a superclass's first. */
  int order() default 0;

  /** Whether the row waits behind "More options". */
  boolean advanced() default false;

  /** The keys of check boxes, one of which must be ticked for the row to count in a dialog. */
  String[] needs() default {};

  /** What the first choices mean, in plain words. A dialog shows them, and a macro may use them. */
  String[] meanings() default {};

  /** A few words to the right of a text field. */
  String unit() default "";

  /** Whether this image marks pixels, so that ROIs will do in its place. */
  boolean mask() default false;

  /** Whether this text is "all" or a list of methods, for which a dialog has check boxes. */
  boolean methods() default false;

  /** Whether this text is a list of kinds of defect, for which a dialog has check boxes. */
  boolean kinds() default false;

  /** Whether this says only where a result goes. The record of a job leaves such keys out. */
  boolean destination() default false;

  /** Whether this is a key but no row of the dialog. */
  boolean hidden() default false;

  /** Whether this is a row but no key. {@link LacunaCommand#translateRows} turns it into keys. */
  boolean dialogOnly() default false;

  /**
   * The command whose macro options this text holds. A dialog shows that command's rows instead.
   */
  Class<? extends LacunaCommand> optionsOf() default LacunaCommand.class;
}
