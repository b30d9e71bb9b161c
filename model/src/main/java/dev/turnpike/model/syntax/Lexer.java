package dev.turnpike.model.syntax;

import dev.turnpike.model.syntax.Token.Kind;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a model's text into the tokens of each statement. */
final class Lexer {
  private static final List<String> SYMBOLS =
      List.of(
          "..", "<=", ">=", "==", "!=", "<", ">", "=", "+", "-", "*", "/", "^", "(", ")", "[", "]",
          ",", "~");
  private static final Map<Character, String> TYPESET =
      Map.of('×', "*", '·', "*", '⋅', "*", '∗', "*", '÷', "/", '≤', "<=", '≥', ">=", '≠', "!=");
  private static final String QUOTES = "\"“”„";
  private static final Pattern NUMBER =
      Pattern.compile("(\\d+(\\.(?!\\.)\\d*)?|\\.\\d+)([eE][+" + Numbers.MINUS_SIGNS + "-]?\\d+)?");

  private final String file;
  private final int lineNumber;
  private final String line;
  private int at;

  private Lexer(String file, int lineNumber, String line) {
    this.file = file;
    this.lineNumber = lineNumber;
    this.line = line;
  }

  /** One list for each statement. A line indented beyond the first one continues the one above. */
  static List<List<Token>> statements(String file, String text) {
    List<List<Token>> statements = new ArrayList<>();
    int margin = Integer.MAX_VALUE;
    int lineNumber = 0;
    for (String line : text.lines().toList()) {
      List<Token> tokens = new Lexer(file, ++lineNumber, line).tokens();
      if (tokens.isEmpty()) {
        continue;
      }
      int column = tokens.get(0).span().column();
      if (column > margin) {
        statements.get(statements.size() - 1).addAll(tokens);
      } else {
        margin = column;
        statements.add(tokens);
      }
    }
    return statements;
  }

  private List<Token> tokens() {
    List<Token> tokens = new ArrayList<>();
    if (line.stripLeading().startsWith("s.t.")) {
      at = line.indexOf('s');
      throw span("s.t.".length())
          .error("'s.t.' is not part of the model language", ForeignForms.CONSTRAINT);
    }
    while (at < line.length() && line.charAt(at) != '#') {
      if (isBlank(line.charAt(at))) {
        at++;
      } else {
        tokens.add(token());
      }
    }
    return tokens;
  }

  private Token token() {
    if (Character.isLetter(line.codePointAt(at)) || line.charAt(at) == '_') {
      return word();
    }
    if (QUOTES.indexOf(line.charAt(at)) >= 0) {
      return quoted();
    }
    Matcher number = NUMBER.matcher(line).region(at, line.length());
    return number.lookingAt() ? take(Kind.NUMBER, number.group(), number.end() - at) : symbol();
  }

  private Token word() {
    int end = at;
    while (end < line.length() && continuesWord(line.codePointAt(end))) {
      end += Character.charCount(line.codePointAt(end));
    }
    return take(Kind.WORD, Names.canonical(line.substring(at, end)), end - at);
  }

  private Token quoted() {
    boolean straight = line.charAt(at) == '"' && line.indexOf('"', at + 1) >= 0;
    for (int end = at + 1; end < line.length(); end++) {
      if (straight ? line.charAt(end) == '"' : QUOTES.indexOf(line.charAt(end)) >= 0) {
        return take(Kind.QUOTED, line.substring(at + 1, end), end + 1 - at);
      }
    }
    throw span(line.length() - at)
        .error("this quote is never closed", "End it with \" on the same line.");
  }

  private Token symbol() {
    char first = line.charAt(at);
    for (Map.Entry<String, String> foreign : ForeignForms.SYMBOLS) {
      if (line.startsWith(foreign.getKey(), at)) {
        throw span(foreign.getKey().length())
            .error(
                "'" + foreign.getKey() + "' is not part of the model language", foreign.getValue());
      }
    }
    String plain = Numbers.MINUS_SIGNS.indexOf(first) >= 0 ? "-" : TYPESET.get(first);
    if (plain != null) {
      return take(Kind.SYMBOL, plain, 1);
    }
    for (String symbol : SYMBOLS) {
      if (line.startsWith(symbol, at)) {
        return take(Kind.SYMBOL, symbol, symbol.length());
      }
    }
    int character = line.codePointAt(at);
    String shown =
        Character.isISOControl(character) ? "" : "'" + Character.toString(character) + "' ";
    throw span(1)
        .error(
            String.format(Locale.ROOT, "unexpected character %s(U+%04X)", shown, character),
            "Remove it. A model is a plain text file, and its operators are + - * / ^.");
  }

  private Token take(Kind kind, String text, int length) {
    Token token = new Token(kind, text, span(length));
    at += length;
    return token;
  }

  private Span span(int length) {
    return new Span(file, lineNumber, at + 1, length, line);
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || Character.getType(c) == Character.FORMAT;
  }

  private static boolean continuesWord(int c) {
    boolean subscript = c >= '₀' && c <= '₉';
    return Character.isLetterOrDigit(c)
        || c == '_'
        || subscript
        || Character.getType(c) == Character.NON_SPACING_MARK
        || Character.getType(c) == Character.COMBINING_SPACING_MARK;
  }
}
