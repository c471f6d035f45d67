package lacuna.ops;

/** Whether channels inform each other. */
public enum Channels {
  /** Channels are restored together, so their edges line up. It suits RGB. */
  VECTORIAL,
  /** Each channel is restored on its own, so a fill cannot invent colocalisation. */
  SEPARATE
}
