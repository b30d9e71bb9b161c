package dev.turnpike.master.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.turnpike.common.wire.Json;
import java.io.ByteArrayInputStream;
import java.io.InputStream;

/** The body of an HTTP response, and its media type. */
record ResponseBody(String type, InputStream body) {
  static ResponseBody of(String type, String text) {
    return new ResponseBody(type, new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  static ResponseBody json(Object tree) {
    return of("application/json", Json.line(tree));
  }
}
