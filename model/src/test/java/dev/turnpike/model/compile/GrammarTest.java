package dev.turnpike.model.compile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.model.syntax.Parser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Keeps the editors' grammar in step with the language. */
class GrammarTest {
  private static Pattern rule(String scope) throws IOException {
    Matcher rule =
        Pattern.compile(scope + "\\.turnpike\",\\s*\"match\": \"(.*)\"")
            .matcher(Files.readString(Path.of("../editors/turnpike/turnpike.tmLanguage.json")));
    assertThat(rule.find()).isTrue();
    return Pattern.compile(rule.group(1).replace("\\\\", "\\"));
  }

  @Test
  void everyStatementWordIsColouredUnlessItNamesAQuantity() throws IOException {
    Pattern rule = rule("keyword.control");
    assertThat(Parser.statementWords())
        .allMatch(word -> rule.matcher(word + " x").find())
        .noneMatch(word -> rule.matcher(word + " = 1").find());
  }

  @Test
  void everyFunctionIsColouredWhereItIsCalled() throws IOException {
    Pattern rule = rule("support.function");
    assertThat(Scope.functionNames())
        .allMatch(name -> rule.matcher(name + "(x)").find())
        .noneMatch(name -> rule.matcher(name + " * (x)").find());
  }
}
