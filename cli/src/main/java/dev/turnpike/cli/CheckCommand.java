package dev.turnpike.cli;

import dev.turnpike.cli.input.JobFlags;
import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.output.Table;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.model.Decision;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.run.Study;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "check",
    description =
        "Check a model or a job file without solving it, and list what can be set and chosen.")
final class CheckCommand implements Callable<Integer> {
  @Mixin private JobFlags job = new JobFlags();

  @Override
  public Integer call() {
    Study study = job.study();
    Instance model = study.instance();
    int free = study.problem().space().box().dimension();
    StringBuilder text =
        new StringBuilder(
            study.job().model().name()
                + " is valid: "
                + (study.sweepsGrid() ? "a feedback rule" : count(free, "free decision")));
    text.append(model.periods() > 1 ? " over " + count(model.periods(), "period") : "")
        .append(", to ")
        .append(model.maximizes() ? "maximize.\n" : "minimize.\n");
    Table table = Table.ofText();
    for (Quantity parameter : model.parameters()) {
      table.row(
          "param",
          parameter.name(),
          "= " + Numbers.rounded(parameter.value(), 15),
          parameter.description());
    }
    for (Decision decision : model.decisions()) {
      double lowest = DoubleStream.of(decision.lower()).min().orElseThrow();
      double highest = DoubleStream.of(decision.upper()).max().orElseThrow();
      table.row(
          decision.role().name().toLowerCase(Locale.ROOT),
          decision.name(),
          "in [" + Numbers.rounded(lowest, 9) + ", " + Numbers.rounded(highest, 9) + "]",
          decision.description());
    }
    Terminal.print(text + "\n" + table.render("  "));
    Stream.concat(study.warnings().stream(), study.slips().stream())
        .forEach(warning -> Terminal.note("Warning: " + warning));
    return Exit.SOLVED;
  }

  private static String count(int number, String noun) {
    return Numbers.count(number) + " " + noun + (number == 1 ? "" : "s");
  }
}
