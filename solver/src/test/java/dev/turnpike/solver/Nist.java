package dev.turnpike.solver;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.ModelSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The nonlinear regressions of NIST's Statistical Reference Datasets, as models. */
final class Nist {
  private static final Pattern PARAMETER =
      Pattern.compile("(?m)^ *(b\\d) = +(\\S+) +(\\S+) +(\\S+) +(\\S+)\\s*$");

  private final String text;

  Nist(Path file) throws IOException {
    text = Files.readString(file).replace("\r", "");
  }

  /** The rounded parameters of Lanczos1 cannot reach its certified 1.4e-25. */
  boolean isMetBy(double squares) {
    double certified = Double.parseDouble(found("Residual Sum of Squares: +(\\S+)"));
    return certified < 1e-20 ? squares <= 1e-20 : Math.abs(squares / certified - 1) <= 1e-6;
  }

  Map<String, Double> certifiedErrors() {
    return PARAMETER
        .matcher(text)
        .results()
        .collect(Collectors.toMap(row -> row.group(1), row -> Double.parseDouble(row.group(5))));
  }

  /** Each box reaches {@code factor} times the certified value, on its side of 0 or on both. */
  ModelSource model(double factor, boolean bothSides) {
    String variables =
        PARAMETER
            .matcher(text)
            .results()
            .map(
                row -> {
                  double far = factor * Double.parseDouble(row.group(4));
                  double near = bothSides ? -far : 0;
                  return "variable "
                      + row.group(1)
                      + " in ["
                      + Math.min(near, far)
                      + ", "
                      + Math.max(near, far)
                      + "]\n";
                })
            .collect(Collectors.joining());
    String[] sides =
        found("(?s)\n +((?:log\\[y]|y) += .*?)\\+ +e *\n")
            .replace("**", "^")
            .replace('[', '(')
            .replace(']', ')')
            .replace("arctan", "atan")
            .replaceAll("\\s+", " ")
            .split("=", -1);
    String rows =
        text.substring(text.lastIndexOf("Data:") + 5)
            .lines()
            .map(line -> line.strip().replaceAll(" +", ","))
            .collect(Collectors.joining("\n"));
    return new ModelSource(
            "nist",
            "data \"rows\"\n"
                + variables
                + "minimize sum(("
                + sides[0]
                + " - ("
                + sides[1]
                + "))^2)")
        .withData(new DataFile("rows", rows));
  }

  private String found(String pattern) {
    return Pattern.compile(pattern).matcher(text).results().findFirst().orElseThrow().group(1);
  }
}
