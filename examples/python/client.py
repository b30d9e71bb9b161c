"""Submits a job to a Turnpike master, watches it, and reads its result.

It needs grpcio and protobuf, and stubs made from the protos alone (see docs/api.md).

    python3 client.py [MODEL_FILE]
"""

import json
import os
import sys
from pathlib import Path

import grpc
from turnpike.v1 import job_pb2, job_service_pb2, job_service_pb2_grpc


def credentials() -> list[tuple[str, str]]:
    token = os.environ.get("TURNPIKE_TOKEN") or (Path.home() / ".turnpike/token").read_text()
    return [("authorization", f"Bearer {token.strip()}")]


def model() -> job_pb2.ModelFile:
    if len(sys.argv) > 1:
        return job_pb2.ModelFile(name=sys.argv[1], text=Path(sys.argv[1]).read_text("utf-8"))
    return job_pb2.ModelFile(name="dice-1994")


def solve(master: job_service_pb2_grpc.JobServiceStub) -> int:
    metadata = credentials()
    submission = job_service_pb2.SubmitJobRequest(job=job_pb2.JobSpec(model=model()))
    job = job_service_pb2.JobRequest(id=master.SubmitJob(submission, metadata=metadata).id)

    for state in master.WatchJob(job, metadata=metadata):
        status = job_pb2.JobStatus.Name(state.status)
        print(f"{status}: {state.evaluations} evaluations {state.message}", file=sys.stderr)

    result = json.loads(b"".join(piece.json for piece in master.GetResult(job, metadata=metadata)))
    print(result["status"], result.get("objective", result.get("message")))
    return 0 if result["status"] == "succeeded" else 1


def main() -> int:
    with grpc.insecure_channel(os.environ.get("TURNPIKE_MASTER", "127.0.0.1:7470")) as channel:
        try:
            return solve(job_service_pb2_grpc.JobServiceStub(channel))
        except grpc.RpcError as error:
            print(f"error: {error.details()}", file=sys.stderr)
            return 1


if __name__ == "__main__":
    sys.exit(main())
