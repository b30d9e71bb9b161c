package dev.turnpike.master.rpc;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.net.AccessToken;
import dev.turnpike.master.access.Access;
import dev.turnpike.master.access.Permission;
import dev.turnpike.master.access.Tokens;
import dev.turnpike.v1.ContinueJobRequest;
import dev.turnpike.v1.DeleteJobsRequest;
import dev.turnpike.v1.JobRequest;
import dev.turnpike.v1.TokenSummary;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.health.v1.HealthGrpc;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Puts every call but health to {@link Access}: its role before any message is read, and then the
 * jobs that its request names.
 */
public record AccessInterceptor(Tokens tokens, Access access) implements ServerInterceptor {
  private static final Context.Key<TokenSummary> CALLER = Context.key("caller");

  /** By the call's own name. Any other is for admins. */
  private static final Map<String, Permission> PERMISSIONS =
      Map.ofEntries(
          Map.entry("SubmitJob", Permission.USE),
          Map.entry("ListJobs", Permission.USE),
          Map.entry("ListWorkers", Permission.USE),
          Map.entry("ServerReflectionInfo", Permission.USE),
          Map.entry("GetJob", Permission.OWN_JOBS),
          Map.entry("GetJobSpec", Permission.OWN_JOBS),
          Map.entry("WatchJob", Permission.OWN_JOBS),
          Map.entry("GetResult", Permission.OWN_JOBS),
          Map.entry("GetResultSoFar", Permission.OWN_JOBS),
          Map.entry("GetEvaluations", Permission.OWN_JOBS),
          Map.entry("CancelJob", Permission.OWN_JOBS),
          Map.entry("ContinueJob", Permission.OWN_JOBS),
          Map.entry("DeleteJobs", Permission.OWN_JOBS),
          Map.entry("Work", Permission.WORK));

  /** The token of the call that this thread is serving. */
  static TokenSummary caller() {
    return requireNonNull(CALLER.get());
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> original, Metadata headers, ServerCallHandler<Q, R> next) {
    if (HealthGrpc.SERVICE_NAME.equals(original.getMethodDescriptor().getServiceName())) {
      return next.startCall(original, headers);
    }
    AbortableCall<Q, R> call = new AbortableCall<>(original);
    String header = Objects.requireNonNullElse(headers.get(AccessToken.HEADER), "");
    TokenSummary caller = tokens.identify(header).orElse(null);
    if (caller == null) {
      call.abort(
          Status.UNAUTHENTICATED.withDescription(
              "send a token of this master as the metadata 'authorization: Bearer TOKEN'"));
      return new ServerCall.Listener<>() {};
    }
    Permission permission =
        PERMISSIONS.getOrDefault(
            original.getMethodDescriptor().getBareMethodName(), Permission.ADMINISTER);
    if (!admits(call, () -> access.require(caller, permission, List.of()))) {
      return new ServerCall.Listener<>() {};
    }
    ServerCall.Listener<Q> handler =
        Contexts.interceptCall(Context.current().withValue(CALLER, caller), call, headers, next);
    Runnable forget =
        tokens.onRemoval(
            header,
            () -> call.abort(Status.UNAUTHENTICATED.withDescription("the token was removed")));
    return new SimpleForwardingServerCallListener<Q>(handler) {
      @Override
      public void onMessage(Q request) {
        if (!call.wasAborted()
            && (permission != Permission.OWN_JOBS
                || admits(call, () -> access.require(caller, permission, jobsIn(request))))) {
          super.onMessage(request);
        }
      }

      @Override
      public void onHalfClose() {
        if (!call.wasAborted()) {
          super.onHalfClose();
        }
      }

      @Override
      public void onCancel() {
        forget.run();
        super.onCancel();
      }

      /** To its handler, a call that was ended here looks cancelled. */
      @Override
      public void onComplete() {
        forget.run();
        if (call.wasAborted()) {
          super.onCancel();
        } else {
          super.onComplete();
        }
      }
    };
  }

  private static boolean admits(AbortableCall<?, ?> call, Runnable check) {
    try {
      check.run();
      return true;
    } catch (RuntimeException e) {
      call.abort(Errors.status(e));
      return false;
    }
  }

  private static List<String> jobsIn(Object request) {
    if (request instanceof DeleteJobsRequest deletion) {
      return deletion.getIdsList();
    }
    return List.of(
        request instanceof ContinueJobRequest continuation
            ? continuation.getId()
            : ((JobRequest) request).getId());
  }
}
