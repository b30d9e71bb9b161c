package dev.turnpike.master.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.turnpike.common.Resources;
import dev.turnpike.common.report.ReportPage;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.access.Tokens;
import dev.turnpike.master.errors.RefusedException;
import dev.turnpike.master.store.StoreException;
import dev.turnpike.model.InputException;
import dev.turnpike.v1.TokenSummary;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves the page's files to anyone, and its data only with a token. The token travels in a header
 * and never in a cookie, so no other site can make a browser send it.
 */
public final class WebPage implements HttpHandler {
  private static final Logger LOG = LoggerFactory.getLogger(WebPage.class);
  private static final String API = "/api/";
  private static final List<String> OWN_FILES =
      List.of("index.html", "app.js", "jobs.js", "workers.js", "submit.js");
  private static final Map<String, String> TYPES =
      Map.of("html", "text/html", "js", "text/javascript", "css", "text/css");
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
          "X-Content-Type-Options",
          "nosniff",
          "Referrer-Policy",
          "no-referrer",
          "Cache-Control",
          "no-store");

  private final Tokens tokens;
  private final WebApi api;
  private final OptionalInt httpsPort;

  /**
   * A master with TLS must not take a token in the clear, so beyond loopback its plain page points
   * to {@code httpsPort}.
   */
  public WebPage(Tokens tokens, WebApi api, OptionalInt httpsPort) {
    this.tokens = tokens;
    this.api = api;
    this.httpsPort = httpsPort;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      try {
        route(exchange, Objects.requireNonNullElse(exchange.getRequestURI().getPath(), "/"));
      } catch (InputException e) {
        refuse(exchange, 400, e.getMessage());
      } catch (RefusedException e) {
        refuse(
            exchange,
            switch (e.kind()) {
              case PERMISSION_DENIED -> 403;
              case NOT_FOUND -> 404;
              case RESOURCE_EXHAUSTED -> 429;
              case ALREADY_EXISTS, FAILED_PRECONDITION -> 409;
            },
            e.getMessage());
      } catch (BodyTooLarge e) {
        refuse(
            exchange,
            413,
            "A job with its data can take at most " + (Specs.MOST_BYTES >> 20) + " MiB.");
      } catch (StoreException e) {
        refuse(exchange, 507, e.getMessage());
      } catch (RuntimeException e) {
        LOG.error("a request of the page failed", e);
        refuse(exchange, 500, "The master met a fault. Its log says more.");
      }
    }
  }

  private void route(HttpExchange exchange, String path) throws IOException {
    String site =
        Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Sec-Fetch-Site"), "none");
    Optional<TokenSummary> caller =
        tokens.identify(exchange.getRequestHeaders().getFirst("Authorization"));
    if (httpsPort.isPresent() && !exchange.getRemoteAddress().getAddress().isLoopbackAddress()) {
      String host =
          Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), "HOST")
              .replaceFirst(":\\d+$", "");
      String page = "https://" + host + ":" + httpsPort.getAsInt() + "/";
      exchange.getResponseHeaders().set("Location", page);
      refuse(
          exchange, path.equals("/") ? 307 : 403, "This master uses TLS. Its page is at " + page);
    } else if (!path.startsWith(API)) {
      send(exchange, file(path.equals("/") ? OWN_FILES.get(0) : path.substring(1)));
    } else if (!site.matches("none|same-origin")) {
      refuse(exchange, 403, "Requests from other sites are refused.");
    } else if (caller.isEmpty()) {
      exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
      refuse(exchange, 401, "That is not this master's token.");
    } else {
      send(
          exchange,
          api.answer(
              caller.get(),
              exchange.getRequestMethod(),
              path.substring(API.length()),
              () -> body(exchange)));
    }
  }

  private static String body(HttpExchange exchange) throws IOException {
    byte[] body = exchange.getRequestBody().readNBytes(Specs.MOST_BYTES + 1);
    if (body.length > Specs.MOST_BYTES) {
      throw new BodyTooLarge();
    }
    return new String(body, UTF_8);
  }

  private static final class BodyTooLarge extends IOException {
    private static final long serialVersionUID = 1;
  }

  private static Optional<ResponseBody> file(String name) {
    boolean shared = ReportPage.SCRIPTS.contains(name) || name.equals(ReportPage.STYLE);
    if (!shared && !OWN_FILES.contains(name)) {
      return Optional.empty();
    }
    return Optional.of(
        ResponseBody.of(
            requireNonNull(TYPES.get(name.substring(name.indexOf('.') + 1))),
            shared ? ReportPage.asset(name) : Resources.text(WebPage.class, name)));
  }

  private static void send(HttpExchange exchange, Optional<ResponseBody> answer)
      throws IOException {
    send(
        exchange,
        answer.isPresent() ? 200 : 404,
        answer.orElseGet(() -> ResponseBody.json(Map.of("error", "There is no such page."))));
  }

  private static void refuse(HttpExchange exchange, int status, @Nullable String reason)
      throws IOException {
    send(exchange, status, ResponseBody.json(Map.of("error", String.valueOf(reason))));
  }

  private static void send(HttpExchange exchange, int status, ResponseBody answer)
      throws IOException {
    boolean headOnly = exchange.getRequestMethod().equals("HEAD");
    HEADERS.forEach(exchange.getResponseHeaders()::set);
    exchange.getResponseHeaders().set("Content-Type", answer.type() + "; charset=utf-8");
    exchange.sendResponseHeaders(status, headOnly ? -1 : 0);
    try (InputStream body = answer.body()) {
      body.transferTo(headOnly ? OutputStream.nullOutputStream() : exchange.getResponseBody());
    }
  }
}
