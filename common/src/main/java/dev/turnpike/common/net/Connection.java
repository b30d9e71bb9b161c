package dev.turnpike.common.net;

import dev.turnpike.common.wire.Specs;
import dev.turnpike.model.InputException;
import io.grpc.Metadata;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.stub.MetadataUtils;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** How to reach a master. The token is looked up anew for each channel, as it may appear late. */
public record Connection(Address address, Tls tls, Supplier<Optional<AccessToken>> token) {
  /** The largest gRPC message that either end accepts. A larger one breaks the stream. */
  public static final int MOST_MESSAGE_BYTES = 1 << 30;

  /** The largest trial point or outcome, which leaves a message room for the job and more. */
  public static final int MOST_POINT_BYTES = MOST_MESSAGE_BYTES - 2 * Specs.MOST_BYTES;

  /** The shortest interval between pings that gRPC allows. */
  public static final int KEEPALIVE_SECONDS = 10;

  /**
   * TCP tries ever more rarely, so a long attempt would be late to notice the end of a partition.
   */
  private static final int CONNECT_MILLIS = 4000;

  /** Throws {@link io.grpc.StatusRuntimeException} for some hosts that are not known. */
  public NettyChannelBuilder channel() {
    Metadata headers = new Metadata();
    token.get().ifPresent(found -> headers.put(AccessToken.HEADER, found.header()));
    return target()
        .maxInboundMessageSize(MOST_MESSAGE_BYTES)
        .keepAliveTime(KEEPALIVE_SECONDS, TimeUnit.SECONDS)
        .keepAliveTimeout(KEEPALIVE_SECONDS, TimeUnit.SECONDS)
        .withOption(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
        .disableServiceConfigLookUp()
        .intercept(MetadataUtils.newAttachHeadersInterceptor(headers));
  }

  /**
   * gRPC takes only hosts that a URI can hold. One with an underscore is looked up here, and is
   * then known by its number.
   */
  private NettyChannelBuilder target() {
    if (!address.host().contains("_")) {
      return NettyChannelBuilder.forAddress(address.host(), address.port(), tls.client());
    }
    try {
      return NettyChannelBuilder.forAddress(
          InetAddress.getByName(address.host()).getHostAddress(), address.port(), tls.client());
    } catch (UnknownHostException e) {
      throw io.grpc.Status.UNAVAILABLE.withCause(e).asRuntimeException();
    }
  }

  /** The error for a master that answered UNAUTHENTICATED. */
  public InputException refusal() {
    String problem =
        token
            .get()
            .map(found -> "the master refused the token from " + found.origin())
            .orElse("the master needs a token, and none was found");
    return new InputException(address.toString(), problem, AccessToken.advice());
  }

  /** Why a call failed, with a hint where the two ends may disagree about TLS. */
  public String explain(io.grpc.Status status) {
    Throwable cause = status.getCause();
    while (cause != null && cause.getCause() != null) {
      cause = cause.getCause();
    }
    String reason =
        cause != null && cause.getMessage() != null
            ? cause.getMessage()
            : Objects.requireNonNullElse(status.getDescription(), status.getCode().name());
    String plain =
        reason
            .lines()
            .findFirst()
            .orElse("")
            .replaceAll("^finishConnect\\S* failed[^:]*: |: [0-9a-f]{16,}$", "");
    boolean absent =
        cause instanceof java.net.ConnectException
            || cause instanceof java.net.UnknownHostException;
    return absent ? plain : plain + " (do both ends have matching --tls flags?)";
  }
}
