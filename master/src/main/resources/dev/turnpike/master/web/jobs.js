"use strict";
// The list of jobs, and one job: its progress while it runs, and then its report.

const statusOf = (job) => job.status.replace("JOB_STATUS_", "").toLowerCase();
const hasEnded = (job) => !["queued", "running"].includes(statusOf(job));
const bestOf = (job) => ("objective" in job && !job.feasible ? "infeasible" : figure(job.objective, 12));

function cancelButton(job) {
  const onclick = ({ target }) => api(`jobs/${job.id}/cancel`, {}).catch((error) => (target.textContent = error.message));
  return el("button", { id: `cancel-${job.id}`, onclick }, "Cancel");
}

function jobsPage(page, before) {
  const list = el("div");
  page.append(el("h1", {}, "Jobs"), list);
  const row = (job) => [
    job.id,
    [el("a", { href: `#job/${job.id}` }, job.name), !hasEnded(job) && job.message && el("small", {}, job.message)],
    job.method,
    badge(statusOf(job)),
    bestOf(job),
    count(job.evaluations),
    duration(job.seconds),
    new Date(job.submitTime).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }),
    !hasEnded(job) && cancelButton(job),
  ];
  poll(page, async () => {
    const { jobs, nextPageToken } = await api(before ? `jobs-before/${before}` : "jobs");
    const empty = el("div", { className: "card empty" }, "There are no jobs yet. ", el("a", { href: "#submit" }, "Submit one."));
    const paging = el("div", { className: "actions" }, before && el("a", { href: "#jobs" }, "Newest"), nextPageToken && el("a", { href: `#jobs/${nextPageToken}` }, "Older"));
    patch(list, el("div", {}, jobs.length ? table(["Id#", "Name", "Method?", "Status", "Best#", "Evaluations#?", "Time#?", "Submitted?", "?"], jobs.map(row)) : empty, paging));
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
  const curve = plot("Best so far", "since this page was opened", [line([], [], colour(0), { stepped: true, pointRadius: 2 })], { x: axis("evaluations") });
  const live = gallery([curve], "gallery tall");
  const content = el("div", {}, standing, live);
  live.hidden = true;
  page.append(content);
  poll(page, async () => {
    const job = await api(`jobs/${id}`);
    if (hasEnded(job)) {
      const [title, ...rest] = report(await api(`jobs/${id}/report`));
      content.replaceChildren(title, el("div", { className: "actions" }, downloadButton(id, "report.html"), downloadButton(id, "result.json")), ...rest);
      return false;
    }
    patch(standing, el("div", {}, el("h1", {}, job.name, " ", badge(statusOf(job))), el("div", { className: "actions" }, cancelButton(job)),
      job.message && notice("note", job.message),
      tiles([["best so far", bestOf(job)], ["evaluations", count(job.evaluations), `${count(job.failures)} failed`], ["time", duration(job.seconds), `by ${job.method}`]])));
    const { data } = curve.chart.data.datasets[0];
    if (job.feasible && page.isConnected && data.at(-1)?.x !== Number(job.evaluations)) {
      live.hidden = false;
      data.push({ x: Number(job.evaluations), y: job.objective });
      curve.chart.update();
    }
    return true;
  });
}
