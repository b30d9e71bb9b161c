package dev.turnpike.model.random;

/**
 * The source of a family of random streams. Each stream is named by its purpose and a number, such
 * as a generation, so none has a state to save and none depends on who draws from another.
 */
public record Seed(long value) {
  public Seed derive(String purpose, long number) {
    return new Seed(
        RandomStream.mix(RandomStream.mix(RandomStream.mix(value) + purpose.hashCode()) + number));
  }

  public RandomStream stream(String purpose, long number) {
    return new RandomStream(derive(purpose, number).value);
  }
}
