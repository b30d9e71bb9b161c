from google.protobuf import timestamp_pb2 as _timestamp_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
JOB_STATUS_CANCELLED: JobStatus
JOB_STATUS_FAILED: JobStatus
JOB_STATUS_INFEASIBLE: JobStatus
JOB_STATUS_QUEUED: JobStatus
JOB_STATUS_RUNNING: JobStatus
JOB_STATUS_SUCCEEDED: JobStatus
JOB_STATUS_UNSPECIFIED: JobStatus
PLACEMENT_SEARCH: Placement
PLACEMENT_TRIALS: Placement
PLACEMENT_UNSPECIFIED: Placement

class Coalition(_message.Message):
    __slots__ = ["players"]
    PLAYERS_FIELD_NUMBER: _ClassVar[int]
    players: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, players: _Optional[_Iterable[str]] = ...) -> None: ...

class JobSpec(_message.Message):
    __slots__ = ["coalitions", "compare", "islands", "method", "model", "name", "options", "placement", "seed", "set", "stop", "sweep", "uncertain", "warm_start"]
    class OptionsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    class SetEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    COALITIONS_FIELD_NUMBER: _ClassVar[int]
    COMPARE_FIELD_NUMBER: _ClassVar[int]
    ISLANDS_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    PLACEMENT_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    SWEEP_FIELD_NUMBER: _ClassVar[int]
    UNCERTAIN_FIELD_NUMBER: _ClassVar[int]
    WARM_START_FIELD_NUMBER: _ClassVar[int]
    coalitions: _containers.RepeatedCompositeFieldContainer[Coalition]
    compare: MethodComparison
    islands: int
    method: str
    model: ModelFile
    name: str
    options: _containers.ScalarMap[str, str]
    placement: Placement
    seed: int
    set: _containers.ScalarMap[str, float]
    stop: StopRules
    sweep: _containers.RepeatedCompositeFieldContainer[ParameterValues]
    uncertain: StatesOfTheWorld
    warm_start: NamedFile
    def __init__(self, model: _Optional[_Union[ModelFile, _Mapping]] = ..., set: _Optional[_Mapping[str, float]] = ..., method: _Optional[str] = ..., options: _Optional[_Mapping[str, str]] = ..., seed: _Optional[int] = ..., stop: _Optional[_Union[StopRules, _Mapping]] = ..., islands: _Optional[int] = ..., placement: _Optional[_Union[Placement, str]] = ..., name: _Optional[str] = ..., sweep: _Optional[_Iterable[_Union[ParameterValues, _Mapping]]] = ..., uncertain: _Optional[_Union[StatesOfTheWorld, _Mapping]] = ..., compare: _Optional[_Union[MethodComparison, _Mapping]] = ..., warm_start: _Optional[_Union[NamedFile, _Mapping]] = ..., coalitions: _Optional[_Iterable[_Union[Coalition, _Mapping]]] = ...) -> None: ...

class JobSummary(_message.Message):
    __slots__ = ["end_time", "evaluations", "failures", "feasible", "id", "message", "method", "name", "objective", "owner", "priority", "restricted", "seconds", "status", "stop", "submit_time", "violation"]
    END_TIME_FIELD_NUMBER: _ClassVar[int]
    EVALUATIONS_FIELD_NUMBER: _ClassVar[int]
    FAILURES_FIELD_NUMBER: _ClassVar[int]
    FEASIBLE_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    OWNER_FIELD_NUMBER: _ClassVar[int]
    PRIORITY_FIELD_NUMBER: _ClassVar[int]
    RESTRICTED_FIELD_NUMBER: _ClassVar[int]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    SUBMIT_TIME_FIELD_NUMBER: _ClassVar[int]
    VIOLATION_FIELD_NUMBER: _ClassVar[int]
    end_time: _timestamp_pb2.Timestamp
    evaluations: int
    failures: int
    feasible: bool
    id: str
    message: str
    method: str
    name: str
    objective: float
    owner: str
    priority: int
    restricted: bool
    seconds: float
    status: JobStatus
    stop: str
    submit_time: _timestamp_pb2.Timestamp
    violation: float
    def __init__(self, id: _Optional[str] = ..., name: _Optional[str] = ..., method: _Optional[str] = ..., status: _Optional[_Union[JobStatus, str]] = ..., objective: _Optional[float] = ..., feasible: bool = ..., violation: _Optional[float] = ..., evaluations: _Optional[int] = ..., failures: _Optional[int] = ..., seconds: _Optional[float] = ..., stop: _Optional[str] = ..., message: _Optional[str] = ..., submit_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., owner: _Optional[str] = ..., priority: _Optional[int] = ..., end_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., restricted: bool = ...) -> None: ...

class MethodComparison(_message.Message):
    __slots__ = ["gap", "methods", "runs"]
    GAP_FIELD_NUMBER: _ClassVar[int]
    METHODS_FIELD_NUMBER: _ClassVar[int]
    RUNS_FIELD_NUMBER: _ClassVar[int]
    gap: float
    methods: _containers.RepeatedScalarFieldContainer[str]
    runs: int
    def __init__(self, methods: _Optional[_Iterable[str]] = ..., runs: _Optional[int] = ..., gap: _Optional[float] = ...) -> None: ...

class ModelFile(_message.Message):
    __slots__ = ["data", "data_name", "files", "name", "text"]
    DATA_FIELD_NUMBER: _ClassVar[int]
    DATA_NAME_FIELD_NUMBER: _ClassVar[int]
    FILES_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    data: str
    data_name: str
    files: _containers.RepeatedCompositeFieldContainer[NamedFile]
    name: str
    text: str
    def __init__(self, name: _Optional[str] = ..., text: _Optional[str] = ..., data: _Optional[str] = ..., data_name: _Optional[str] = ..., files: _Optional[_Iterable[_Union[NamedFile, _Mapping]]] = ...) -> None: ...

class NamedFile(_message.Message):
    __slots__ = ["name", "path", "text"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PATH_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    name: str
    path: str
    text: str
    def __init__(self, path: _Optional[str] = ..., text: _Optional[str] = ..., name: _Optional[str] = ...) -> None: ...

class ParameterValues(_message.Message):
    __slots__ = ["name", "values"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    name: str
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, name: _Optional[str] = ..., values: _Optional[_Iterable[float]] = ...) -> None: ...

class StatesOfTheWorld(_message.Message):
    __slots__ = ["distributions", "draws", "learning", "lists", "perfect_information", "rows"]
    class DistributionsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    class Row(_message.Message):
        __slots__ = ["values"]
        class ValuesEntry(_message.Message):
            __slots__ = ["key", "value"]
            KEY_FIELD_NUMBER: _ClassVar[int]
            VALUE_FIELD_NUMBER: _ClassVar[int]
            key: str
            value: float
            def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
        VALUES_FIELD_NUMBER: _ClassVar[int]
        values: _containers.ScalarMap[str, float]
        def __init__(self, values: _Optional[_Mapping[str, float]] = ...) -> None: ...
    DISTRIBUTIONS_FIELD_NUMBER: _ClassVar[int]
    DRAWS_FIELD_NUMBER: _ClassVar[int]
    LEARNING_FIELD_NUMBER: _ClassVar[int]
    LISTS_FIELD_NUMBER: _ClassVar[int]
    PERFECT_INFORMATION_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    distributions: _containers.ScalarMap[str, str]
    draws: int
    learning: float
    lists: _containers.RepeatedCompositeFieldContainer[ParameterValues]
    perfect_information: bool
    rows: _containers.RepeatedCompositeFieldContainer[StatesOfTheWorld.Row]
    def __init__(self, lists: _Optional[_Iterable[_Union[ParameterValues, _Mapping]]] = ..., rows: _Optional[_Iterable[_Union[StatesOfTheWorld.Row, _Mapping]]] = ..., distributions: _Optional[_Mapping[str, str]] = ..., draws: _Optional[int] = ..., learning: _Optional[float] = ..., perfect_information: bool = ...) -> None: ...

class StopRules(_message.Message):
    __slots__ = ["evaluations", "seconds", "target"]
    EVALUATIONS_FIELD_NUMBER: _ClassVar[int]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    evaluations: int
    seconds: float
    target: float
    def __init__(self, evaluations: _Optional[int] = ..., seconds: _Optional[float] = ..., target: _Optional[float] = ...) -> None: ...

class Placement(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class JobStatus(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
