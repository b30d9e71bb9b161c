package dev.turnpike.cli.engine;

import com.google.gson.JsonElement;
import dev.turnpike.cli.output.ResultFlags;
import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.cli.remote.Summaries;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.net.Tls;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.solver.Job;
import dev.turnpike.v1.DeleteJobsRequest;
import dev.turnpike.v1.JobRequest;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.ListWorkersRequest;
import dev.turnpike.v1.SubmitJobRequest;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The client's calls to a master, which is reached as the commands reach it, but by the client's
 * environment.
 */
final class MasterCalls {
  private MasterCalls() {}

  static Object serve(Call call) {
    call.onCancel(Thread.currentThread()::interrupt);
    try (MasterClient client = new MasterClient(connection(call), call.flag("patient"))) {
      return switch (call.text("call")) {
        case "submit" -> Summaries.fields(submit(call, client));
        case "status" -> Summaries.fields(client.call(stub -> stub.getJob(job(call))));
        case "cancel" -> Summaries.fields(client.call(stub -> stub.cancelJob(job(call))));
        case "delete" ->
            client
                .call(
                    stub ->
                        stub.deleteJobs(
                            DeleteJobsRequest.newBuilder().addIds(call.text("job")).build()))
                .getIdsList();
        case "result" -> result(call, client);
        case "jobs" -> client.jobs(Integer.MAX_VALUE).stream().map(Summaries::fields).toList();
        case "workers" ->
            client
                .call(stub -> stub.listWorkers(ListWorkersRequest.getDefaultInstance()))
                .getWorkersList()
                .stream()
                .map(Summaries::workerFields)
                .toList();
        default -> throw new IllegalArgumentException("no call " + call.text("call"));
      };
    }
  }

  private static Connection connection(Call call) {
    Map<String, String> environment = call.texts("environment");
    Function<String, @Nullable Path> file =
        name ->
            Optional.ofNullable(environment.get("TURNPIKE_TLS_" + name))
                .map(call.folder()::resolve)
                .orElse(null);
    Optional<AccessToken> given =
        call.find("token")
            .map(token -> new AccessToken(token.getAsString(), "the argument 'token'"));
    return new Connection(
        Address.parse("master", environment.getOrDefault("TURNPIKE_MASTER", Address.LOOPBACK)),
        new Tls(file.apply("CERT"), file.apply("KEY"), file.apply("CA")),
        () -> given.or(() -> AccessToken.find(environment)));
  }

  private static JobRequest job(Call call) {
    return MasterClient.request(call.text("job"));
  }

  private static JobSummary submit(Call call, MasterClient client) {
    JobSpec spec = Specs.encode(call.study().job());
    Specs.requireSize(spec);
    SubmitJobRequest request =
        SubmitJobRequest.newBuilder()
            .setJob(spec)
            .setIdempotencyKey(call.text("key"))
            .setPriority(call.find("priority").map(JsonElement::getAsInt).orElse(0))
            .build();
    return client.call(stub -> stub.submitJob(request));
  }

  private static Object result(Call call, MasterClient client) {
    JobSummary summary = client.call(stub -> stub.getJob(job(call)));
    String id = summary.getId();
    Job job = Specs.decode(client.call(stub -> stub.getJobSpec(job(call))));
    ResultFlags output = call.output();
    output.prepare(job);
    if (!call.flag("so_far")) {
      client.follow(
          summary,
          update ->
              call.progress(
                  update.getEvaluations(),
                  update.getFeasible() ? update.getObjective() : Double.NaN,
                  update.getMessage()));
    }
    ResultDocument result =
        call.flag("so_far")
            ? client.resultSoFar(id).orElseGet(() -> client.result(id))
            : client.result(id);
    String evaluations = client.evaluations(id);
    output.saveEvaluations(() -> evaluations);
    output.save(result, () -> job);
    return Call.describe(result, job, evaluations);
  }
}
