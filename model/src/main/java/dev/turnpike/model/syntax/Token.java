package dev.turnpike.model.syntax;

import dev.turnpike.model.text.Span;

/** A word, number, quoted text or symbol. Symbols are in their plain ASCII form. */
record Token(Kind kind, String text, Span span) {
  enum Kind {
    WORD,
    NUMBER,
    QUOTED,
    SYMBOL,
    END
  }

  boolean is(String wordOrSymbol) {
    return kind != Kind.QUOTED && text.equals(wordOrSymbol);
  }

  /** The token as an error message names it. */
  String shown() {
    return switch (kind) {
      case END -> "the end of the line";
      case QUOTED -> "a quoted description";
      default -> "'" + span.text() + "'";
    };
  }
}
