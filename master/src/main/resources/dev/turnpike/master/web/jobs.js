"use strict";
// The list of jobs, and one job: its progress while it runs, and then its report.

const statusOf = (job) => job.status.replace("JOB_STATUS_", "").toLowerCase();
const hasEnded = (job) => !["queued", "running"].includes(statusOf(job));
const bestOf = (job) => ("objective" in job && !job.feasible ? "infeasible" : figure(job.objective, 12));

function cancelButton(job) {
  const onclick = ({ target }) => api(`jobs/${job.id}/cancel`, {}).catch((error) => (target.textContent = error.message));
  return el("button", { id: `cancel-${job.id}`, onclick }, "Cancel");
}

function deleteButton(job) {
  const SURE = "Delete for good?";
  const onclick = async ({ target }) => {
    const isSure = target.textContent === SURE;
    target.textContent = SURE;
    if (isSure) await api(`jobs/${job.id}/delete`, {}).then(() => (location.hash = "jobs"), (error) => (target.textContent = error.message));
  };
  return el("button", { id: "delete", onclick }, "Delete");
}

function jobsPage(page, before) {
  const list = el("div");
  page.append(el("h1", {}, "Jobs"), list);
  const row = (job) => [
    job.id,
    [job.restricted ? job.name : el("a", { href: `#job/${job.id}` }, job.name), !hasEnded(job) && job.message && el("small", {}, job.message)],
    job.method,
    badge(statusOf(job)),
    bestOf(job),
    count(job.evaluations),
    duration(job.seconds),
    new Date(job.submitTime).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }),
    [job.owner, job.priority !== 0 && el("small", {}, `priority ${job.priority}`)],
    !hasEnded(job) && !job.restricted && cancelButton(job),
  ];
  poll(page, async () => {
    const { jobs, nextPageToken } = await api(before ? `jobs-before/${before}` : "jobs");
    const empty = el("div", { className: "card empty" }, "There are no jobs yet. ", el("a", { href: "#submit" }, "Submit one."));
    const paging = el("div", { className: "actions" }, before && el("a", { href: "#jobs" }, "Newest"), nextPageToken && el("a", { href: `#jobs/${nextPageToken}` }, "Older"));
    patch(list, el("div", {}, jobs.length ? table(["Id#", "Name", "Method?", "Status", "Best#", "Evaluations#?", "Time#?", "Submitted?", "Owner?", "?"], jobs.map(row)) : empty, paging));
  });
}

function downloadButton(id, file) {
  const onclick = async () => {
    const href = URL.createObjectURL(await (await call(`jobs/${id}/${file}`)).blob());
    el("a", { href, download: file }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return el("button", { onclick }, `Download ${file}`);
}

function jobPage(page, id) {
  const standing = el("div");
  const curve = plot("Best so far", "of the points that meet the constraints", [line([], [], colour(0), { stepped: true })], { x: axis("evaluations") });
  const live = gallery([curve], "gallery tall");
  const early = el("div");
  const showEarly = () => api(`jobs/${id}/report`).then((view) => early.replaceChildren(...report(view).slice(1)), (error) => early.replaceChildren(notice("note", error.message)));
  const content = el("div", {}, standing, live, early);
  live.hidden = true;
  page.append(content);
  poll(page, async () => {
    const job = await api(`jobs/${id}`);
    if (hasEnded(job)) {
      const [title, ...rest] = report(await api(`jobs/${id}/report`));
      content.replaceChildren(title, el("div", { className: "actions" }, downloadButton(id, "report.html"), downloadButton(id, "result.json"), deleteButton(job)), ...rest);
      return false;
    }
    patch(standing, el("div", {}, el("h1", {}, job.name, " ", badge(statusOf(job))), el("div", { className: "actions" }, cancelButton(job), el("button", { id: "so-far", onclick: showEarly }, "Show the result so far")),
      job.message && notice("note", job.message),
      tiles([["best so far", bestOf(job)], ["evaluations", count(job.evaluations), `${count(job.failures)} failed`], ["time", duration(job.seconds), `by ${job.method}`]])));
    const history = await api(`jobs/${id}/history`);
    if (history.length && page.isConnected) {
      live.hidden = false;
      curve.chart.data.datasets[0].data = history;
      curve.chart.update();
    }
    return true;
  });
}
