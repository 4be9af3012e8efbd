package dev.inodium.nio.differential;

/** One use of the API. What it returns or throws is compared. */
record Operation(String name, Body body) {
  interface Body {
    Object run(World world, Dice dice) throws Exception;
  }

  interface Effect {
    void run(World world, Dice dice) throws Exception;
  }

  static Operation ask(String name, Body body) {
    return new Operation(name, body);
  }

  static Operation act(String name, Effect effect) {
    return new Operation(
        name,
        (world, dice) -> {
          effect.run(world, dice);
          return "done";
        });
  }

  @Override
  public String toString() {
    return name;
  }
}
