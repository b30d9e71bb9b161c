"use strict";
// The workers: how fast they evaluate, and where their tasks' time goes.

const TIME_PARTS = [["evaluating", "workingSeconds", "evaluating"], ["waiting", "queuedSeconds", "queued"], ["wire", "wireSeconds", "on the wire"]];

function timeSplit(worker) {
  const total = TIME_PARTS.reduce((sum, [, key]) => sum + worker[key], 0);
  const percent = (key) => Math.round((100 * worker[key]) / total);
  const parts = TIME_PARTS.map(([className, key]) => {
    const part = el("i", { className });
    part.style.width = `${percent(key) || 0}%`;
    return part;
  });
  return [el("div", { className: "split" }, parts), el("small", {}, total > 0 ? TIME_PARTS.map(([, key]) => `${percent(key)}%`).join(" · ") : "no task yet")];
}

function workersPage(page) {
  const list = el("div");
  page.append(el("h1", {}, "Workers"), list);
  let earlier = new Map();

  /** Since the last look, or else since it connected. */
  const throughput = (worker) => {
    const before = earlier.get(worker.name);
    const since = before?.connectedSeconds < worker.connectedSeconds ? before : { evaluations: 0, connectedSeconds: 0 };
    return (worker.evaluations - since.evaluations) / (worker.connectedSeconds - since.connectedSeconds);
  };
  const row = (worker) => [
    [el("span", { className: "name" }, worker.name), worker.programs.length > 0 && el("small", {}, `offers ${worker.programs.join(", ")}`)],
    badge(worker.state.replace("WORKER_STATE_", "").toLowerCase()),
    `${worker.runningTasks} of ${worker.threads}`,
    count(throughput(worker)),
    count(worker.evaluations),
    duration(worker.connectedSeconds),
    timeSplit(worker),
  ];
  poll(page, async () => {
    const { workers } = await api("workers");
    const total = (measure) => count(workers.reduce((sum, worker) => sum + measure(worker), 0));
    patch(list, el("div", {}, workers.length === 0
      ? el("div", { className: "card empty" }, "No worker is connected. Start one with ", el("code", {}, "turnpike worker"))
      : [
        tiles([["evaluations a second", total(throughput)], ["workers", count(workers.length)], ["threads", total((worker) => worker.threads)], ["tasks running", total((worker) => worker.runningTasks)]]),
        table(["Name", "State?", "Tasks#?", "Evaluations a second#", "Evaluations#?", "Connected#?", "Where the time goes"], workers.map(row)),
        el("p", { className: "key muted number" }, TIME_PARTS.map(([className, , label]) => [el("i", { className }), label])),
      ]));
    earlier = new Map(workers.map((worker) => [worker.name, worker]));
  });
}
