package dev.turnpike.model;

/** A fault in what the user wrote. The message names the place, the cause and a remedy. */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String place;
  private final String problem;
  private final String remedy;

  /**
   * Describes a fault.
   *
   * @param place a position in a file, a flag, or a job's field such as {@code set.rho}
   * @param problem what is wrong, with the offending text
   * @param remedy what to do about it, as a sentence
   */
  public InputException(String place, String problem, String remedy) {
    super(place + ": " + problem + "\n" + remedy);
    this.place = place;
    this.problem = problem;
    this.remedy = remedy;
  }

  public String place() {
    return place;
  }

  public String problem() {
    return problem;
  }

  public String remedy() {
    return remedy;
  }
}
