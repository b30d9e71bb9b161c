package dev.turnpike.cli.remote;

import static java.util.Objects.requireNonNull;

import dev.turnpike.cli.input.MasterFlags;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.model.InputException;
import dev.turnpike.v1.DeleteJobsRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Removes jobs from a master. */
@Command(
    name = "delete",
    description = "Remove jobs that have ended, with their results, for good.")
public final class DeleteCommand implements Runnable {
  private static final Pattern AGE = Pattern.compile("(\\d+(?:\\.\\d+)?) ?([shdw]|min)");
  private static final Map<String, Integer> UNIT_SECONDS =
      Map.of("s", 1, "min", 60, "h", 3600, "d", 86_400, "w", 604_800);

  @Parameters(paramLabel = "ID", description = "The jobs, as 'turnpike jobs' lists them.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--older-than",
      paramLabel = "AGE",
      description =
          "All your jobs that ended so long ago, as in 30d or 12h. For an admin, everyone's.")
  private @Nullable String age;

  @Option(names = "--json", description = JobCommands.JSON)
  private boolean json;

  @Mixin private MasterFlags master = new MasterFlags();

  @Override
  public void run() {
    DeleteJobsRequest.Builder request = DeleteJobsRequest.newBuilder().addAllIds(ids);
    if (age != null) {
      request.setOlderThanSeconds(seconds(age));
    }
    try (MasterClient client = new MasterClient(master.connection())) {
      List<String> deleted = client.call(stub -> stub.deleteJobs(request.build())).getIdsList();
      if (json) {
        Terminal.printJson(Map.of("deleted", deleted));
      } else {
        Terminal.print(
            deleted.isEmpty()
                ? "No job is that old.\n"
                : "Deleted "
                    + (deleted.size() == 1 ? "job " : "jobs ")
                    + String.join(", ", deleted)
                    + ".\n");
      }
    }
  }

  /** A bare m could be minutes or months. */
  private static double seconds(String age) {
    Matcher parts = AGE.matcher(age.strip());
    if (!parts.matches()) {
      throw new InputException(
          "--older-than " + age,
          "this is not an age",
          "Give a number and one of the units s, min, h, d and w, as in: 30d");
    }
    return Double.parseDouble(parts.group(1)) * requireNonNull(UNIT_SECONDS.get(parts.group(2)));
  }
}
