package dev.turnpike.master.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.MessageOrBuilder;
import com.google.protobuf.util.JsonFormat;
import dev.turnpike.common.report.ReportPage;
import dev.turnpike.common.report.ReportView;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.ResultReader;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.access.Access;
import dev.turnpike.master.access.Permission;
import dev.turnpike.master.jobs.Admissions;
import dev.turnpike.master.jobs.Jobs;
import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.run.Methods;
import dev.turnpike.solver.run.Study;
import dev.turnpike.v1.DeleteJobsRequest;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.ListWorkersResponse;
import dev.turnpike.v1.SubmitJobRequest;
import dev.turnpike.v1.TokenSummary;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** The web page's routes. Jobs and workers travel as the JSON form of their protocol buffers. */
public final class WebApi {
  private static final int PAGE = 50;

  /** Read only once the caller has been admitted. */
  interface Body {
    String read() throws IOException;
  }

  /** {@code id} is the part of the path that a star stands for. */
  private record Request(TokenSummary caller, String id, Body body) {}

  private interface Handler {
    ResponseBody answer(Request request) throws IOException;
  }

  private record Route(Permission permission, Handler handler) {}

  private final Access access;
  private final Jobs jobs;
  private final Map<String, Route> routes = new HashMap<>();

  public WebApi(
      Access access, Jobs jobs, Admissions admissions, Supplier<ListWorkersResponse> workers) {
    this.access = access;
    this.jobs = jobs;
    forUsers("GET me", request -> message(request.caller()));
    forUsers("GET jobs", request -> message(jobs.list(request.caller(), PAGE, "")));
    forUsers(
        "GET jobs-before/*", request -> message(jobs.list(request.caller(), PAGE, request.id())));
    forUsers("GET workers", request -> message(workers.get()));
    forUsers("GET catalog", request -> catalog());
    forUsers(
        "POST check",
        request -> parameters(admissions.check(request.caller().getName(), spec(request))));
    forUsers(
        "POST jobs",
        request ->
            message(
                admissions.submit(
                    request.caller(),
                    SubmitJobRequest.newBuilder().setJob(spec(request)).build())));
    forUsers(
        "POST submissions",
        request ->
            message(
                admissions.submit(
                    request.caller(), parse(request, SubmitJobRequest.newBuilder()).build())));
    forOwner("GET jobs/*", request -> message(jobs.get(request.id())));
    forOwner("GET jobs/*/history", request -> history(request.id()));
    forOwner(
        "GET jobs/*/result.json",
        request -> new ResponseBody("application/json", jobs.result(request.id())));
    forOwner(
        "GET jobs/*/report",
        request ->
            ResponseBody.json(
                ReportView.of(
                    result(request.id()), job(request.id()), jobs.evaluations(request.id()))));
    forOwner(
        "GET jobs/*/report.html",
        request ->
            ResponseBody.of(
                "text/html",
                ReportPage.html(
                    result(request.id()), job(request.id()), jobs.evaluations(request.id()))));
    forOwner("POST jobs/*/cancel", request -> message(jobs.cancel(request.id())));
    forOwner(
        "POST jobs/*/delete",
        request ->
            message(
                jobs.delete(
                    request.caller(),
                    DeleteJobsRequest.newBuilder().addIds(request.id()).build())));
  }

  private void forUsers(String route, Handler handler) {
    routes.put(route, new Route(Permission.USE, handler));
  }

  private void forOwner(String route, Handler handler) {
    routes.put(route, new Route(Permission.OWN_JOBS, handler));
  }

  public Set<String> routes() {
    return routes.keySet();
  }

  /** Empty if there is no such route. */
  Optional<ResponseBody> answer(TokenSummary caller, String verb, String path, Body body)
      throws IOException {
    Route route = routes.get(verb + " " + path.replaceFirst("/[^/]+", "/*"));
    if (route == null) {
      return Optional.empty();
    }
    String id = path.contains("/") ? path.split("/", -1)[1] : "";
    access.require(caller, route.permission(), List.of(id));
    return Optional.of(route.handler().answer(new Request(caller, id, body)));
  }

  private Job job(String id) {
    return Specs.decode(jobs.spec(id));
  }

  private ResultDocument result(String id) throws IOException {
    try (Reader json = new InputStreamReader(jobs.resultSoFar(id), UTF_8)) {
      return ResultReader.read(json);
    }
  }

  private ResponseBody history(String id) {
    return ResponseBody.json(
        jobs.history(id).stream()
            .filter(step -> step.violation() <= Score.TOLERANCE)
            .map(step -> Map.of("x", step.evaluations(), "y", step.objective()))
            .toList());
  }

  private static ResponseBody catalog() {
    return ResponseBody.json(
        Map.of(
            "models",
            ModelSource.builtInNames().stream()
                .map(ModelSource::builtIn)
                .map(
                    model ->
                        Map.of(
                            "name", model.name(), "summary", model.summary(), "text", model.text()))
                .toList(),
            "methods",
            Methods.all().stream().map(Method::fields).toList()));
  }

  private static ResponseBody parameters(Study study) {
    return ResponseBody.json(
        study.instance().parameters().stream()
            .map(
                each ->
                    Map.of(
                        "name",
                        each.name(),
                        "value",
                        Numbers.exact(each.value()),
                        "description",
                        each.description()))
            .toList());
  }

  private static JobSpec spec(Request request) throws IOException {
    return parse(request, JobSpec.newBuilder()).build();
  }

  private static <B extends Message.Builder> B parse(Request request, B builder)
      throws IOException {
    try {
      JsonFormat.parser().merge(request.body().read(), builder);
      return builder;
    } catch (InvalidProtocolBufferException e) {
      throw new InputException(
          "job",
          Specs.shortened(String.valueOf(e.getMessage())),
          "Check the numbers that were entered.");
    }
  }

  private static ResponseBody message(MessageOrBuilder message)
      throws InvalidProtocolBufferException {
    return ResponseBody.of(
        "application/json", JsonFormat.printer().alwaysPrintFieldsWithNoPresence().print(message));
  }
}
