package dev.turnpike.master.rpc;

import dev.turnpike.common.net.AccessToken;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.health.v1.HealthGrpc;

/** Rejects calls that lack the token, before any message is read. Health checks are exempt. */
public record TokenInterceptor(AccessToken token) implements ServerInterceptor {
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
