// A result as a report. Each part is nothing unless the result has its fields.

const entries = (fields) => Object.entries(fields ?? {});
const roleOf = (result, name) => result.legend?.[name]?.role;
const described = (result, name) => result.legend?.[name]?.description ?? "";
const remarkOn = (result, name) => described(result, name).replace(/^expected: /, "");
const dateOf = (date) => (date === null ? "never" : figure(date));
const isEstimate = (result) => entries(result.legend).some(([, about]) => about.role === "data");
const seriesOf = (result) => Object.fromEntries(entries({ ...result.decisions, ...result.paths }).filter(([, path]) => Array.isArray(path)));
const assignments = (values) => entries(values).map(([name, value]) => `${name} = ${figure([value].flat()[0])}`).join(", ");

function report(result) {
  const estimate = isEstimate(result);
  return [
    el("h1", {}, result.name, " ", badge(result.status)),
    result.message && notice("error", result.message),
    result.status === "infeasible" && !result.rule && notice("note", "Only the excess was minimized, so decisions that do not bear on it are arbitrary."),
    headline(result),
    result.warnings.slice(0, 10).map((warning) => notice("warning", warning)),
    result.comparison && comparison(result.comparison),
    result.runs && sweep(result.runs, result.outcomes),
    result.rule && rule(result),
    result.equilibrium && equilibrium(result),
    result.players && players(result.players),
    result.hazards && hazards(result),
    result.front ? front(result) : [variables(result), estimate && fit(result), paths(result, estimate)].flat(),
    result.states && section("States of the world", table(["State", "Weight#", "Objective#", "Events"],
      result.states.map((state) => [assignments(state.set), figure(state.weight, 3), figure(state.objective, 10), entries(state.events).map(([name, date]) => `${name} ${dateOf(date)}`).join(", ")]))),
    ...["optima", "iterates", "rounds"].map((name) => listing(name, result[name])),
    section("How it was found", gallery([!result.front && convergence(result), calls(result), diagnostics(result)].filter(Boolean), "gallery large")),
    section("Repeat this run", el("pre", { className: "card" }, result.job), fold("model.model", () => el("pre", { className: "card" }, result.model))),
  ].flat(2).filter(Boolean);
}

function headline(result) {
  const named = result.objective_name;
  const reports = entries(result.values).filter(([name]) => roleOf(result, name) === "report");
  return tiles([
    "objective" in result && [(result.states ? "expected " : "") + (named ?? (result.players ? "sum of payoffs" : "objective")), figure(result.objective, 12), result.rule ? "at the first state" : remarkOn(result, named)],
    result.violation > 0 && result.status !== "succeeded" && ["violation", figure(result.violation), "largest excess over a constraint"],
    ...entries(result.events).map(([name, date]) => result.hazards
      ? [`chance of ${name}`, figure(result.hazards[name].cumulative.at(-1), 4), `by ${figure(result.paths.year.at(-1))}`] : [name, dateOf(date), described(result, name)]),
    ...reports.slice(0, 6).map(([name, value]) => [name, figure(value), remarkOn(result, name)]),
    result.perfect_information && ["value of perfect information", figure(result.perfect_information.value)],
    result.front && ["points on the front", count(result.front.length), "the other tiles are of the first"],
    result.runs && ["runs", count(result.runs.length), `${result.runs.filter((run) => run.status === "succeeded").length} succeeded`],
    ["evaluations", count(result.evaluations), `in ${duration(result.seconds)}` + (result.comparison ? "" : ` by ${result.method}`)],
    result.approximation ? ["estimated error", figure(result.approximation.error, 2), `of the value, by ${result.approximation.basis} at ${count(result.approximation.nodes)} nodes`]
      : result.evidence ? result.status === "succeeded" && ["evidence", ...claim(result)]
      : result.restarts && ["agreement", `${result.restarts.agreeing} of ${result.restarts.runs}`, "independent runs"],
  ]);
}

function claim({evidence, restarts, players: game, front: points}) {
  const runs = restarts ? `${restarts.agreeing} of ${restarts.runs} independent runs agree`
    : evidence.kind === "agreement" && (game || points) ? (game ? "no search found a player who gains" : "no search beat these points") : undefined;
  switch (evidence.kind) {
    case "convex": return ["proved", "the model is convex"];
    case "bound": return ["proved", `by branch and bound, with a gap of ${figure(evidence.gap)}`];
    case "agreement": return ["agreement", runs];
    default: return ["none", runs ?? "a better optimum may exist"];
  }
}

function variables(result) {
  const errors = result.standard_errors;
  const row = ([name, value]) => [name, figure(value, 9), ...(errors?.values ? [figure(errors.values[name], 4)] : []),
    [result.at_bounds?.includes(name) && "on its bound", described(result, name)].filter(Boolean).join("; ")];
  const rows = entries(result.decisions).filter(([, value]) => !Array.isArray(value)).map(row);
  return rows.length > 0 && section(result.approximation ? "Controls at the first state" : "Decisions", errors?.withheld && notice("warning", `No standard errors: ${errors.withheld}.`),
    table(["Name", "Value#", ...(errors?.values ? ["Standard error#"] : []), ""], rows));
}

/** The dates, and an axis for them. Those of a panel repeat, so there the rows are counted instead. */
function timeline(result) {
  const year = result.paths.year;
  const rising = year.every((date, i) => i === 0 || date > year[i - 1]);
  const dates = rising ? year : year.map((_, i) => i);
  const title = !rising || (isEstimate(result) && year[0] === 0) ? "row" : year[0] > 1000 ? "year" : result.grid || result.lattice || !Number.isInteger(year[1]) ? "time" : "period";
  return [dates, () => axis(title, { min: dates[0], max: dates.at(-1) })];
}

function bandLines(dates, band, mean) {
  const fill = (key, label, opacity) => line(dates, band[key], colour(0) + opacity, { label, fill: "-1", borderWidth: 0 });
  const edge = (key) => line(dates, band[key], colour(0), { borderWidth: 0 });
  return [edge("p5"), fill("p95", "5% to 95%", "26"), edge("p25"), fill("p75", "25% to 75%", "40"), line(dates, mean ?? band.p50, colour(0), { label: mean ? "mean" : "median" })];
}

function branchLines(result, name, dates) {
  const label = (events) => entries(events).filter(([, date]) => date !== null).map(([event, date]) => `${event} ${figure(date)}`).join(", ");
  return [line(dates, seriesOf(result)[name], colour(0), { label: "no event" }),
    ...result.branches.map((branch, k) => line(dates, branch.paths[name] ?? [], colour(k + 1), { label: label(branch.events), borderWidth: 1.5 }))];
}

function hazards(result) {
  const [dates, x] = timeline(result);
  const card = ([name, risk]) => plot(name, "the chance that it has fired, and that it fires next while no event has",
    [line(dates, risk.cumulative, colour(7), { label: "has fired" }), line(dates, risk.hazard, colour(0), { label: "fires next" })], { x: x(), y: axis("", { min: 0 }) });
  return section("Risk", gallery(entries(result.hazards).map(card), "gallery large"));
}

function paths(result, estimate) {
  if (!(result.paths?.year?.length > 1)) return false;
  const series = seriesOf(result);
  const [dates, x] = timeline(result);
  const events = entries(result.events).filter(([, date]) => date !== null);
  const families = new Map();
  for (const name of Object.keys(series)) {
    const family = name.replace(/\[.*/, "");
    families.set(family, [...(families.get(family) ?? []), name]);
  }
  const card = ([family, members]) => {
    const probability = described(result, family).startsWith("probability");
    const band = !probability && result.bands?.[family];
    const draw = (name, k) => (estimate ? dots : line)(dates, series[name], colour(k), members.length > 1 ? { label: name } : {});
    const remarks = new Set(members.map((name) => remarkOn(result, name)));
    const lines = band ? bandLines(dates, band, series[family]) : result.branches && members.length === 1 ? branchLines(result, members[0], dates) : members.map(draw);
    return plot(family, remarks.size === 1 ? [...remarks][0] : "", lines, { x: x(), plugins: [marks(events)] });
  };
  const withRole = (...roles) => [...families].filter(([, members]) => roles.includes(roleOf(result, members[0])) && series[members[0]].some(Number.isFinite));
  const others = withRole("definition", ...(estimate ? ["data", "state"] : [])).slice(0, 60);
  return [
    section(result.approximation ? "Simulated controls" : result.rule ? "Controls along the closed loop" : result.hazards && !result.branches ? "Controls while no event has fired" : "Controls", gallery(withRole("control").filter(([name]) => !result.equilibrium?.forecasts[name]).map(card), "gallery large")),
    section("Reports", gallery(withRole("report").map(card))),
    !estimate && section("States", gallery(withRole("state").map(card))),
    others.length > 0 && fold(others.length === 1 ? "1 more path" : `${others.length} more paths`, () => gallery(others.map(card))),
  ];
}

function players(payoffs) {
  return section("Players", table(["Player", "Payoff#", "Gain by deviating#"], entries(payoffs).map(([name, own]) => [name, figure(own.objective, 10), figure(own.gain, 2)])));
}

/** Each pair of objectives, over the decisions and paths of the point that is chosen. */
function front(result) {
  const names = result.objective_names;
  const values = (k) => result.front.map((point) => point.objectives[k]);
  const chosen = el("div");
  const slider = el("input", { type: "range", min: 1, max: result.front.length, value: 1, ariaLabel: "Point of the front", oninput: () => choose(slider.value - 1) });
  const label = el("output");
  const pairs = names.flatMap((_, i) => names.map((_, j) => [i, j]).slice(i + 1)).slice(0, 6);
  const cards = pairs.map(([i, j]) => {
    const marker = line([], [], colour(1), { pointRadius: 7, showLine: false, order: -1 });
    const card = plot(`${names[j]} against ${names[i]}`, "click a point to see it below", [dots(values(i), values(j), colour(0), { pointRadius: 3.5 }), marker], { x: axis(names[i]), y: axis(names[j]) });
    card.chart.canvas.onclick = (click) => {
      const nearest = card.chart.getElementsAtEventForMode(click, "nearest", { intersect: false }, true).find((each) => each.datasetIndex === 0);
      if (nearest) choose(nearest.index);
    };
    return card;
  });
  function choose(k) {
    const point = result.front[k];
    cards.forEach(({ chart }, c) => {
      chart.data.datasets[1].data = [{ x: point.objectives[pairs[c][0]], y: point.objectives[pairs[c][1]] }];
      chart.update();
    });
    slider.value = k + 1;
    label.textContent = ` Point ${k + 1}: ${names.map((name, i) => `${name} = ${figure(point.objectives[i], 9)}`).join(", ")}`;
    const own = k === 0 ? result : { legend: result.legend, decisions: point.decisions, paths: { year: result.paths.year, ...result.front_paths?.[k] } };
    chosen.querySelectorAll("figure").forEach((card) => card.chart.destroy());
    chosen.replaceChildren(...[variables(own), paths(own, false)].flat().filter(Boolean));
  }
  choose(0);
  return [section("Front", gallery(cards, "gallery large"), el("p", { className: "chooser" }, slider, label)), chosen];
}

/** A definition called `fitted`, against the path that it comes nearest to. */
function fit(result) {
  const fitted = result.paths.fitted;
  const distance = (path) => path.reduce((sum, value, i) => sum + (value - fitted[i]) ** 2, 0);
  const nearest = fitted && entries(result.paths).filter(([name]) => name !== "fitted").sort((a, b) => distance(a[1]) - distance(b[1]))[0];
  if (!nearest) return false;
  const [name, observed] = nearest;
  const ends = [Math.min(...fitted), Math.max(...fitted)];
  const [dates, x] = timeline(result);
  const guide = { borderWidth: 1, borderDash: [4, 4] };
  return section("Fit", gallery([
    plot(name, "against its fitted value", [dots(fitted, observed, colour(0)), line(ends, ends, colour(8), guide)], { x: axis("fitted"), y: axis(name) }),
    plot("residual", `${name} - fitted`, [dots(dates, observed.map((value, i) => value - fitted[i]), colour(0))], { x: x() }),
  ], "gallery large"));
}

function equilibrium(result) {
  const series = seriesOf(result);
  const [dates, x] = timeline(result);
  const card = ([forecast, outcome]) => plot(`${forecast} against ${outcome}`, "the forecast, and what comes about under it", [
    line(dates, series[forecast], colour(1), { label: `forecast ${forecast}`, showLine: false, pointRadius: 4, backgroundColor: "transparent" }),
    line(dates, series[outcome] ?? [], colour(0), { label: outcome }),
  ], { x: x() });
  return section("Equilibrium", gallery(entries(result.equilibrium.forecasts).map(card), "gallery large"));
}

function rule(result) {
  const axes = entries(result.rule.states);
  const slice = assignments(result.rule.through);
  // A short second axis, such as a chain's, gives a line for each of its values.
  const [[across, ticks], [other, levels] = [undefined, [0]]] = axes;
  const asLines = levels.length <= COLOURS.length;
  const curves = (values) => levels.map((level, k) => line(ticks, ticks.map((_, i) => values[i * levels.length + k]), colour(k), { label: other && `${other} = ${figure(level)}` }));
  const remark = (name, ...more) => [described(result, name), slice && `at ${slice}`, ...more].filter(Boolean).join("; ");
  const card = ([name, values]) => asLines
    ? plot(name, remark(name), curves(values), { x: axis(across, { min: ticks[0], max: ticks.at(-1) }) })
    : map(name, remark(name, `the ${result.approximation ? "mean path" : "closed loop"} is in white`), axes, values, result.paths);
  return section("Value and rule", gallery([["value", result.rule.value], ...entries(result.rule.controls)].map(card), asLines ? "gallery large" : "gallery maps"));
}

function sweep(runs, outcomes) {
  const swept = Object.keys(runs[0].set);
  const along = swept.at(-1);
  const names = Object.keys(outcomes);
  const outcome = (run, name) => (run.status === "succeeded" ? outcomes[name][runs.indexOf(run)] : null);
  const others = (run) => assignments(Object.fromEntries(swept.slice(0, -1).map((name) => [name, run.set[name]])));
  const groups = [...new Set(runs.map(others))].slice(0, COLOURS.length);
  const curve = (name) => plot(name, "", groups.map((label, k) => {
    const own = runs.filter((run) => others(run) === label).sort((a, b) => a.set[along] - b.set[along]);
    return line(own.map((run) => run.set[along]), own.map((run) => outcome(run, name)), colour(k), { label: label || undefined, pointRadius: 3 });
  }), { x: axis(along) });
  const drawn = runs.filter((run) => run.status === "succeeded" && run.paths.year?.length > 1);
  const controls = Object.keys(drawn[0]?.decisions ?? {}).filter((name) => roleOf(drawn[0], name) === "control").slice(0, 6);
  const control = (name) => plot(name, described(drawn[0], name),
    drawn.map((run, k) => line(run.paths.year, run.decisions[name] ?? [], colour(k), { label: assignments(run.set) })), { x: timeline(drawn[0])[1]() });
  const row = (run) => [...swept.map((name) => figure(run.set[name])), badge(run.status), ...names.map((name) => figure(outcome(run, name), 9))];
  return [
    section("Sweep", gallery(names.map(curve))),
    section("Controls", gallery(controls.map(control), "gallery large")),
    section("Runs", table([...swept.map((name) => `${name}#`), "Status", ...names.map((name) => `${name}#`)], runs.slice(0, 500).map(row))),
  ];
}

/** Steps of the distance from a reference, on logarithmic axes, where 0 stands at the limit of rounding. */
function gaps({ evaluations, objective }, reference, hue, style) {
  const least = 1e-15 * Math.max(Math.abs(reference), 1e-3);
  return line(evaluations, objective.map((value) => Math.max(least, Math.abs(value - reference))), hue, { stepped: true, ...style });
}

const logAxes = (title) => ({ x: axis("evaluations", { type: "logarithmic" }), y: axis(title, { type: "logarithmic" }) });

function comparison({ methods, reference, gap }) {
  const curves = methods.flatMap(({ method, runs }, k) =>
    runs.slice(0, 20).map((run, i) => gaps(run.progress, reference, `${colour(k)}b0`, { label: i === 0 ? method : undefined, borderWidth: 1.5 })));
  const ends = (each) => [each.method, figure(each.best, 12), figure(each.median, 12), figure(each.spread, 2), `${Math.round(100 * each.success_rate)}%`, count(each.evaluations), duration(each.seconds)];
  const arrival = ({ evaluations, seconds }) => (evaluations === null ? "–" : `${count(evaluations)} in ${duration(seconds)}`);
  return section("Comparison",
    gallery([plot("Convergence", `each run's distance from ${figure(reference, 12)}`, curves, logAxes("gap"))], "gallery tall"),
    table(["Method", "Best#", "Median#", "Spread#", `Within ${figure(gap)}#`, "Evaluations#", "Time#"], methods.map(ends)),
    table(["Median evaluations to a gap of", ...methods[0].to_gap.map((each) => `${figure(each.gap)}#`)], methods.map((each) => [each.method, ...each.to_gap.map(arrival)])));
}

function convergence({ progress, objective, status, violation }) {
  if (!(progress.evaluations.length > 1) || !Number.isFinite(objective)) return false;
  const allowed = Math.max(1e-9, status === "succeeded" ? violation : 0);
  const feasible = progress.violation.map((excess) => excess <= allowed);
  const part = (wanted) => ({ evaluations: progress.evaluations.filter((_, i) => feasible[i] === wanted), objective: progress.objective.filter((_, i) => feasible[i] === wanted) });
  const lines = [gaps(part(true), objective, colour(0)), feasible.includes(false) && gaps(part(false), objective, colour(7), { label: "while infeasible" })];
  return plot("Convergence", "distance of the best so far from the final objective", lines.filter(Boolean), logAxes("distance"));
}

function calls({ calls: made, objective }) {
  if (!made || !Number.isFinite(objective)) return false;
  const distances = made.objective.map((value) => (value === null || value === objective ? null : Math.abs(value - objective)));
  return plot("Evaluations", "distance of each call's value from the final objective", [dots(made.number, distances, colour(0))], logAxes("distance"));
}

function shown(value) {
  if (Array.isArray(value)) return value.length > 12 ? `${shown(value[0])} … ${shown(value.at(-1))}` : value.map(shown).join(", ") || "none";
  if (value !== null && typeof value === "object") return entries(value).slice(0, 8).map(([name, each]) => `${name} = ${shown(each)}`).join(", ");
  return typeof value === "string" ? value : figure(value, 10);
}

const words = (name) => name.replaceAll("_", " ");
const capitalized = (name) => name[0].toUpperCase() + words(name.slice(1));

function listing(name, rows) {
  const keys = Object.keys(rows?.[0] ?? {});
  return keys.length > 0 && section(capitalized(name), table(keys.map(capitalized), rows.map((row) => keys.map((key) => shown(row[key])))));
}

function diagnostics(result) {
  const own = ["method", "seed", "stop", "failures", "before_polish", "flat", "pressed"].filter((name) => name in result).map((name) => [words(name), shown(result[name])]);
  const grouped = ["accuracy", "noise", "equilibrium", "steady_state", "grid", "sweeps", "lattice", "approximation", "srsp"].flatMap((group) =>
    entries(result[group]).filter(([name]) => !["dates", "forecasts"].includes(name)).map(([name, value]) => [`${words(group)}: ${words(name)}`, shown(value)]));
  return table(["Measure", "Value"], [...own, ...grouped]);
}
