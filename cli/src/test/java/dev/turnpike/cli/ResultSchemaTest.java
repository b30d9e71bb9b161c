package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.cli.remote.SubmitTime;
import dev.turnpike.cli.remote.Summaries;
import dev.turnpike.common.net.Tls;
import dev.turnpike.common.wire.Json;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.ResultReader;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.findings.Approximation;
import dev.turnpike.model.findings.AtBounds;
import dev.turnpike.model.findings.Bands;
import dev.turnpike.model.findings.Branches;
import dev.turnpike.model.findings.FeedbackRule;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.findings.Hazards;
import dev.turnpike.model.findings.LatticeSize;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.findings.ObjectiveValues;
import dev.turnpike.model.findings.Payoffs;
import dev.turnpike.model.findings.StandardErrorReport;
import dev.turnpike.model.findings.WorldStates;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.findings.Accuracy;
import dev.turnpike.solver.findings.AnnealingRounds;
import dev.turnpike.solver.findings.BeyondBox;
import dev.turnpike.solver.findings.ComparisonReport;
import dev.turnpike.solver.findings.EquilibriumCheck;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.findings.FinalPopulation;
import dev.turnpike.solver.findings.Front;
import dev.turnpike.solver.findings.Iterates;
import dev.turnpike.solver.findings.LocalOptima;
import dev.turnpike.solver.findings.Noise;
import dev.turnpike.solver.findings.PerfectInformation;
import dev.turnpike.solver.findings.Polish;
import dev.turnpike.solver.findings.ReducedSystem;
import dev.turnpike.solver.findings.Restarts;
import dev.turnpike.solver.findings.SolvedWith;
import dev.turnpike.solver.findings.SteadyStateApproach;
import dev.turnpike.solver.findings.SteadyStates;
import dev.turnpike.solver.findings.SweepCounts;
import dev.turnpike.solver.findings.TimeGrid;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the schema in the manual against real results of every kind. */
class ResultSchemaTest {
  private static final String SWEEP = "run ../examples/dice/1994-sweep.yaml --method local";
  private static final String PATH = "run regulator --method local";
  private static final List<String> COMMANDS =
      List.of(
          SWEEP,
          PATH,
          "run judge --option standard_errors=true",
          "run judge --method de --evaluations 500 --option export=true",
          "run judge --method annealing",
          "run judge --method multistart --option polish=true",
          "run lucas",
          "run dice-1994-hazard --set horizon=9 --option branches=all",
          "run ../examples/recursive/rbc.model",
          "run ../solver/src/test/resources/models/cournot.model",
          "run ../examples/dice/2016r-front.model --method nsga2 --option generations=2",
          "run ../solver/src/test/resources/models/shallow-lake.model --method local",
          "run ../solver/src/test/resources/models/coarse-step.model",
          "run ../solver/src/test/resources/models/pick-one.model",
          "run ../examples/growth/regulator-optimized.yaml",
          "run ../examples/feedback/1-kink.model --method policy-iteration",
          "run ../examples/dice/1994-uncertain.yaml --method local",
          "run climate-economy --method srsp",
          "run ../solver/src/test/resources/models/far-away.model --method de --option reach=1",
          "compare judge --methods de,local --runs 2 --evaluations 500",
          "eval judge --at theta1=1 theta2=1");
  private static final List<String> TROUBLED_MODELS =
      List.of(
          "variable x in [0, 1]\nminimize (x + 1)^2\nrequire x >= 2",
          "variable x in [0, 1]\nminimize log(x - 2)",
          "variable x\nminimize x");
  private static final List<Class<? extends Finding>> FINDINGS =
      List.of(
          AtBounds.class,
          Bands.class,
          BeyondBox.class,
          FeedbackRule.class,
          LatticeSize.class,
          ObjectiveName.class,
          StandardErrorReport.class,
          WorldStates.class,
          Accuracy.class,
          AnnealingRounds.class,
          ComparisonReport.class,
          EquilibriumCheck.class,
          FinalPopulation.class,
          Iterates.class,
          LocalOptima.class,
          Noise.class,
          PerfectInformation.class,
          Polish.class,
          ReducedSystem.class,
          Restarts.class,
          Evidence.class,
          SolvedWith.class,
          SteadyStates.class,
          SteadyStateApproach.class,
          SubmitTime.class,
          Hazards.class,
          Branches.class,
          Approximation.class,
          Payoffs.class,
          ObjectiveValues.class,
          Front.class,
          SweepCounts.class,
          TimeGrid.class);

  private static final Map<String, String> RESULTS = new LinkedHashMap<>();
  private static String schemaText;
  private static Schema schema;

  @BeforeAll
  static void solve(@TempDir Path folder) throws IOException {
    schemaText = Files.readString(Path.of("../docs/result.schema.json"));
    schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12).getSchema(schemaText);
    for (String command : COMMANDS) {
      RESULTS.put(command, printed(Outcome.of(List.of(command.split(" ")), "--json")));
    }
    for (String text : TROUBLED_MODELS) {
      Path model = Files.writeString(folder.resolve("troubled.model"), text);
      RESULTS.put(
          text, printed(Outcome.of("run", model, "--option", "standard_errors=true", "--json")));
    }
    Path noisy = Files.writeString(folder.resolve("noisy.model"), Simulator.MODEL);
    RESULTS.put(
        "noisy",
        printed(
            Outcome.of(
                "run",
                noisy,
                "--evaluations=100",
                "--json",
                "--program",
                "simulator=" + Simulator.command("noisy"))));
    RESULTS.put(
        "error",
        Json.text(new ResultDocument("7", "name", "auto", 1, Result.ofError("why")).fields()));
    RESULTS.put("running", soFar(folder.resolve("store")));
    RESULTS.put("stored", Files.readString(Path.of("src/test/resources/stores/1/out/result.json")));
  }

  @Test
  void everyKindOfResultIsValid() {
    RESULTS.forEach((name, json) -> assertThat(faults(json)).as(name).isEmpty());
  }

  @Test
  void everyFieldOfTheSchemaOccurs() {
    Set<String> described =
        JsonParser.parseString(schemaText)
            .getAsJsonObject()
            .getAsJsonObject("$defs")
            .getAsJsonObject("outcome")
            .getAsJsonObject("properties")
            .keySet();
    assertThat(RESULTS.keySet().stream().flatMap(name -> parsed(name).keySet().stream()))
        .containsAll(described);
  }

  @Test
  void aFieldThatTheSchemaLacksIsAFault() {
    JsonObject atTheTop = parsed(PATH);
    atTheTop.addProperty("surprise", 1);
    JsonObject inAFinding = parsed(PATH);
    inAFinding.getAsJsonObject("accuracy").addProperty("surprise", 1);
    JsonObject inARun = parsed(SWEEP);
    inARun.getAsJsonArray("runs").get(0).getAsJsonObject().addProperty("surprise", 1);
    for (JsonObject result : List.of(atTheTop, inAFinding, inARun)) {
      assertThat(faults(result.toString())).anyMatch(fault -> fault.contains("surprise"));
    }
  }

  @Test
  void findingsAreReadBackWholeFromJson() throws IOException {
    for (String json : RESULTS.values()) {
      Map<String, Object> details = ResultReader.read(new StringReader(json)).result().details();
      List<Finding> findings =
          FINDINGS.stream()
              .<Finding>flatMap(type -> Findings.find(details, type).stream())
              .toList();
      assertThat(JsonParser.parseString(Json.text(Findings.encode(findings))))
          .isEqualTo(JsonParser.parseString(Json.text(details)));
    }
  }

  private static String soFar(Path store) {
    try (Cluster cluster = new Cluster(store);
        MasterClient client = new MasterClient(cluster.connection(Tls.NONE, Cluster.TOKEN))) {
      cluster.addWorker(1);
      String id =
          cluster.submit(
              Job.of(ModelSource.builtIn("dice-1994"))
                  .method("de")
                  .option("variant", "de2")
                  .option("tolerance", "0"));
      Await.until("it is under way", () -> cluster.summary(id).getEvaluations() > 0);
      return Json.text(
          Summaries.withSubmitTime(client.resultSoFar(id).orElseThrow(), cluster.summary(id))
              .fields());
    }
  }

  private static String printed(Outcome outcome) {
    assertThat(outcome.out()).as(outcome.err()).startsWith("{");
    return outcome.out();
  }

  private static JsonObject parsed(String name) {
    return JsonParser.parseString(RESULTS.get(name)).getAsJsonObject();
  }

  private static List<String> faults(String json) {
    return schema.validate(json, InputFormat.JSON).stream().map(Object::toString).toList();
  }
}
