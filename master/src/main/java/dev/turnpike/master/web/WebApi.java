package dev.turnpike.master.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageOrBuilder;
import com.google.protobuf.util.JsonFormat;
import dev.turnpike.common.report.ReportPage;
import dev.turnpike.common.report.ReportView;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.ResultReader;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.jobs.Jobs;
import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.run.Methods;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Method;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.ListWorkersResponse;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The web page's routes. Jobs and workers travel as the JSON form of their protocol buffers. */
public final class WebApi {
  private static final int PAGE = 50;

  private final Jobs jobs;
  private final Supplier<ListWorkersResponse> workers;

  public WebApi(Jobs jobs, Supplier<ListWorkersResponse> workers) {
    this.jobs = jobs;
    this.workers = workers;
  }

  /** Empty if there is no such route. */
  Optional<ResponseBody> answer(String verb, String path, String body) throws IOException {
    String id = path.replaceFirst("^[^/]*/?([^/]*).*", "$1");
    return Optional.ofNullable(
        switch (verb + " " + path.replaceFirst("/[^/]+", "/*")) {
          case "GET jobs", "GET jobs-before/*" -> message(jobs.list(PAGE, id));
          case "GET jobs/*" -> message(jobs.get(id));
          case "GET jobs/*/result.json" -> new ResponseBody("application/json", jobs.result(id));
          case "GET jobs/*/report" ->
              ResponseBody.json(
                  ReportView.of(result(id), Specs.decode(jobs.spec(id)), jobs.evaluations(id)));
          case "GET jobs/*/report.html" ->
              ResponseBody.of(
                  "text/html",
                  ReportPage.html(result(id), Specs.decode(jobs.spec(id)), jobs.evaluations(id)));
          case "GET workers" -> message(workers.get());
          case "GET catalog" -> catalog();
          case "POST check" -> parameters(jobs.check(spec(body)));
          case "POST jobs" -> message(jobs.submit(spec(body), ""));
          case "POST jobs/*/cancel" -> message(jobs.cancel(id));
          default -> null;
        });
  }

  private ResultDocument result(String id) throws IOException {
    try (Reader json = new InputStreamReader(jobs.result(id), UTF_8)) {
      return ResultReader.read(json);
    }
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
                                "name",
                                model.name(),
                                "summary",
                                model.summary(),
                                "text",
                                model.text()))
                    .toList(),
            "methods", Methods.all().stream().map(Method::fields).toList()));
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

  private static JobSpec spec(String json) {
    try {
      JobSpec.Builder spec = JobSpec.newBuilder();
      JsonFormat.parser().merge(json, spec);
      return spec.build();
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
