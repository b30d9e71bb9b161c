"use strict";
// The form for a new job. An empty field keeps its default, which it shows in grey.

const OWN_MODEL = "";

/** A number as the JSON form of a job takes it. */
function typedNumber(input, label) {
  const text = input.value.trim().replace("−", "-").replace(/^([+-]?)inf$/i, "$1Infinity");
  if (Number.isNaN(Number(text))) throw new Error(`${label}: '${input.value}' is not a number.\nWrite a plain number, such as 3, 0.015 or 1e-6.`);
  return text === "" ? undefined : /^-?\d+$/.test(text) ? text : String(Number(text));
}

/** An input for each named value, and the means to read those that were filled in. */
function namedInputs(container, prefix, list, fallback) {
  const typed = new Map([...container.querySelectorAll("input")].map((input) => [input.id, input.value]));
  const inputs = list.map((each) => [each.name, el("input", { id: prefix + each.name, placeholder: fallback(each), value: typed.get(prefix + each.name) ?? "" })]);
  container.replaceChildren(...(list.length ? list.map((each, k) => field(each.name, inputs[k][1], each.description)) : [el("span", { className: "muted" }, "There are none.")]));
  return (read) => Object.fromEntries(inputs.filter(([, input]) => input.value.trim()).map(([name, input]) => [name, read(input, name)]));
}

/** Spreadsheets save CSV in several encodings. */
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

function submitPage(page) {
  poll(page, async () => {
    page.append(el("h1", {}, "Submit a job"), jobForm(await api("catalog")));
    return false;
  });
}

function jobForm({ models, methods }) {
  const choice = (id, names) => el("select", { id }, names.map((name) => el("option", { value: name }, name || "Paste your own…")));
  const model = choice("model", [...models.map((each) => each.name), OWN_MODEL]);
  const method = choice("method", methods.map((each) => each.name));
  const text = el("textarea", { id: "text", rows: 14, spellcheck: false, wrap: "off", placeholder: "variable x in [0, 1]\nminimize (x - 0.3)^2" });
  const data = el("input", { id: "data", type: "file", accept: ".csv,.tsv,.txt" });
  const [name, seed, islands, evaluations, seconds, priority] = [["name", "the model's"], ["seed", "1"], ["islands", "1"], ["evaluations", "until converged"], ["seconds", "no limit"], ["priority", "0"]]
    .map(([id, placeholder]) => el("input", { id, placeholder }));
  const [modelSummary, methodSummary, trouble] = [el("span"), el("span"), el("div")];
  const [parameters, options] = [0, 1].map(() => el("div", { className: "card fields" }));
  const submit = el("button", { className: "primary", id: "submit" }, "Submit");
  let settings = () => ({});
  let chosenOptions;
  let latestCheck;

  const modelFile = async () => ({
    name: model.value || "model",
    text: models.some((each) => each.name === model.value && each.text === text.value) ? "" : text.value || "\n",
    ...(data.files[0] && { data: await textOf(data.files[0]), dataName: data.files[0].name }),
  });
  const reporting = (work) => async (event) => {
    event?.preventDefault();
    try {
      await work();
      trouble.replaceChildren();
    } catch (error) {
      trouble.replaceChildren(notice("error", error.message));
    }
  };
  const check = reporting(async () => {
    const own = (latestCheck = {});
    const found = text.value.trim() ? await api("check", { model: await modelFile() }) : [];
    if (own === latestCheck) settings = namedInputs(parameters, "set-", found, (each) => each.value);
  });
  text.onchange = data.onchange = check;
  model.onchange = () => {
    const builtIn = models.find((each) => each.name === model.value);
    text.value = builtIn?.text ?? "";
    modelSummary.textContent = builtIn?.summary ?? "";
    settings = namedInputs(parameters, "set-", [], String);
    check();
  };
  method.onchange = () => {
    const chosen = methods.find((each) => each.name === method.value);
    methodSummary.textContent = chosen.summary;
    chosenOptions = namedInputs(options, "option-", chosen.options, (each) => each.default);
  };
  const onsubmit = reporting(async () => {
    submit.disabled = true;
    try {
      const job = {
        model: await modelFile(), name: name.value, method: method.value, set: settings(typedNumber), options: chosenOptions((input) => input.value),
        seed: typedNumber(seed, "Seed"), islands: typedNumber(islands, "Islands"),
        stop: { evaluations: typedNumber(evaluations, "Evaluations"), seconds: typedNumber(seconds, "Seconds") },
      };
      const { id } = await api("submissions", { job, priority: typedNumber(priority, "Priority") });
      location.hash = `job/${id}`;
    } finally {
      submit.disabled = false;
    }
  });
  model.onchange();
  method.onchange();
  const fields = (...content) => el("div", { className: "card fields" }, content);
  return el("form", { onsubmit },
    fields(field("Model", model, modelSummary), field("Name", name), field("Data", data, "A CSV file, for a model with a data line."), field("Equations", text, "", "whole")),
    section("Parameters", parameters),
    section("Search", fields(field("Method", method, methodSummary), field("Seed", seed), field("Evaluations", evaluations), field("Seconds", seconds), field("Islands", islands), field("Priority", priority, "Among your own jobs, a higher one goes first."))),
    el("details", {}, el("summary", {}, "Options of the method"), options),
    trouble, el("div", { className: "actions" }, submit));
}
