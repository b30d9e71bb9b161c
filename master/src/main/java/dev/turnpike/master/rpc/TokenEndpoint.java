package dev.turnpike.master.rpc;

import dev.turnpike.common.wire.Roles;
import dev.turnpike.master.access.Tokens;
import dev.turnpike.v1.AddTokenRequest;
import dev.turnpike.v1.AddTokenResponse;
import dev.turnpike.v1.ListTokensRequest;
import dev.turnpike.v1.ListTokensResponse;
import dev.turnpike.v1.RemoveTokenRequest;
import dev.turnpike.v1.TokenServiceGrpc;
import dev.turnpike.v1.TokenSummary;
import io.grpc.stub.StreamObserver;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gRPC service for tokens. */
public final class TokenEndpoint extends TokenServiceGrpc.TokenServiceImplBase {
  private static final Logger LOG = LoggerFactory.getLogger(TokenEndpoint.class);

  private final Tokens tokens;

  public TokenEndpoint(Tokens tokens) {
    this.tokens = tokens;
  }

  @Override
  public void addToken(AddTokenRequest request, StreamObserver<AddTokenResponse> responses) {
    Errors.respond(
        responses,
        () -> {
          String secret = tokens.add(request.getName(), request.getRole());
          LOG.info(
              "{} added the token {}, as {}",
              AccessInterceptor.caller().getName(),
              request.getName(),
              Roles.word(request.getRole()));
          return AddTokenResponse.newBuilder().setToken(secret).build();
        });
  }

  @Override
  public void listTokens(ListTokensRequest request, StreamObserver<ListTokensResponse> responses) {
    Errors.respond(
        responses, () -> ListTokensResponse.newBuilder().addAllTokens(tokens.list()).build());
  }

  @Override
  public void removeToken(RemoveTokenRequest request, StreamObserver<TokenSummary> responses) {
    Errors.respond(
        responses,
        () -> {
          TokenSummary removed = tokens.remove(request.getName());
          LOG.info(
              "{} removed the token {}", AccessInterceptor.caller().getName(), removed.getName());
          return removed;
        });
  }
}
