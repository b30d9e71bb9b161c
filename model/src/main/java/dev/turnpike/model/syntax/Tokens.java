package dev.turnpike.model.syntax;

import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Token.Kind;
import dev.turnpike.model.text.Span;
import java.util.List;

/** A cursor over the tokens of one statement. */
final class Tokens {
  private final List<Token> tokens;
  private final Token end;
  private int at;

  Tokens(List<Token> tokens) {
    this.tokens = tokens;
    Span last = tokens.get(tokens.size() - 1).span();
    end =
        new Token(
            Kind.END,
            "",
            new Span(last.file(), last.line(), last.column() + last.length(), 1, last.source()));
  }

  Token peek() {
    return peek(0);
  }

  Token peek(int ahead) {
    return at + ahead < tokens.size() ? tokens.get(at + ahead) : end;
  }

  Token take() {
    Token token = peek();
    at++;
    return token;
  }

  /** Takes the next token if it is this word or symbol. */
  boolean accept(String text) {
    boolean found = peek().is(text);
    if (found) {
      at++;
    }
    return found;
  }

  void expect(String text, String remedy) {
    if (!accept(text)) {
      throw unexpected("'" + text + "'", remedy);
    }
  }

  /** From a token already taken to the last one taken. */
  Span since(Token first) {
    return first.span().through(tokens.get(at - 1).span());
  }

  InputException unexpected(String wanted, String remedy) {
    Token found = peek();
    boolean indented =
        at > 0
            && found.kind() == Kind.WORD
            && found.span().line() > tokens.get(at - 1).span().line();
    return found
        .span()
        .error(
            "expected " + wanted + " but found " + found.shown(),
            indented
                ? "An indented line continues the one above. To start a new statement, remove the indent."
                : remedy);
  }
}
