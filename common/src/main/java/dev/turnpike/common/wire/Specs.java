package dev.turnpike.common.wire;

import dev.turnpike.common.Digests;
import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.data.DataFiles;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.solver.Comparison;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Placement;
import dev.turnpike.solver.Status;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.JobStatus;
import dev.turnpike.v1.ModelFile;
import dev.turnpike.v1.NamedFile;
import dev.turnpike.v1.StopRules;
import java.util.HexFormat;

/** Jobs as protocol buffers. */
public final class Specs {
  /** The largest job, with its model and data. */
  public static final int MOST_BYTES = 64 << 20;

  private static final int LONGEST_NAME = 200;

  private Specs() {}

  public static JobSpec encode(Job job) {
    StopRules.Builder stop = StopRules.newBuilder();
    job.evaluations().ifPresent(stop::setEvaluations);
    job.seconds().ifPresent(stop::setSeconds);
    job.target().ifPresent(stop::setTarget);
    JobSpec.Builder spec = JobSpec.newBuilder().addAllSweep(StudySpecs.encode(job.sweep()));
    job.uncertainty().map(StudySpecs::encode).ifPresent(spec::setUncertain);
    job.comparison()
        .ifPresent(
            each ->
                spec.getCompareBuilder()
                    .addAllMethods(each.methods())
                    .setRuns(each.runs())
                    .setGap(each.gap()));
    ModelFile.Builder model =
        ModelFile.newBuilder().setName(job.model().name()).setText(job.model().text());
    job.model().data().ifPresent(data -> model.setData(data.text()).setDataName(data.name()));
    job.model()
        .files()
        .forEach(
            (path, file) ->
                model.addFilesBuilder().setPath(path).setText(file.text()).setName(file.name()));
    job.coalitions().forEach(players -> spec.addCoalitionsBuilder().addAllPlayers(players));
    job.warmStart()
        .ifPresent(file -> spec.getWarmStartBuilder().setName(file.name()).setText(file.text()));
    return spec.setModel(model)
        .putAllSet(job.settings())
        .setMethod(job.method())
        .putAllOptions(job.options())
        .setSeed(job.seed())
        .setStop(stop)
        .setIslands(job.islands())
        .setPlacement(
            switch (job.placement()) {
              case AUTO -> dev.turnpike.v1.Placement.PLACEMENT_UNSPECIFIED;
              case TRIALS -> dev.turnpike.v1.Placement.PLACEMENT_TRIALS;
              case SEARCH -> dev.turnpike.v1.Placement.PLACEMENT_SEARCH;
            })
        .setName(job.name())
        .build();
  }

  /** Throws {@link InputException} for a field that can never be right. */
  public static Job decode(JobSpec spec) {
    requireSize(spec);
    Job.Builder job = Job.of(model(spec.getModel())).name(shortened(spec.getName()));
    spec.getSetMap().forEach(job::set);
    spec.getOptionsMap().forEach(job::option);
    if (!spec.getMethod().isEmpty()) {
      job.method(spec.getMethod());
    }
    StudySpecs.decode(spec.getSweepList()).forEach(job::sweep);
    if (spec.hasUncertain()) {
      job.uncertain(StudySpecs.decode(spec.getUncertain()));
    }
    if (spec.hasCompare()) {
      job.compare(
          new Comparison(
              spec.getCompare().getMethodsList(),
              spec.getCompare().getRuns(),
              spec.getCompare().getGap()));
    }
    if (spec.hasWarmStart()) {
      String name = spec.getWarmStart().getName();
      job.warmStart(
          new DataFile(
              name.isEmpty() ? "warm_start" : shortened(name), spec.getWarmStart().getText()));
    }
    spec.getCoalitionsList().forEach(coalition -> job.coalition(coalition.getPlayersList()));
    if (spec.hasSeed()) {
      job.seed(spec.getSeed());
    }
    if (spec.getIslands() != 0) {
      job.islands(spec.getIslands());
    }
    StopRules stop = spec.getStop();
    if (stop.hasEvaluations()) {
      job.evaluations(stop.getEvaluations());
    }
    if (stop.hasSeconds()) {
      job.seconds(stop.getSeconds());
    }
    if (stop.hasTarget()) {
      job.target(stop.getTarget());
    }
    return job.placement(
            switch (spec.getPlacement()) {
              case PLACEMENT_TRIALS -> Placement.TRIALS;
              case PLACEMENT_SEARCH -> Placement.SEARCH;
              case PLACEMENT_UNSPECIFIED, UNRECOGNIZED -> Placement.AUTO;
            })
        .build();
  }

  public static void requireSize(JobSpec spec) {
    if (spec.getSerializedSize() > MOST_BYTES) {
      throw new InputException(
          "model",
          "the job takes "
              + (spec.getSerializedSize() >> 20)
              + " MiB, over the limit of "
              + (MOST_BYTES >> 20)
              + " MiB",
          "Send a smaller model, or less data.");
    }
  }

  /** Identifies the content of a spec that {@link #encode} made. */
  public static String digest(JobSpec spec) {
    return HexFormat.of().formatHex(Digests.sha256(spec.toByteArray()));
  }

  public static JobStatus jobStatus(Status status) {
    return JobStatus.valueOf("JOB_STATUS_" + status.name());
  }

  public static Status status(JobStatus status) {
    return Status.valueOf(status.name().substring("JOB_STATUS_".length()));
  }

  private static ModelSource model(ModelFile file) {
    ModelSource source =
        file.getText().isEmpty()
            ? ModelSource.builtIn(file.getName())
            : new ModelSource(
                file.getName().isEmpty() ? "model" : shortened(file.getName()), file.getText());
    for (NamedFile other : file.getFilesList()) {
      source =
          source.withFile(
              other.getPath(),
              new DataFile(
                  shortened(other.getName().isEmpty() ? other.getPath() : other.getName()),
                  other.getText()));
    }
    if (file.hasData()) {
      return source.withData(
          new DataFile(
              file.getDataName().isEmpty() ? "data" : shortened(file.getDataName()),
              file.getData()));
    }
    // A changed copy of a built-in model still finds that model's data.
    return DataFiles.soleData(Frontend.namingFiles(source))
        .filter(line -> file.getFilesCount() == 0)
        .flatMap(line -> ModelSource.builtInData(line.path()))
        .map(source::withData)
        .orElse(source);
  }

  /** Names go into logs and lists, so they are kept to one short line. */
  public static String shortened(String name) {
    return name.substring(0, Math.min(name.length(), LONGEST_NAME)).replaceAll("\\p{Cc}", " ");
  }
}
