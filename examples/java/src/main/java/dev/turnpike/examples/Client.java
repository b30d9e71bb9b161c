package dev.turnpike.examples;

import com.google.protobuf.ByteString;
import dev.turnpike.v1.JobRequest;
import dev.turnpike.v1.JobServiceGrpc;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.ModelFile;
import dev.turnpike.v1.SubmitJobRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Submits a job to a master, watches it, and prints its result as JSON. */
public final class Client {
  private Client() {}

  public static void main(String[] arguments) throws IOException {
    Metadata headers = new Metadata();
    headers.put(
        Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER),
        "Bearer " + token().strip());
    String address = System.getenv().getOrDefault("TURNPIKE_MASTER", "127.0.0.1:7470");
    ManagedChannel channel =
        Grpc.newChannelBuilder(address, InsecureChannelCredentials.create())
            .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
            .build();
    try {
      System.out.print(solve(JobServiceGrpc.newBlockingStub(channel)));
    } finally {
      channel.shutdownNow();
    }
  }

  private static String solve(JobServiceGrpc.JobServiceBlockingStub master) {
    JobSpec spec =
        JobSpec.newBuilder().setModel(ModelFile.newBuilder().setName("dice-1994")).build();
    String id = master.submitJob(SubmitJobRequest.newBuilder().setJob(spec).build()).getId();
    JobRequest job = JobRequest.newBuilder().setId(id).build();

    master
        .watchJob(job)
        .forEachRemaining(
            state ->
                System.err.println(
                    state.getStatus() + ": " + state.getEvaluations() + " evaluations"));

    List<ByteString> pieces = new ArrayList<>();
    master.getResult(job).forEachRemaining(piece -> pieces.add(piece.getJson()));
    return ByteString.copyFrom(pieces).toStringUtf8();
  }

  private static String token() throws IOException {
    String given = System.getenv("TURNPIKE_TOKEN");
    return given != null
        ? given
        : Files.readString(Path.of(System.getProperty("user.home"), ".turnpike", "token"));
  }
}
