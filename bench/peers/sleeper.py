"""An external objective that takes 10 ms."""

import json
import sys
import time

for line in sys.stdin:
    request = json.loads(line)
    time.sleep(0.01)
    objective = sum(value * value for value in request["x"].values())
    print(json.dumps({"id": request["id"], "objective": objective}), flush=True)
