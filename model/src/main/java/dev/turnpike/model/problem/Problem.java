package dev.turnpike.model.problem;

/** A cost to minimize over a box, subject to constraints. Safe for many threads. */
public interface Problem {
  Space space();

  /** A new evaluator, with working memory of its own. */
  Evaluator evaluator();
}
