package dev.turnpike.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;

/** Queries to a Prometheus on loopback. */
record Prometheus(int port) {
  /** The value of each series; none while it is not yet up. */
  List<Double> query(String expression) {
    String body =
        get("127.0.0.1:" + port + "/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8));
    if (!body.startsWith("{")) {
      return List.of();
    }
    assertThat(body).as(expression).contains("\"status\":\"success\"");
    return Shell.json(body).getAsJsonObject("data").getAsJsonArray("result").asList().stream()
        .map(series -> series.getAsJsonObject().getAsJsonArray("value").get(1).getAsDouble())
        .toList();
  }

  void await(String expression) {
    Shell.await(expression, () -> !query(expression).isEmpty());
  }

  /** Nothing if the server does not answer. */
  static String get(String address) {
    HttpRequest request = HttpRequest.newBuilder(URI.create("http://" + address)).build();
    return HttpClient.newHttpClient()
        .sendAsync(request, HttpResponse.BodyHandlers.ofString())
        .thenApply(HttpResponse::body)
        .exceptionally(error -> "")
        .join();
  }
}
