package dev.turnpike.master.rpc;

import dev.turnpike.master.jobs.Admissions;
import dev.turnpike.master.jobs.Jobs;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.schedule.WorkerView;
import dev.turnpike.v1.ContinueJobRequest;
import dev.turnpike.v1.DeleteJobsRequest;
import dev.turnpike.v1.DeleteJobsResponse;
import dev.turnpike.v1.EvaluationsChunk;
import dev.turnpike.v1.JobRequest;
import dev.turnpike.v1.JobServiceGrpc;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.ListJobsRequest;
import dev.turnpike.v1.ListJobsResponse;
import dev.turnpike.v1.ListWorkersRequest;
import dev.turnpike.v1.ListWorkersResponse;
import dev.turnpike.v1.ResultChunk;
import dev.turnpike.v1.SubmitJobRequest;
import dev.turnpike.v1.WorkerState;
import dev.turnpike.v1.WorkerSummary;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.TreeSet;

/** The gRPC service for clients. */
public final class JobEndpoint extends JobServiceGrpc.JobServiceImplBase {

  private final Jobs jobs;
  private final Admissions admissions;
  private final Scheduler scheduler;
  private final Watchers watchers;

  public JobEndpoint(Jobs jobs, Admissions admissions, Scheduler scheduler, Watchers watchers) {
    this.jobs = jobs;
    this.admissions = admissions;
    this.scheduler = scheduler;
    this.watchers = watchers;
  }

  @Override
  public void submitJob(SubmitJobRequest request, StreamObserver<JobSummary> responses) {
    Errors.respond(responses, () -> admissions.submit(AccessInterceptor.caller(), request));
  }

  @Override
  public void getJob(JobRequest request, StreamObserver<JobSummary> responses) {
    Errors.respond(responses, () -> jobs.get(request.getId()));
  }

  @Override
  public void getJobSpec(JobRequest request, StreamObserver<JobSpec> responses) {
    Errors.respond(responses, () -> jobs.spec(request.getId()));
  }

  @Override
  public void listJobs(ListJobsRequest request, StreamObserver<ListJobsResponse> responses) {
    Errors.respond(
        responses,
        () -> jobs.list(AccessInterceptor.caller(), request.getPageSize(), request.getPageToken()));
  }

  @Override
  public void watchJob(JobRequest request, StreamObserver<JobSummary> responses) {
    Errors.guard(
        responses,
        () -> watchers.add(request.getId(), (ServerCallStreamObserver<JobSummary>) responses));
  }

  @Override
  public void getResult(JobRequest request, StreamObserver<ResultChunk> responses) {
    Chunks.send(
        () -> jobs.result(request.getId()),
        bytes -> ResultChunk.newBuilder().setJson(bytes).build(),
        responses);
  }

  @Override
  public void getResultSoFar(JobRequest request, StreamObserver<ResultChunk> responses) {
    Chunks.send(
        () -> jobs.resultSoFar(request.getId()),
        bytes -> ResultChunk.newBuilder().setJson(bytes).build(),
        responses);
  }

  @Override
  public void deleteJobs(DeleteJobsRequest request, StreamObserver<DeleteJobsResponse> responses) {
    Errors.respond(responses, () -> jobs.delete(AccessInterceptor.caller(), request));
  }

  @Override
  public void getEvaluations(JobRequest request, StreamObserver<EvaluationsChunk> responses) {
    Chunks.send(
        () ->
            new ByteArrayInputStream(
                jobs.evaluations(request.getId()).getBytes(StandardCharsets.UTF_8)),
        bytes -> EvaluationsChunk.newBuilder().setCsv(bytes).build(),
        responses);
  }

  @Override
  public void cancelJob(JobRequest request, StreamObserver<JobSummary> responses) {
    Errors.respond(responses, () -> jobs.cancel(request.getId()));
  }

  @Override
  public void continueJob(ContinueJobRequest request, StreamObserver<JobSummary> responses) {
    Errors.respond(responses, () -> admissions.resume(request));
  }

  @Override
  public void listWorkers(
      ListWorkersRequest request, StreamObserver<ListWorkersResponse> responses) {
    Errors.respond(responses, this::workers);
  }

  public ListWorkersResponse workers() {
    return ListWorkersResponse.newBuilder()
        .addAllWorkers(scheduler.workers().stream().map(JobEndpoint::summary).toList())
        .build();
  }

  private static WorkerSummary summary(WorkerView worker) {
    return WorkerSummary.newBuilder()
        .setName(worker.offer().name())
        .setState(
            worker.silent()
                ? WorkerState.WORKER_STATE_SILENT
                : worker.draining()
                    ? WorkerState.WORKER_STATE_DRAINING
                    : WorkerState.WORKER_STATE_READY)
        .setThreads(worker.offer().threads())
        .addAllPrograms(new TreeSet<>(worker.offer().programs()))
        .setRunningTasks(worker.runningTasks())
        .setFinishedTasks(worker.finishedTasks())
        .setEvaluations(worker.evaluations())
        .setConnectedSeconds(worker.connectedSeconds())
        .setWorkingSeconds(worker.workingSeconds())
        .setQueuedSeconds(worker.queuedSeconds())
        .setWireSeconds(worker.wireSeconds())
        .build();
  }
}
