package dev.turnpike.worker.program;

import java.util.concurrent.CompletableFuture;

/** A program that needs no process of its own. */
public interface Callback {
  /** Takes a request, and gives its answer, each as the JSON that a program would see or write. */
  CompletableFuture<String> ask(String request);
}
