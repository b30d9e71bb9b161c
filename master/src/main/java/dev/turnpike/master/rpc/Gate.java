package dev.turnpike.master.rpc;

import dev.turnpike.common.net.AccessToken;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.health.v1.HealthGrpc;

/** Refuses every call without the token, but for health checks, before any message is read. */
public record Gate(AccessToken token) implements ServerInterceptor {
  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    if (HealthGrpc.SERVICE_NAME.equals(call.getMethodDescriptor().getServiceName())
        || token.admits(headers.get(AccessToken.HEADER))) {
      return next.startCall(call, headers);
    }
    call.close(
        Status.UNAUTHENTICATED.withDescription(
            "send the master's token as the metadata 'authorization: Bearer TOKEN'"),
        new Metadata());
    return new ServerCall.Listener<>() {};
  }
}
