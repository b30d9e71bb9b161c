from turnpike.v1 import job_pb2 as _job_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Draining(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Heartbeat(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Hello(_message.Message):
    __slots__ = ["engine", "finished", "instance", "name", "programs", "running", "threads", "version"]
    ENGINE_FIELD_NUMBER: _ClassVar[int]
    FINISHED_FIELD_NUMBER: _ClassVar[int]
    INSTANCE_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PROGRAMS_FIELD_NUMBER: _ClassVar[int]
    RUNNING_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    engine: int
    finished: _containers.RepeatedCompositeFieldContainer[KeptTask]
    instance: str
    name: str
    programs: _containers.RepeatedScalarFieldContainer[str]
    running: _containers.RepeatedCompositeFieldContainer[KeptTask]
    threads: int
    version: str
    def __init__(self, name: _Optional[str] = ..., version: _Optional[str] = ..., engine: _Optional[int] = ..., threads: _Optional[int] = ..., programs: _Optional[_Iterable[str]] = ..., instance: _Optional[str] = ..., running: _Optional[_Iterable[_Union[KeptTask, _Mapping]]] = ..., finished: _Optional[_Iterable[_Union[KeptTask, _Mapping]]] = ...) -> None: ...

class KeptTask(_message.Message):
    __slots__ = ["count", "first_evaluation", "run", "strand"]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    FIRST_EVALUATION_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    STRAND_FIELD_NUMBER: _ClassVar[int]
    count: int
    first_evaluation: int
    run: str
    strand: int
    def __init__(self, run: _Optional[str] = ..., strand: _Optional[int] = ..., first_evaluation: _Optional[int] = ..., count: _Optional[int] = ...) -> None: ...

class MasterMessage(_message.Message):
    __slots__ = ["abandon", "drop", "forget", "probe", "task", "welcome"]
    ABANDON_FIELD_NUMBER: _ClassVar[int]
    DROP_FIELD_NUMBER: _ClassVar[int]
    FORGET_FIELD_NUMBER: _ClassVar[int]
    PROBE_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    WELCOME_FIELD_NUMBER: _ClassVar[int]
    abandon: int
    drop: KeptTask
    forget: str
    probe: int
    task: TaskRequest
    welcome: Welcome
    def __init__(self, welcome: _Optional[_Union[Welcome, _Mapping]] = ..., task: _Optional[_Union[TaskRequest, _Mapping]] = ..., abandon: _Optional[int] = ..., forget: _Optional[str] = ..., probe: _Optional[int] = ..., drop: _Optional[_Union[KeptTask, _Mapping]] = ...) -> None: ...

class NewtonMove(_message.Message):
    __slots__ = ["action", "barrier", "earlier", "ranges", "sides"]
    ACTION_FIELD_NUMBER: _ClassVar[int]
    BARRIER_FIELD_NUMBER: _ClassVar[int]
    EARLIER_FIELD_NUMBER: _ClassVar[int]
    RANGES_FIELD_NUMBER: _ClassVar[int]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    action: str
    barrier: float
    earlier: PackedRows
    ranges: PackedRows
    sides: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, action: _Optional[str] = ..., barrier: _Optional[float] = ..., earlier: _Optional[_Union[PackedRows, _Mapping]] = ..., sides: _Optional[_Iterable[int]] = ..., ranges: _Optional[_Union[PackedRows, _Mapping]] = ...) -> None: ...

class PackedRows(_message.Message):
    __slots__ = ["count", "lengths", "numbers"]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    LENGTHS_FIELD_NUMBER: _ClassVar[int]
    NUMBERS_FIELD_NUMBER: _ClassVar[int]
    count: int
    lengths: _containers.RepeatedScalarFieldContainer[int]
    numbers: bytes
    def __init__(self, count: _Optional[int] = ..., numbers: _Optional[bytes] = ..., lengths: _Optional[_Iterable[int]] = ...) -> None: ...

class SearchStretch(_message.Message):
    __slots__ = ["seconds", "state"]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    seconds: float
    state: bytes
    def __init__(self, state: _Optional[bytes] = ..., seconds: _Optional[float] = ...) -> None: ...

class StillRunning(_message.Message):
    __slots__ = ["id", "seconds"]
    ID_FIELD_NUMBER: _ClassVar[int]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    id: int
    seconds: float
    def __init__(self, id: _Optional[int] = ..., seconds: _Optional[float] = ...) -> None: ...

class TaskReply(_message.Message):
    __slots__ = ["abandoned", "complaint", "error", "evaluation_seconds", "evaluations", "failures", "id", "outcomes", "seconds", "state", "timeouts"]
    ABANDONED_FIELD_NUMBER: _ClassVar[int]
    COMPLAINT_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    EVALUATIONS_FIELD_NUMBER: _ClassVar[int]
    EVALUATION_SECONDS_FIELD_NUMBER: _ClassVar[int]
    FAILURES_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    OUTCOMES_FIELD_NUMBER: _ClassVar[int]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TIMEOUTS_FIELD_NUMBER: _ClassVar[int]
    abandoned: bool
    complaint: str
    error: str
    evaluation_seconds: float
    evaluations: int
    failures: int
    id: int
    outcomes: PackedRows
    seconds: float
    state: bytes
    timeouts: int
    def __init__(self, id: _Optional[int] = ..., outcomes: _Optional[_Union[PackedRows, _Mapping]] = ..., state: _Optional[bytes] = ..., error: _Optional[str] = ..., abandoned: bool = ..., seconds: _Optional[float] = ..., evaluation_seconds: _Optional[float] = ..., evaluations: _Optional[int] = ..., failures: _Optional[int] = ..., timeouts: _Optional[int] = ..., complaint: _Optional[str] = ...) -> None: ...

class TaskRequest(_message.Message):
    __slots__ = ["id", "job", "job_digest", "run", "strand", "stretch", "trials"]
    ID_FIELD_NUMBER: _ClassVar[int]
    JOB_DIGEST_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    STRAND_FIELD_NUMBER: _ClassVar[int]
    STRETCH_FIELD_NUMBER: _ClassVar[int]
    TRIALS_FIELD_NUMBER: _ClassVar[int]
    id: int
    job: _job_pb2.JobSpec
    job_digest: str
    run: str
    strand: int
    stretch: SearchStretch
    trials: TrialVectors
    def __init__(self, id: _Optional[int] = ..., job_digest: _Optional[str] = ..., job: _Optional[_Union[_job_pb2.JobSpec, _Mapping]] = ..., strand: _Optional[int] = ..., trials: _Optional[_Union[TrialVectors, _Mapping]] = ..., stretch: _Optional[_Union[SearchStretch, _Mapping]] = ..., run: _Optional[str] = ...) -> None: ...

class TrialVectors(_message.Message):
    __slots__ = ["columns", "first_evaluation", "held", "length", "newton", "points", "question", "recording", "subproblem", "subproblem_held", "weights"]
    class Question(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = []
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    FIRST_EVALUATION_FIELD_NUMBER: _ClassVar[int]
    HELD_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    NEWTON_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    QUESTION_FIELD_NUMBER: _ClassVar[int]
    QUESTION_MULTIPLIERS: TrialVectors.Question
    QUESTION_NEWTON: TrialVectors.Question
    QUESTION_NORMALS: TrialVectors.Question
    QUESTION_RECORDINGS: TrialVectors.Question
    QUESTION_RESPONSES: TrialVectors.Question
    QUESTION_ROWS: TrialVectors.Question
    QUESTION_SCORES: TrialVectors.Question
    QUESTION_SLABS: TrialVectors.Question
    QUESTION_SLOPES: TrialVectors.Question
    QUESTION_SWITCHES: TrialVectors.Question
    QUESTION_UNSPECIFIED: TrialVectors.Question
    RECORDING_FIELD_NUMBER: _ClassVar[int]
    SUBPROBLEM_FIELD_NUMBER: _ClassVar[int]
    SUBPROBLEM_HELD_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    columns: _containers.RepeatedScalarFieldContainer[int]
    first_evaluation: int
    held: _containers.RepeatedScalarFieldContainer[int]
    length: int
    newton: NewtonMove
    points: PackedRows
    question: TrialVectors.Question
    recording: PackedRows
    subproblem: int
    subproblem_held: PackedRows
    weights: PackedRows
    def __init__(self, question: _Optional[_Union[TrialVectors.Question, str]] = ..., points: _Optional[_Union[PackedRows, _Mapping]] = ..., first_evaluation: _Optional[int] = ..., held: _Optional[_Iterable[int]] = ..., columns: _Optional[_Iterable[int]] = ..., weights: _Optional[_Union[PackedRows, _Mapping]] = ..., length: _Optional[int] = ..., recording: _Optional[_Union[PackedRows, _Mapping]] = ..., newton: _Optional[_Union[NewtonMove, _Mapping]] = ..., subproblem: _Optional[int] = ..., subproblem_held: _Optional[_Union[PackedRows, _Mapping]] = ...) -> None: ...

class Welcome(_message.Message):
    __slots__ = ["heartbeat_seconds"]
    HEARTBEAT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    heartbeat_seconds: float
    def __init__(self, heartbeat_seconds: _Optional[float] = ...) -> None: ...

class WorkerMessage(_message.Message):
    __slots__ = ["draining", "heartbeat", "hello", "reply", "still_running"]
    DRAINING_FIELD_NUMBER: _ClassVar[int]
    HEARTBEAT_FIELD_NUMBER: _ClassVar[int]
    HELLO_FIELD_NUMBER: _ClassVar[int]
    REPLY_FIELD_NUMBER: _ClassVar[int]
    STILL_RUNNING_FIELD_NUMBER: _ClassVar[int]
    draining: Draining
    heartbeat: Heartbeat
    hello: Hello
    reply: TaskReply
    still_running: StillRunning
    def __init__(self, hello: _Optional[_Union[Hello, _Mapping]] = ..., reply: _Optional[_Union[TaskReply, _Mapping]] = ..., heartbeat: _Optional[_Union[Heartbeat, _Mapping]] = ..., draining: _Optional[_Union[Draining, _Mapping]] = ..., still_running: _Optional[_Union[StillRunning, _Mapping]] = ...) -> None: ...
