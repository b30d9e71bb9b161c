package dev.turnpike.model;

/** What a name stands for in a model. */
public enum Role {
  PARAMETER,
  VARIABLE,
  INTEGER,
  CONTROL,
  /** The date of each period. */
  TIME,
  /** A column of the data. */
  DATA,
  STATE,
  EVENT,
  DEFINITION,
  REPORT;

  public boolean isDecision() {
    return this == VARIABLE || this == INTEGER || this == CONTROL;
  }
}
