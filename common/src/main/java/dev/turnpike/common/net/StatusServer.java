package dev.turnpike.common.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.turnpike.common.Threads;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

/** The HTTP routes that need no token: {@code /metrics}, {@code /healthz} and {@code /readyz}. */
public final class StatusServer implements AutoCloseable {

  static {
    // Without a limit, a few clients that never finish a request would hold their threads for ever.
    System.setProperty("sun.net.httpserver.maxReqTime", "30");
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("http"));

  public StatusServer(InetSocketAddress address, Meters meters, BooleanSupplier ready)
      throws IOException {
    this(address, Tls.NONE, meters, ready);
  }

  /** Serves HTTPS if TLS is enabled. */
  public StatusServer(InetSocketAddress address, Tls tls, Meters meters, BooleanSupplier ready)
      throws IOException {
    server = tls.enabled() ? secure(address, tls) : HttpServer.create(address, 0);
    server.setExecutor(threads);
    server.createContext("/metrics", exchange -> answer(exchange, 200, meters.scrape()));
    server.createContext("/healthz", exchange -> answer(exchange, 200, "alive\n"));
    server.createContext(
        "/readyz",
        exchange -> {
          boolean isReady = ready.getAsBoolean();
          answer(exchange, isReady ? 200 : 503, isReady ? "ready\n" : "not ready\n");
        });
    server.start();
  }

  private static HttpsServer secure(InetSocketAddress address, Tls tls) throws IOException {
    SSLContext context = tls.context();
    HttpsServer server = HttpsServer.create(address, 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(context) {
          @Override
          public void configure(HttpsParameters connection) {
            SSLParameters parameters = context.getDefaultSSLParameters();
            parameters.setNeedClientAuth(tls.authority() != null);
            connection.setSSLParameters(parameters);
          }
        });
    return server;
  }

  /** Serves all other routes. The handler must check for the token itself. */
  public void serveRest(HttpHandler handler) {
    server.createContext("/", handler);
  }

  public int port() {
    return server.getAddress().getPort();
  }

  private static void answer(HttpExchange exchange, int status, String text) throws IOException {
    try (exchange) {
      byte[] body = text.getBytes(UTF_8);
      boolean headOnly = exchange.getRequestMethod().equals("HEAD");
      exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
      exchange.sendResponseHeaders(status, headOnly ? -1 : body.length);
      if (!headOnly) {
        exchange.getResponseBody().write(body);
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
