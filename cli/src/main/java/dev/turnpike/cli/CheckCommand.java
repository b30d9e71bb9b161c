package dev.turnpike.cli;

import dev.turnpike.cli.input.JobFlags;
import dev.turnpike.cli.input.MachineFlags;
import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.output.Table;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.common.wire.Json;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.model.Decision;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Criterion;
import dev.turnpike.model.problem.Response;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.tree.TreeInstance;
import dev.turnpike.solver.run.Study;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description =
        "Check a model or a job file without solving it, and list what can be set and chosen. With --program, try that at one point.")
final class CheckCommand implements Callable<Integer> {
  @Mixin private JobFlags job = new JobFlags();

  @Mixin private MachineFlags machine = new MachineFlags();

  @Option(
      names = "--digest",
      description =
          "Print only a hash of the job, which changes with any of its files or settings.")
  private boolean digest;

  @Override
  public Integer call() {
    Study study = job.study();
    if (digest) {
      Terminal.print(Specs.digest(Specs.encode(study.job())) + "\n");
      return Exit.SOLVED;
    }
    Instance model = study.instance();
    int free = study.problem().space().box().dimension();
    StringBuilder text =
        new StringBuilder(
            study.job().model().name()
                + " is valid: "
                + (study.sweepsGrid()
                    ? "a feedback rule"
                    : model instanceof TreeInstance tree
                        ? "a tree of " + count(tree.size(), "node")
                        : count(free, "free decision")));
    text.append(model.periods() > 1 ? " over " + count(model.periods(), "period") : "")
        .append(", " + purpose(model) + ".\n");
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
    if (!machine.programs().isEmpty()) {
      study.program().ifPresent(name -> tryProgram(name, study));
    }
    return Exit.SOLVED;
  }

  private static String purpose(Instance model) {
    List<Criterion> criteria = model.problem().criteria();
    if (criteria.isEmpty()) {
      return model.maximizes() ? "to maximize" : "to minimize";
    }
    return (model.problem().offers().contains(Capability.PLAYERS) ? "a game of " : "the front of ")
        + criteria.stream().map(Criterion::name).collect(Collectors.joining(", "));
  }

  private void tryProgram(String name, Study study) {
    double[] point = study.problem().space().box().guess();
    Terminal.note(
        "Trying the program '"
            + name
            + "' at "
            + Json.line(study.decisions(point))
            + ". One that stays running must flush each answer.");
    ProgramCall call = ProgramCall.at(point, study, machine);
    Response response = call.response();
    if (response.score().failed()) {
      throw new InputException(
          "--program " + name,
          call.complaint().isEmpty()
              ? "the model's own equations are undefined at this point"
              : call.complaint(),
          "An answer is JSON, as in {\"id\": 1, \"objective\": 0.5}, or from a program that is started for each point, one number. If only this point fails, give the model a guess.");
    }
    Terminal.print(
        "\nThe program '"
            + name
            + "' answered in "
            + Numbers.rounded(response.seconds(), 3)
            + " s: objective "
            + Numbers.exact(study.instance().signed(response.score().cost()))
            + ", "
            + count(response.constraints().length, "constraint")
            + ", "
            + count(response.residuals().length, "residual")
            + ".\n");
  }

  private static String count(int number, String noun) {
    return Numbers.count(number) + " " + noun + (number == 1 ? "" : "s");
  }
}
